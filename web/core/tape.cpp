#include "tape.hpp"

#include <algorithm>
#include <string>

#include "source/diagnostics.hpp"

namespace bitloom::web {
namespace {

bool knows(const Machine& machine, const std::string& name) {
    try {
        machine.inspect(name);
        return true;
    } catch (const Error&) {
        return false;
    }
}

std::optional<std::int64_t> last_cell(const Machine& machine) {
    std::int64_t present = 0;
    std::int64_t absent = std::int64_t{1} << 32;  // more than a page has memory for
    if (knows(machine, std::to_string(absent))) return std::nullopt;
    while (absent - present > 1) {
        const std::int64_t middle = (present + absent) / 2;
        (knows(machine, std::to_string(middle)) ? present : absent) = middle;
    }
    return present;
}

}  // namespace

std::optional<TapeReader> TapeReader::of(const Machine& machine) {
    const StateView view = machine.describe(1);
    if (view.empty() || view[0].shape != Panel::Shape::tape || !knows(machine, "0")) return std::nullopt;
    if (view[0].items.empty() || !view[0].items[0].current) return std::nullopt;
    TapeReader reader;
    if (!knows(machine, "-1")) reader.low = 0;
    reader.high = last_cell(machine);
    reader.names_pointer_ = knows(machine, "pointer");
    return reader;
}

// To describe a machine may take as long as its tape is, so that comes second.
std::int64_t TapeReader::pointer(const Machine& machine) const {
    return std::stoll(names_pointer_ ? machine.inspect("pointer") : machine.describe(1).at(0).items.at(0).label);
}

Item TapeReader::cell(const Machine& machine, std::int64_t index) {
    const std::string label = std::to_string(index);
    const std::string text = machine.inspect(label);  // "65 'A'"
    const std::size_t gap = std::min(text.find(' '), text.size());
    return {.label = label, .value = text.substr(0, gap), .note = text.substr(std::min(gap + 1, text.size()))};
}

}  // namespace bitloom::web
