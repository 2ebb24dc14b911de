#include "languages/bologna/compiler/tape_access.hpp"

#include <algorithm>
#include <cstdlib>

namespace bitloom::bologna {

using ir::Value;

Value TapeAccess::memory(Offset offset) {
    farthest_ = std::max<std::int64_t>(farthest_, std::abs(offset));
    return builder_.pointer().at(std::int64_t{offset} * rules_.cell_bytes, rules_.cell_bytes);
}

Value TapeAccess::cell(Offset offset) {
    const auto kept = registers_.find(offset);
    return kept != registers_.end() ? kept->second : memory(offset);
}

Value TapeAccess::bits(Quantity quantity) {
    if (quantity.kind == Quantity::Kind::constant) return quantity.value;
    if (quantity.kind == Quantity::Kind::near) return cell(static_cast<Offset>(quantity.value));
    return builder_.copy(address(quantity.value)).at(0, rules_.cell_bytes);
}

Value TapeAccess::unsigned_number(Quantity quantity) {
    const Value value = bits(quantity);
    if (value.operand.is_register()) builder_.update(value, ir::Op::bit_and, rules_.cell_mask());
    return value;
}

Value TapeAccess::number(Quantity quantity) {
    const Value value = unsigned_number(quantity);
    return rules_.signed_cells && !value.constant() ? (value ^ 0x80) - 0x80 : value;
}

void TapeAccess::keep_in_registers(const std::vector<Offset>& cells) {
    for (const Offset offset : cells) registers_[offset] = builder_.copy(memory(offset));
}

void TapeAccess::write_back() {
    for (const auto& [offset, value] : registers_) builder_.assign(memory(offset), value);
    registers_.clear();
}

// A cell is written only when nothing else has still to read it. In a cycle, one cell's old value is saved.
void TapeAccess::assign(const Effect& effect, Offset used_next) {
    std::vector<const Assignment*> waiting;
    for (const Assignment& assignment : effect) waiting.push_back(&assignment);
    std::stable_partition(waiting.begin(), waiting.end(),
                          [&](const Assignment* each) { return each->cell != used_next; });
    Saved saved;
    while (!waiting.empty()) {
        auto next = std::find_if(waiting.begin(), waiting.end(), [&](const Assignment* candidate) {
            return std::none_of(waiting.begin(), waiting.end(), [&](const Assignment* other) {
                return other != candidate && other->value.reads(candidate->cell);
            });
        });
        if (next == waiting.end()) {
            next = waiting.begin();
            saved[(*next)->cell] = builder_.copy(cell((*next)->cell));
        }
        assign(**next, saved);
        waiting.erase(next);
    }
}

void TapeAccess::assign(const Assignment& assignment, const Saved& saved) {
    const auto old = [&](Offset variable) {
        const Offset offset = cell_of(variable);
        const Value value = saved.contains(offset) ? saved.at(offset) : cell(offset);
        return is_positive_part(variable) ? maximum(((value & 0xFF) ^ 0x80) - 0x80, 0) : value;
    };
    const Value target = cell(assignment.cell);
    Polynomial rest = assignment.value;
    const bool adds = std::erase(rest.terms, Polynomial::cell(assignment.cell).terms[0]) > 0;
    // Adding to memory several times over is slow on a processor, and it would spoil a cell that is still to be read.
    const std::size_t parts = rest.terms.size() + (rest.constant != 0 ? 1 : 0);
    const bool aside = parts > 1 && ((for_registers_ && target.operand.is_memory()) || rest.reads(assignment.cell));

    const Value sum = aside ? builder_.temporary() : target;
    bool started = adds && !aside;
    for (const Term& term : rest.terms) {
        Value product = old(term.cells[0]);
        for (std::size_t i = 1; i < Term::most_factors && term.cells[i] != Term::none; ++i)
            product = product * old(term.cells[i]);
        builder_.assign(sum, started ? ir::Op::add_product : ir::Op::multiply, product, small(term.coefficient));
        started = true;
    }
    builder_.assign(sum, ir::Op::add, started ? sum : Value(0), small(rest.constant));
    if (aside) builder_.assign(target, ir::Op::add, adds ? target : Value(0), sum);
}

// 255 is -1 in a byte, and that makes shorter code.
std::int64_t TapeAccess::small(std::uint32_t coefficient) const {
    const std::int64_t mask = rules_.cell_mask();
    return coefficient > mask / 2 ? coefficient - mask - 1 : coefficient;
}

}  // namespace bitloom::bologna
