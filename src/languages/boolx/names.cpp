#include "languages/boolx/names.hpp"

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
        if (!is_letter(code) && !is_digit(static_cast<int>(code)) && code != '_' && code != '-') break;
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

std::vector<NamedTransfer> named_transfers(const Code& code) {
    const Source& source = *code.source;
    std::unordered_map<std::string_view, std::vector<std::uint32_t>> labels_called;
    for (std::uint32_t label = 0; label < code.labels.size(); ++label) {
        const Span name = name_after(code, code.labels[label]);
        if (name.length > 0) labels_called[source.text(name)].push_back(label);
    }

    std::vector<NamedTransfer> transfers;
    std::uint32_t labels_above = 0;
    for (std::uint32_t i = 0; i < code.commands.size(); ++i) {
        const Op op = code.commands[i].op;
        if (op == Op::label) ++labels_above;
        if (op != Op::jump && op != Op::call && op != Op::leave) continue;
        const auto labels = labels_called.find(source.text(name_after(code, i)));
        if (labels == labels_called.end()) continue;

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
        transfers.push_back(
            {i, nearest_label(labels->second, landing), {code.commands[first].offset, i - first}, origin, landing});
    }
    return transfers;
}

std::vector<Edit> recount(const std::vector<NamedTransfer>& transfers) {
    std::vector<Edit> edits;
    std::uint64_t bytes = 0;
    for (const NamedTransfer& transfer : transfers) {
        if (transfer.landing == transfer.label) continue;
        const std::int64_t distance = std::int64_t{transfer.label} - transfer.origin;
        const auto moves = static_cast<std::size_t>(std::abs(distance));
        // Many jumps over many labels take quadratic room, and a program that large could not be loaded.
        if ((bytes += moves) > max_source_bytes) return {};
        edits.push_back({transfer.moves, std::string(moves, distance < 0 ? '\\' : '/')});
    }
    return edits;
}

}  // namespace bitloom::boolx
