// What running a program has shown. The graph counts on it, and has a side exit wherever it may prove wrong.

#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>

#include "languages/boolx/flow.hpp"
#include "languages/boolx/runtime/heap.hpp"

namespace bitloom::boolx {

// What the compiler would like to know at a label, or after a call.
struct Situation {
    static constexpr std::int32_t any = -1;
    static_assert(any == Heap::in_ring);

    LabelCursor cursor = any_label;
    std::int32_t cell = any;  // the current one, counted from the first
    std::int32_t queued = any;

    bool operator==(const Situation&) const = default;
};

// What several situations have in common.
class Habit {
public:
    void see(const Situation& now) {
        Situation& all = usual_ ? *usual_ : usual_.emplace(now);
        if (all.cursor != now.cursor) all.cursor = any_label;
        if (all.cell != now.cell) all.cell = Situation::any;
        if (all.queued != now.queued) all.queued = Situation::any;
    }
    // Nothing if the place has never been reached.
    const std::optional<Situation>& usual() const { return usual_; }

private:
    std::optional<Situation> usual_;
};

struct LabelProfile {
    Habit habit;
    std::uint32_t arrivals = 0;  // outside compiled code, since it was last compiled
    std::uint32_t unit = 0;      // the number of the latest to cover it, or 0
    bool has_long_values = false;
    bool needs_frame = false;  // as a function: it cannot be inlined
};

struct Profile {
    Profile(const Code& code, Meter& meter)
        : labels(code.labels.size(), meter), irregular(code.commands.size(), false, meter), returns(meter) {}

    MeteredVector<LabelProfile> labels;
    // By command: it has met a long value, or as a `<` the first cell, so that a side exit would not do for that.
    MeteredVector<bool> irregular;
    // By `@`.
    std::unordered_map<std::uint32_t, Habit, std::hash<std::uint32_t>, std::equal_to<>,
                       Metered<std::pair<const std::uint32_t, Habit>>>
        returns;
};

}  // namespace bitloom::boolx
