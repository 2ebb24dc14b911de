#include "languages/boolshit/search.hpp"

#include <algorithm>
#include <utility>

#include "languages/boolshit/provers/provers.hpp"
#include "languages/boolshit/strings.hpp"

namespace bitloom::boolshit {

Search::Search(const Code& code, Meter& meter, Engine engine)
    : code_(code), meter_(meter), runner_(code, meter), checker_(code, meter) {
    if (engine == Engine::step) machine_.emplace(code, meter);
}

bool Search::deepen(const Bits& input) {
    constexpr std::uint64_t greatest_effort = std::uint64_t{1} << 50U;
    meter_.poll();
    effort_ = std::min(2 * effort_, greatest_effort);
    const Round round{.code = code_,
                      .runner = runner_,
                      .meter = meter_,
                      .effort = effort_,
                      .wanted = string_number(input),
                      .offer = [&](Proof proof) { return consider(std::move(proof), input); }};
    return (machine_ && prove_ending(round, *machine_)) || prove_ending(round) || prove_cycle(round) ||
           prove_drift(round) || prove_bounce(round) || prove_closed_set(round);
}

bool Search::consider(Proof proof, const Bits& input) {
    std::optional<Fate> fate = checker_.check(proof);
    if (!fate) return false;
    const bool decides = fate->fault || read_fate(*fate, input, meter_).kind != Reading::Kind::undecided;
    if (decides || !best_ || fate->settled.size() > best_->fate.settled.size()) {
        best_.emplace(Finding{std::move(proof), std::move(*fate)});
    }
    return decides;
}

}  // namespace bitloom::boolshit
