// A proof tells which cells settle, but a picture needs to know by when. Most proofs say: by their own step. The
// exception is a recurrence, whose tape grows by a copy of each repeater every round. In round n, a flip is either at a
// fixed place, which the fate names, or beyond the n copies of the first repeater. So with the repeaters `10` and `1`,
// a tape that has grown by more than 30 cells is in round 10 or later, and its first 20 cells are done with.

#include "settled.hpp"

#include <algorithm>
#include <variant>

#include "languages/boolshit/boolshit.hpp"
#include "languages/boolshit/search.hpp"
#include "languages/boolshit/strings.hpp"

namespace bitloom::web {
namespace {

// No more than the tape grows between the two steps.
std::uint64_t growth(const boolshit::Code& code, std::uint64_t from, std::uint64_t to, Meter& meter) {
    boolshit::Runner runner(code, meter);
    std::uint64_t before = 0;
    while (runner.steps() < from && runner.advance()) before = std::max(before, runner.pointer());
    std::uint64_t after = before;
    while (runner.advance() && runner.steps() <= to) after = std::max(after, runner.pointer());
    return after - before;
}

std::uint64_t settled_by(const boolshit::Finding& finding, const boolshit::Code& code, std::uint64_t steps) {
    const auto& [proof, fate] = finding;
    const std::uint64_t start = std::visit([](const auto& particular) { return particular.step; }, proof);
    if (fate.fault || start > steps) return 0;
    const std::uint64_t in_the_end = fate.sequel == boolshit::Fate::Sequel::repeats ? UINT64_MAX : fate.settled.size();
    const auto* const recurrence = std::get_if<boolshit::Recurrence>(&proof);
    if (recurrence == nullptr || recurrence->repeaters.empty()) return in_the_end;

    Meter meter;
    std::uint64_t per_round = 0;
    for (const boolshit::Repeater& repeater : recurrence->repeaters) per_round += repeater.word.size();
    const std::uint64_t rounds = (std::max<std::uint64_t>(growth(code, start, steps, meter), 1) - 1) / per_round;
    return std::min(in_the_end, rounds * recurrence->repeaters.front().word.size());
}

}  // namespace

std::uint64_t cells_settled_after(const Loaded& loaded, std::uint64_t steps) {
    constexpr std::uint64_t strings_wanted = 16;  // about as many as a picture is wide
    if (loaded.language.name != boolshit::language().name) return 0;
    std::uint64_t cells = 0;
    // Whatever has been proved when time runs out still holds.
    perform(loaded, {}, {.timeout = 2.0}, [&](Runtime& runtime) {
        const boolshit::Code code = boolshit::parse_code(loaded.source, runtime.meter);
        boolshit::Search search(code, runtime.meter, Engine::portable);
        for (std::uint64_t number = 0; number < strings_wanted && cells != UINT64_MAX; number = 2 * number + 1) {
            const boolshit::Bits input = boolshit::input_for(number, runtime.meter);
            while (!search.deepen(input)) continue;
            cells = std::max(cells, settled_by(*search.best(), code, steps));
        }
    });
    return cells;
}

}  // namespace bitloom::web
