// The provers. Each watches the shared runner for about `effort` further steps, and offers the proofs that it finds.
// None is trusted: the checker has the last word.

#pragma once

#include <cstdint>
#include <functional>

#include "languages/boolshit/machine.hpp"
#include "languages/boolshit/proof.hpp"
#include "languages/boolshit/runner.hpp"

namespace bitloom::boolshit {

// One round of the search, as a prover sees it.
struct Round {
    const Code& code;
    Runner& runner;
    Meter& meter;
    std::uint64_t effort;
    std::uint64_t wanted;  // the number of the string in question, or UINT64_MAX if it is larger
    // Hands a proof to the checker. Returns true if that settles the question.
    std::function<bool(Proof)> offer;
};

// Each returns true once an offer has.
bool prove_ending(const Round& round);
bool prove_ending(const Round& round, PlainMachine& machine);
bool prove_cycle(const Round& round);
bool prove_drift(const Round& round);
bool prove_bounce(const Round& round);
bool prove_closed_set(const Round& round);

// Runs until the pointer stands on a cell that it had never reached. Returns false if the deadline comes first.
inline bool run_to_new_cell(Runner& runner, std::uint64_t deadline) {
    const std::uint64_t size = runner.tape().size();
    while (runner.steps() < deadline && runner.advance()) {
        if (runner.tape().size() > size) return true;
    }
    return false;
}

}  // namespace bitloom::boolshit
