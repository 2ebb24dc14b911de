#include "languages/boolx/compiler/unit.hpp"

#include <algorithm>
#include <cassert>

#include "runtime/ranges.hpp"

namespace bitloom::boolx {

// Only what flags are like is worth a guess, and only where cells are counted from the first.
void History::see_entrance(std::uint32_t label, Interpreter& interpreter) {
    const Heap& heap = interpreter.heap;
    const std::int64_t most_cells = heap.tuning.guesses ? heap.tuning.most_guessed_cells : 0;
    Facts now{.reachable = true};
    if (interpreter.profile.labels[label].habit.usual()->cell != Situation::any) {
        for (std::int32_t index = 0; index < std::min(most_cells, (heap.top - heap.first) / cell_bytes); ++index) {
            const Cell& cell = ir::pointer_to<Cell>(heap.first)[index];
            if (cell.cursor == 0) now.set({false, index}, {0, static_cast<std::int8_t>(cell.length > 0 ? 1 : 0)});
        }
    }
    entrances[label].merge(now);
}

GraphUnit::GraphUnit(const Code& code, Interpreter& interpreter, History& history, const Graph& graph,
                     const MeteredVector<Facts>& facts, Lowered& lowered)
    : code_(code),
      interpreter_(interpreter),
      heap_(interpreter.heap),
      history_(history),
      number_(history.entries.size() - 1),
      calls_(graph.calls),
      exits_(std::move(lowered.exits)),
      plans_(std::move(lowered.plans)),
      lease_(heap_.runtime.meter, exits_.size() * sizeof(SideExit) + 4 * graph.entries.size() * sizeof(Entrance)) {
    for (const auto& [label, head, cells] : graph.entries) {
        const Facts& known = facts[head];
        Entrance& entrance =
            entrances_.emplace_back(Entrance{label, std::ssize(entrances_), graph.nodes[head].state, cells,
                                             known.leftmost, known.rightmost, known.short_in_cache});
        for (std::int32_t index = Facts::lowest; index < Facts::end; ++index) {
            if (known.of({false, index}) != Fact{}) entrance.facts.emplace_back(index, known.of({false, index}));
        }
    }
    ranges::sort(entrances_, &Entrance::label);
}

engines::Unit::Run GraphUnit::run(engines::Site site, engines::Executable& executable) {
    constexpr std::int64_t fuel_per_step = 8;
    ++history_.entries[number_];
    const auto entrance = ranges::lower_bound(entrances_, site, &Entrance::label);
    assert(entrance != entrances_.end() && entrance->label == site);
    if (!enter(*entrance)) {
        history_.see_entrance(site, interpreter_);
        return {0, 0, true};
    }
    heap_.plans = &plans_;
    const SideExit& exit = exits_[static_cast<std::size_t>(executable.run(heap_))];
    heap_.settle();
    leave(exit);
    return {std::exchange(heap_.spent, 0) / fuel_per_step, 0, exit.cause != SideExit::Cause::foreign_return};
}

// Returns false, with the pointer where it was, if the code counts on something that is not so.
bool GraphUnit::enter(const Entrance& entrance) {
    const State& state = entrance.state;
    const Situation now = interpreter_.situation();
    if (state.control.cursor != any_label && state.control.cursor != now.cursor) return false;
    if (!state.roams && state.slot.index != now.cell) return false;
    const std::int64_t anchor = state.roams ? (heap_.pointer - heap_.first) / cell_bytes : 0;
    if (anchor + entrance.leftmost < 0 || !heap_.arrange_queue(state.queued)) return false;
    for (std::int32_t i = 0; entrance.short_in_cache && i < state.queued; ++i) {
        if (heap_.queue_cache[i].length >= 64) return false;
    }
    heap_.extend(std::max<std::int64_t>(entrance.cells, anchor + entrance.rightmost + 1) * cell_bytes);
    const std::span<const Cell> cells = heap_.running().cells;
    for (const auto& [slot, fact] : entrance.facts) {
        const auto index = static_cast<std::size_t>(anchor + slot);
        if (!fact.holds_of(index < cells.size() ? cells[index] : Cell{})) return false;
    }
    heap_.pointer = heap_.first + anchor * cell_bytes;
    heap_.entry = entrance.number;
    return true;
}

// Gives the inlined calls that a state is in their frames, and leaves the pointer on the current cell.
void GraphUnit::open_frames(const State& state) {
    if (state.call == 0) {
        heap_.pointer += state.slot.index * cell_bytes;
        return;
    }
    const InlinedCall& call = calls_[state.call - 1];
    open_frames(call.caller);
    interpreter_.call_from(call.caller.control.place);
    for (std::int32_t nth = 0; nth < call.cells; ++nth) heap_.take_over(heap_.inlined[call.first + nth], nth);
    heap_.pointer += (state.slot.index - call.first) * cell_bytes;
}

void GraphUnit::leave(const SideExit& exit) {
    const auto [place, cursor] = exit.state.control;
    open_frames(exit.state);
    if (cursor != any_label) heap_.label_cursor = cursor;
    if (exit.cause == SideExit::Cause::jump)
        return interpreter_.move_to({code_.labels[static_cast<std::size_t>(heap_.label_cursor)], 0});
    if (exit.cause == SideExit::Cause::irregular) interpreter_.profile.irregular[place.command] = true;
    if (place.command > 0 && code_.commands[place.command - 1].op == Op::call)
        interpreter_.see_return(place.command - 1);
    interpreter_.move_to(place);
}

}  // namespace bitloom::boolx
