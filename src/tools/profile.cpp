#include "tools/profile.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "source/text.hpp"

namespace bitloom::tools {
namespace {

// By offset: how often the command that starts there ran.
using Counts = std::vector<std::uint64_t>;

std::vector<Heat> heat_of(const std::vector<Span>& commands, const Counts& counts) {
    std::vector<Heat> heat;
    std::uint64_t hottest = 2;  // the least that has a logarithm to divide by
    for (const Span command : commands) {
        const std::uint64_t count = counts[command.offset];
        const bool joins = command.length == 1 && !heat.empty() && heat.back().is_row &&
                           heat.back().span.end() == command.offset && heat.back().count == count;
        if (joins) {
            ++heat.back().span.length;
        } else {
            heat.push_back({command, count, command.length == 1, 0});
        }
        hottest = std::max(hottest, count);
    }
    const double scale = (Heat::levels - 1) / std::log(static_cast<double>(hottest));
    for (Heat& stretch : heat) {
        if (stretch.count == 0) continue;
        stretch.level = 1 + static_cast<int>(std::lround(scale * std::log(static_cast<double>(stretch.count))));
    }
    return heat;
}

// One walk along the commands, with a stack of the sections that are open.
std::vector<Hotspot> hotspots_of(Outline outline, const Counts& counts) {
    constexpr std::size_t most = 10;
    std::vector<Hotspot> open;
    std::vector<Hotspot> closed;
    const auto close_before = [&](std::uint32_t offset) {
        while (!open.empty() && open.back().section.span.end() <= offset) {
            Hotspot spot = std::move(open.back());
            open.pop_back();
            spot.steps += spot.own_steps;
            if (!open.empty()) open.back().steps += spot.steps;
            if (spot.own_steps > 0) closed.push_back(std::move(spot));
        }
    };
    auto section = outline.sections.begin();
    for (const Span command : outline.commands) {
        close_before(command.offset);
        const std::uint64_t count = counts[command.offset];
        for (; section != outline.sections.end() && section->span.offset <= command.offset; ++section) {
            if (section->kind != Section::Kind::condition) open.push_back({std::move(*section), 0, 0, count});
        }
        if (!open.empty()) open.back().own_steps += count;
    }
    close_before(UINT32_MAX);

    const auto kept = closed.begin() + static_cast<std::ptrdiff_t>(std::min(most, closed.size()));
    std::partial_sort(closed.begin(), kept, closed.end(), [](const Hotspot& a, const Hotspot& b) {
        return std::pair(b.own_steps, a.section.span.offset) < std::pair(a.own_steps, b.section.span.offset);
    });
    closed.erase(kept, closed.end());
    return closed;
}

}  // namespace

std::uint64_t Heat::steps_in(Span part) const {
    const std::uint32_t start = std::max(span.offset, part.offset);
    const std::uint32_t end = std::min(is_row ? span.end() : span.offset + 1, part.end());
    return start < end ? count * (end - start) : 0;
}

bool Profiler::advance(Machine& machine, Meter& meter, std::uint64_t steps) {
    const Limits& limits = meter.limits();
    const std::uint64_t allowed =
        limits.max_steps.value_or(loaded_.language.runs_in_steps ? UINT64_MAX : endless_steps);
    meter.poll();
    machine.run_counted(tally_, std::min(steps, allowed - tally_.steps()));
    finished_ = !machine.next();
    if (finished_) return false;
    check_step_limit(loaded_.language, limits, tally_.steps());
    return tally_.steps() < allowed;
}

void Profiler::run(Runtime& runtime) {
    runtime.meter.hold(tally_.bytes());
    const auto machine = loaded_.program->start(runtime);
    while (advance(*machine, runtime.meter, Meter::fuel_per_poll)) {
    }
}

Profile Profiler::profile() const {
    Outline outline = loaded_.program->outline();
    const Counts counts = tally_.counts();
    Profile profile{.commands = outline.commands.size(),
                    .steps = tally_.steps(),
                    .cells = tally_.cells(),
                    .finished = finished_,
                    .heat = heat_of(outline.commands, counts)};
    profile.hotspots = hotspots_of(std::move(outline), counts);
    loaded_.program->compact([&](std::string_view piece) { profile.characters += count_characters(piece); });
    return profile;
}

}  // namespace bitloom::tools
