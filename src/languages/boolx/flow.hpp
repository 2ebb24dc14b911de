// Where a program can go, whatever its data.
//
// A jump or a call finds the label cursor on its own label, so the cursor is known everywhere except after a return.
// There it is known too if the function always leaves it on the same label, which is what this analysis finds out.

#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "languages/boolx/code.hpp"
#include "runtime/memory.hpp"

namespace bitloom::boolx {

// A label's number, or one of these.
using LabelCursor = std::uint32_t;
constexpr LabelCursor any_label = UINT32_MAX;      // only the run can tell
constexpr LabelCursor no_return = UINT32_MAX - 1;  // as a function's result: it never returns

// The part of the machine's state that decides where it goes next.
struct Control {
    Place place{};
    LabelCursor cursor = 0;

    bool operator==(const Control&) const = default;
};

// Runs the command at `control` as far as control is concerned. Nothing if it is sure to fault. Conditions, jumps,
// calls and returns are left to the caller: they stay where they are.
std::optional<Control> advance(const Code& code, Control control);

struct Flow {
    enum Visit : std::uint8_t { passes = 1, faults = 2 };

    MeteredVector<std::uint8_t> visits;  // for each command, what can happen there; 0 if it cannot be reached
};

// Hears of each label cursor with which a jump or a call can be reached.
using TransferObserver = std::function<void(std::uint32_t command, LabelCursor)>;

// Nothing if the program is so tangled that this would take more than linear time.
std::optional<Flow> analyse_flow(const Code& code, Meter& meter, const TransferObserver& observer = {});

constexpr LabelCursor never_reached = no_return;

// For each jump and call, by command: the label that it goes to in every run, any_label, or never_reached.
std::vector<LabelCursor> destinations(const Code& code, Meter& meter);

}  // namespace bitloom::boolx
