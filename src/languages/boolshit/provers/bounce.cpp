// The program bounces between growing ends. Each bounce then takes the same number of steps longer than the last, which
// shows in the moments at which the pointer reaches a new cell. Three tapes, a bounce apart, show what is put in where.

#include <algorithm>
#include <optional>
#include <utility>

#include "languages/boolshit/provers/provers.hpp"

namespace bitloom::boolshit {
namespace {

// A moment at which the pointer reaches a new cell.
struct Record {
    std::uint64_t step;
    std::uint64_t cell;
    std::uint32_t command;
};

// Whether the latest records look like bounces that set `period` records each.
bool has_rhythm(const MeteredVector<Record>& records, std::size_t period, Meter& meter) {
    const std::size_t last = records.size() - 1;
    const std::size_t first = last - std::min(last - 3 * period, std::max(period, last / 4));
    for (std::size_t index = last + 1; index-- > first;) {
        meter.spend();
        const Record& a = records[index - 3 * period];
        const Record& b = records[index - 2 * period];
        const Record& c = records[index - period];
        const Record& d = records[index];
        if (d.command != c.command || d.cell - c.cell != c.cell - b.cell) return false;
        if (d.step - a.step != 3 * (c.step - b.step) || d.step - c.step <= c.step - b.step) return false;
    }
    return true;
}

// The repeaters that turn `a` into `b` when put in once, and into `c` when put in twice. Where `a` parts from `b` a
// repeater starts, and it ends where `b` in turn parts from `c`. Each tape ends in the pointer's cell.
std::optional<MeteredVector<Repeater>> fit_repeaters(const Bits& a, const Bits& b, const Bits& c, Meter& meter) {
    const std::uint64_t pointer = a.size() - 1;
    const std::uint64_t growth = b.size() - a.size();
    MeteredVector<Repeater> repeaters(meter);
    std::uint64_t cell = 0;
    for (std::uint64_t added = 0;;) {
        const std::uint64_t wall = agreement(a, cell, b, cell + added, pointer - cell, meter);
        if (agreement(a, cell, c, cell + 2 * added, wall, meter) != wall) return std::nullopt;
        cell += wall;
        if (added == growth) return cell == pointer ? std::optional(std::move(repeaters)) : std::nullopt;
        const std::uint64_t length = agreement(b, cell + added, c, cell + 2 * added, growth - added, meter);
        if (length == 0 || agreement(b, cell + added, c, cell + 2 * added + length, length, meter) != length) {
            return std::nullopt;
        }
        repeaters.push_back({cell, slice(b, cell + added, length, meter)});
        added += length;
    }
}

bool pass_records(Runner& runner, std::size_t count, std::uint64_t deadline) {
    for (std::size_t passed = 0; passed < count; ++passed) {
        if (!run_to_new_cell(runner, deadline)) return false;
    }
    return true;
}

// Starts at a record.
bool try_period(const Round& round, std::size_t period, std::uint64_t deadline) {
    Runner& runner = round.runner;
    const std::uint64_t step = runner.steps();
    const Bits first = runner.tape();
    if (!pass_records(runner, period, deadline)) return false;
    const std::uint64_t duration = runner.steps() - step;
    const Bits second = runner.tape();
    if (!pass_records(runner, period, deadline)) return false;
    auto repeaters = fit_repeaters(first, second, runner.tape(), round.meter);
    return repeaters && round.offer(Recurrence{Recurrence::Kind::bounce, step, duration, std::move(*repeaters)});
}

}  // namespace

bool prove_bounce(const Round& round) {
    constexpr std::size_t most_records = 1 << 16;
    Runner& runner = round.runner;
    MeteredVector<Record> records(round.meter);
    std::uint64_t deadline = runner.steps() + round.effort;
    while (records.size() < most_records && run_to_new_cell(runner, deadline)) {
        records.push_back({runner.steps(), runner.pointer(), runner.command()});
    }

    // The tape may take several beats of the rhythm to come round, so multiples are tried too.
    deadline = runner.steps() + 2 * round.effort;
    for (std::size_t period = 1; 4 * period <= records.size(); ++period) {
        if (!has_rhythm(records, period, round.meter)) continue;
        if (!run_to_new_cell(runner, deadline)) return false;
        if (try_period(round, period, deadline)) return true;
    }
    return false;
}

}  // namespace bitloom::boolshit
