// The optimiser's state inside one block, and the steps that it has made so far.

#pragma once

#include <optional>
#include <vector>

#include "languages/bologna/compiler/ledger.hpp"
#include "languages/bologna/compiler/steps.hpp"

namespace bitloom::bologna {

class Level {
public:
    Level(Steps& steps, const Algebra& algebra) : steps_(&steps), algebra_(&algebra) {}

    Ledger ledger;
    Offset cell = 0;                     // where the language's pointer is
    std::optional<std::int64_t> origin;  // in Bologna, the index of the cell at offset 0, if that is known
    std::optional<std::size_t> guard;    // otherwise, the step that vouches for the cells that are visited

    void assign(Offset target, const Polynomial& value);
    void apply(const Effect& effect);
    // Emits the ledger's changes.
    void flush();
    // Flushes, and adds the step.
    void emit(Step step);

    // These follow a flush. The first is for a step that writes a cell, the second for a block that has ended.
    void overwrite(Offset target);
    void forget_writes_of(const Level& inner);
    void forget_all();

    // Notes the changes that a flush would emit, for a caller that emits them itself.
    Effect take_changes();

private:
    void note_write(Offset target);

    Steps* steps_;
    const Algebra* algebra_;
    std::optional<std::vector<Offset>> written_ = std::vector<Offset>{};  // nothing once they are too many to list
};

}  // namespace bitloom::bologna
