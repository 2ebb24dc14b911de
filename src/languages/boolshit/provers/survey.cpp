#include "languages/boolshit/provers/survey.hpp"

#include <algorithm>

namespace bitloom::boolshit {

Survey::Survey(const Code& code, Runner& runner, std::uint64_t steps, Meter& meter)
    : code_(code),
      runner_(runner),
      meter_(meter),
      base_(runner.pointer() - std::min(runner.pointer(), steps)),
      footprints_(meter),
      habits_(meter) {
    habits_.grow(2 * (std::uint64_t{code.size()} + 1));
    const std::uint64_t deadline = runner.steps() + steps;
    for (std::uint64_t due = 0; runner.steps() < deadline && advance();) {
        if (runner.steps() < due) continue;
        take_stock();
        due = runner.steps() + 2 * reach_;
    }
}

bool Survey::advance() {
    const std::uint32_t command = runner_.command();
    std::uint64_t cell = runner_.pointer();
    if (!runner_.advance()) return false;
    const std::uint64_t target = runner_.pointer();
    reach_ = std::max(reach_, runner_.tape().size() - target);

    // An operation that moves is a run of moves, or the `]` after a run that it repeats.
    const bool scans = code_[command].op == Op::close;
    const std::uint32_t first = scans ? code_[command].partner + 1 : command;
    for (std::uint32_t mover = first; cell != target; meter_.spend()) {
        stamp(cell, footprint(mover, runner_.tape()[cell]));
        cell = cell < target ? cell + 1 : cell - 1;
        stamp(cell, 0);
        if (++mover == command) mover = first;
    }
    return true;
}

void Survey::stamp(std::uint64_t cell, Footprint print) {
    if (cell < base_) return;
    const auto index = static_cast<std::size_t>(cell - base_);
    footprints_.grow(index + 1);
    footprints_[index] = print;
}

// A cell is amid a run if some footprint occurs on both sides of it.
void Survey::take_stock() {
    const auto end =
        static_cast<std::uint32_t>(std::min<std::uint64_t>(runner_.tape().size() - base_, footprints_.size()));
    const auto start = static_cast<std::uint32_t>(end - std::min<std::uint64_t>(end, reach_));
    meter_.spend(end - start);
    for (std::uint32_t place = start; place < end; ++place) {
        Habit& habit = habits_[footprints_[place]];
        habit = {habit.most_amid, 0, place};
    }
    std::uint32_t run_end = 0;
    for (std::uint32_t place = start; place < end; ++place) {
        if (footprints_[place] == 0) continue;
        Habit& habit = habits_[footprints_[place]];
        if (place < run_end) habit.most_amid = std::max(habit.most_amid, ++habit.amid);
        run_end = std::max(run_end, habit.last_place);
    }
}

}  // namespace bitloom::boolshit
