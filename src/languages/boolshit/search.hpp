// The search for a proof: one run of the program, watched by each prover in turn, in rounds of doubling effort. So an
// easy program is decided at once, and a hard one wastes only a constant factor on the provers that do not suit it.

#pragma once

#include <cstdint>
#include <optional>

#include "languages/boolshit/checker/checker.hpp"
#include "languages/boolshit/machine.hpp"
#include "languages/boolshit/runner.hpp"

namespace bitloom::boolshit {

// A proof that the checker has confirmed, and what it shows.
struct Finding {
    Proof proof;
    Fate fate;
};

class Search {
public:
    // On the `step` engine, it is the plain machine that looks for the program's end.
    Search(const Code& code, Meter& meter, Engine engine);

    // Does one more round. Returns true if the best finding now decides the input.
    bool deepen(const Bits& input);

    // The finding that says most.
    const std::optional<Finding>& best() const { return best_; }
    const Runner& runner() const { return runner_; }

private:
    bool consider(Proof proof, const Bits& input);

    const Code& code_;
    Meter& meter_;
    Runner runner_;
    std::optional<PlainMachine> machine_;
    Checker checker_;
    std::optional<Finding> best_;
    std::uint64_t effort_ = 32;
};

}  // namespace bitloom::boolshit
