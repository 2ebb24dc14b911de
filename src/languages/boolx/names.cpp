#include "languages/boolx/names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <unordered_map>

#include "source/text.hpp"

namespace bitloom::boolx {
namespace {

// The bytes of the longest name that the text starts with.
std::size_t name_length(std::string_view text) {
    std::size_t length = 0;
    while (const auto character = first_character(text.substr(length))) {
        const char32_t code = character->code;
        if (!is_alphanumeric(code) && code != '_' && code != '-') break;
        length += character->bytes;
    }
    return length;
}

// Routines that are pasted in may each have a label of one name. The one meant is the nearest to where the moves lead.
std::uint32_t nearest_label(const std::vector<std::uint32_t>& labels, std::int64_t landing) {
    const auto after = std::lower_bound(labels.begin(), labels.end(), landing);
    if (after == labels.begin()) return *after;
    return after == labels.end() || landing - after[-1] <= *after - landing ? after[-1] : *after;
}

}  // namespace

bool is_label_name(std::string_view text) { return !text.empty() && name_length(text) == text.size(); }

Span name_after(const Code& code, std::uint32_t command) {
    const std::uint32_t start = code.span(command).end();
    const std::string_view rest = code.source->text().substr(start);
    const std::size_t length = rest.starts_with('{') ? name_length(rest.substr(1)) : 0;
    if (length == 0 || rest[length + 1] != '}') return {start, 0};
    return {start + 1, static_cast<std::uint32_t>(length)};
}

Span with_name(const Code& code, std::uint32_t command) {
    const Span name = name_after(code, command);
    return {code.commands[command].offset, name.length == 0 ? 1 : name.length + 3};
}

std::string_view name_of_label(const Code& code, std::uint32_t label) {
    return code.source->text(name_after(code, code.labels[label]));
}

std::string title_of_label(const Code& code, std::uint32_t label) {
    const std::string_view name = name_of_label(code, label);
    return name.empty() ? fmt::format("label {}", label) : fmt::format("label {} ({})", label, name);
}

Edit NamedTransfer::recounted() const {
    const std::int64_t distance = std::int64_t{label.value_or(origin)} - origin;
    return {moves, std::string(static_cast<std::size_t>(std::abs(distance)), distance < 0 ? '\\' : '/')};
}

std::vector<NamedTransfer> named_transfers(const Code& code, Meter& meter) {
    const Source& source = *code.source;
    std::unordered_map<std::string_view, std::vector<std::uint32_t>> labels_called;
    for (std::uint32_t label = 0; label < code.labels.size(); ++label) {
        const std::string_view name = name_of_label(code, label);
        meter.spend(name.size() + 16);
        if (!name.empty()) labels_called[name].push_back(label);
    }
    const std::size_t divider = source.text().find(library_divider);

    std::vector<NamedTransfer> transfers;
    std::uint32_t labels_above = 0;
    for (std::uint32_t i = 0; i < code.commands.size(); ++i) {
        const Op op = code.commands[i].op;
        if (op == Op::label) ++labels_above;
        if (op != Op::jump && op != Op::call && op != Op::leave) continue;
        const std::string_view name = source.text(name_after(code, i));
        meter.spend(name.size() + 16);
        if (name.empty()) continue;

        std::uint32_t first = i;
        const auto touches = [&](Op before) {
            return first > 0 && code.commands[first - 1].op == before &&
                   code.span(first - 1).end() == code.commands[first].offset;
        };
        std::int64_t distance = 0;
        for (; touches(Op::next_label) || touches(Op::previous_label); --first) {
            distance += touches(Op::next_label) ? 1 : -1;
        }
        const std::uint32_t origin = touches(Op::first_label) || labels_above == 0 ? 0 : labels_above - 1;
        const std::int64_t landing = origin + distance;
        std::optional<std::uint32_t> label;
        if (const auto found = labels_called.find(name); found != labels_called.end()) {
            const std::vector<std::uint32_t>& labels = found->second;
            const bool own = code.commands[i].offset < divider && divider != std::string_view::npos;
            label = own ? labels.front() : nearest_label(labels, landing);
        }
        append(meter, transfers, {i, label, {code.commands[first].offset, i - first}, origin, landing});
    }
    return transfers;
}

std::vector<Edit> recount(const std::vector<NamedTransfer>& transfers) {
    std::vector<Edit> edits;
    std::uint64_t bytes = 0;
    for (const NamedTransfer& transfer : transfers) {
        if (!transfer.misses()) continue;
        edits.push_back(transfer.recounted());
        // Many jumps over many labels take quadratic room, and a program that large could not be loaded.
        if ((bytes += edits.back().text.size()) > max_source_bytes) return {};
    }
    return edits;
}

Problem miss_of(const Code& code, const NamedTransfer& transfer) {
    std::string place = transfer.landing < 0 ? "before the first label" : "past the last label";
    if (transfer.landing >= 0 && transfer.landing < static_cast<std::int64_t>(code.labels.size())) {
        place = "to " + title_of_label(code, static_cast<std::uint32_t>(transfer.landing));
    }
    const std::string_view name = code.source->text(name_after(code, transfer.command));
    return {Span{transfer.moves.offset, with_name(code, transfer.command).end() - transfer.moves.offset},
            fmt::format("this does not reach `{}`: its moves lead {}", name, place),
            "`bitloom link` counts them again"};
}

}  // namespace bitloom::boolx
