// A run that counts its steps. Stop ends a worker without asking, so the page gets the heat so far as the run goes.

#include "profile.hpp"

#include <chrono>

#include "encode.hpp"
#include "tools/profile.hpp"

namespace bitloom::web {
namespace {

void send_heat(const Source& source, const tools::Profiler& profiler) {
    CodeUnits units(source);
    std::vector<double> numbers;
    for (const tools::Heat& heat : profiler.profile().heat) {
        numbers.push_back(units.at(heat.span.offset));
        numbers.push_back(units.at(heat.span.end()));
        numbers.push_back(heat.level);
        numbers.push_back(static_cast<double>(heat.count));
    }
    page_heat(numbers.data(), numbers.size());
}

}  // namespace

void run_profiled(const Loaded& loaded, Runtime& runtime) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::milliseconds interval{250};
    tools::Profiler profiler(loaded);
    const auto machine = loaded.program->start(runtime);
    try {
        for (auto due = Clock::now(); profiler.advance(*machine, runtime.meter, Meter::fuel_per_poll);) {
            if (Clock::now() < due) continue;
            send_heat(loaded.source, profiler);
            due = Clock::now() + interval;
        }
    } catch (const Error&) {
        send_heat(loaded.source, profiler);
        throw;
    }
    send_heat(loaded.source, profiler);
}

}  // namespace bitloom::web
