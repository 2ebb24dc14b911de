#include "languages/boolx/annotate.hpp"

#include <fmt/core.h>

#include <utility>

#include "languages/boolx/flow.hpp"
#include "languages/boolx/names.hpp"

namespace bitloom::boolx {
namespace {

Span commands_between(const Code& code, std::uint32_t first, std::uint32_t last) {
    return {code.commands[first].offset, with_name(code, last).end() - code.commands[first].offset};
}

// The name is shown only if the text does not have it already.
std::string destination_hint(const Code& code, LabelCursor destination, std::string_view written) {
    if (destination == any_label) return "→ ?";
    const std::string_view name = name_of_label(code, destination);
    return name.empty() || name == written ? fmt::format("→ {}", destination)
                                           : fmt::format("→ {} {}", destination, name);
}

}  // namespace

Outline outline_of(const Code& code) {
    Outline outline;
    const auto end = static_cast<std::uint32_t>(code.commands.size() - 1);
    std::uint32_t label = 0;
    for (std::uint32_t i = 0; i < end; ++i) {
        outline.commands.push_back(code.span(i));
        const Op op = code.commands[i].op;
        if (op == Op::label) {
            const std::uint32_t next = label + 1 < code.labels.size() ? code.labels[label + 1] : end;
            outline.sections.push_back(
                {Section::Kind::label, commands_between(code, i, next - 1), title_of_label(code, label)});
            ++label;
        } else if ((op == Op::if_one || op == Op::if_null || op == Op::otherwise) && code.commands[i].stop < end) {
            outline.sections.push_back(
                {Section::Kind::condition, commands_between(code, i, code.commands[i].stop), "branch"});
        }
    }
    return outline;
}

Annotations annotations_of(const Code& code, Meter& meter) {
    Annotations found{.naming = {is_label_name, "a label's name has only letters, digits, `_` and `-`", "{", "}"}};
    const std::vector<LabelCursor> goes_to = destinations(code, meter);
    const std::vector<NamedTransfer> transfers = named_transfers(code, meter);
    auto transfer = transfers.begin();
    for (std::uint32_t i = 0; i < code.commands.size(); ++i) {
        meter.spend();
        const Op op = code.commands[i].op;
        if (op != Op::label && op != Op::jump && op != Op::call && op != Op::leave) continue;
        const Span span = with_name(code, i);
        const Span name = name_after(code, i);
        if (op == Op::label) {
            const auto label = static_cast<std::uint32_t>(found.symbols.size());
            found.symbols.push_back({std::string(code.source->text(name))});
            found.mentions.push_back({span, name, label, true});
            found.hints.push_back({span.end(), std::to_string(label)});
            continue;
        }
        LabelCursor destination = goes_to[i];
        const NamedTransfer* const named =
            transfer != transfers.end() && transfer->command == i ? &*transfer++ : nullptr;
        if (named != nullptr && named->label) {
            found.mentions.push_back({span, name, *named->label, false});
            // A routine that nothing calls yet is taken at its word.
            const bool lands = named->landing >= 0 && std::cmp_less(named->landing, code.labels.size());
            if (destination == never_reached && lands) destination = static_cast<LabelCursor>(named->landing);
        } else if (destination < code.labels.size()) {
            found.mentions.push_back({span, {span.end(), 0}, destination, false});
        }
        if (op != Op::leave && destination != never_reached) {
            found.hints.push_back({span.end(), destination_hint(code, destination, code.source->text(name))});
        }
    }
    if (auto edits = recount(transfers); !edits.empty()) {
        found.actions.push_back({"Recount the named jumps", std::move(edits)});
    }
    return found;
}

std::string explanation_of(Op op) {
    switch (op) {
        case Op::next_cell: return "It selects the next cell.";
        case Op::previous_cell: return "It selects the previous cell, unless this is the first.";
        case Op::first_cell: return "It selects the running function's first cell.";
        case Op::next_bit: return "It selects the next bit. On null, it first appends a 0.";
        case Op::previous_bit: return "It selects the previous bit, unless this is the first.";
        case Op::first_bit: return "It selects the cell's first bit, which is the lowest.";
        case Op::set_zero: return "It makes the selected bit 0. On null, it appends that bit.";
        case Op::set_one: return "It makes the selected bit 1. On null, it appends that bit.";
        case Op::truncate: return "It removes the selected bit and all above it.";
        case Op::clear: return "It makes the cell null.";
        case Op::print: return "It prints the cell's low eight bits as a byte.";
        case Op::read: return "It reads a byte into the cell. At the end of input the cell becomes null.";
        case Op::enqueue: return "It copies the cell to the back of the queue.";
        case Op::dequeue: return "It moves the front of the queue into the cell. An empty queue is a fault.";
        case Op::if_one: return "It opens a condition, which holds if the selected bit is 1.";
        case Op::if_null: return "It opens a condition, which holds if the selected bit is null.";
        case Op::otherwise: return "What follows runs if the innermost condition does not hold.";
        case Op::end_if: return "It closes the innermost condition.";
        case Op::label: return "It is a label. Labels count from 0, in the order of the file.";
        case Op::next_label: return "It moves the label cursor to the next label.";
        case Op::previous_label: return "It moves the label cursor to the previous label.";
        case Op::first_label: return "It moves the label cursor to the first label.";
        case Op::jump: return "It jumps to the selected label, and forgets the open conditions.";
        case Op::call: return "It calls the selected label, as a function with cells of its own.";
        default: return "It returns from the function, or ends the program. The label cursor stays where it is.";
    }
}

}  // namespace bitloom::boolx
