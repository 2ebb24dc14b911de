#include "languages/bologna/compiler/expressions.hpp"

#include <algorithm>

#include "runtime/ranges.hpp"

namespace bitloom::bologna {

using ir::Value;

Value Expressions::value(Expr expr) {
    const Formula& formula = algebra_[expr];
    if (formula.terms.empty()) return formula.constant;
    if (is_ready(expr)) return known_[expr].value;
    if (formula.kind == Formula::Kind::cell) return cells_.at(formula.index);
    Value result;
    if (formula.kind != Formula::Kind::sum) {
        result = compute(formula);
    } else if (const auto chosen = as_select(expr)) {
        result = *chosen;
    } else {
        assign(result = builder_.temporary(cells_.bytes), expr);
    }
    return known_[expr].value = result;
}

Value Expressions::compute(const Formula& atom) {
    const auto apply = [&](ir::Op op) {
        const Value a = value(atom.a);
        return ir::compute(op, a, value(atom.b), {}, cells_.bytes);
    };
    switch (atom.kind) {
        case Formula::Kind::absolute: return builder_.load(cells_.absolute(atom.index));
        case Formula::Kind::gate: {
            const Value passed = value(atom.b);
            return select(test(atom.a), passed, 0, cells_.bytes);
        }
        case Formula::Kind::product: return apply(ir::Op::multiply);
        case Formula::Kind::quotient: return apply(ir::Op::divide);
        case Formula::Kind::remainder: {
            const Value quotient = value(algebra_.quotient(atom.a, atom.b));
            const Value whole = ir::compute(ir::Op::multiply, quotient, value(atom.b), {}, cells_.bytes);
            return ir::compute(ir::Op::subtract, value(atom.a), whole, {}, cells_.bytes);
        }
        case Formula::Kind::entry: return builder_.look_up(algebra_.table(atom.index), value(atom.a));
        default: return as_bit(test(atom.terms[0].atom));
    }
}

ir::Test Expressions::test(Expr condition) {
    const auto literal = algebra_.literal(condition);
    if (!literal) return Value(algebra_.is_zero(condition) == Algebra::one ? 0 : 1) != 0;
    const Formula& atom = algebra_[literal->atom];
    Expr left = atom.a;
    Expr right = atom.b;
    // x - y == 0 needs no subtraction.
    if (const Formula& sum = algebra_[left];
        atom.kind == Formula::Kind::is_zero && !is_ready(left) && known_[left].uses <= 1) {
        const bool difference =
            sum.terms.size() == 2 && sum.constant == 0 && sum.terms[1].coefficient == algebra_.mask();
        if (sum.terms[0].coefficient == 1 && (sum.terms.size() == 1 || difference)) {
            right = algebra_.subtract(sum.terms[0].atom, left);
            left = sum.terms[0].atom;
        }
    }
    const Value a = value(left);
    const ir::Test holds{atom.kind == Formula::Kind::below ? ir::Condition::below : ir::Condition::equal, a,
                         value(right)};
    return literal->holds ? holds : !holds;
}

// `b + gate(c, a - b)` is `c ? a : b` again, unless something else wants the gate.
std::optional<Value> Expressions::as_select(Expr expr) {
    const Formula& sum = algebra_[expr];
    for (const auto& [atom, coefficient] : sum.terms) {
        const Formula& gate = algebra_[atom];
        const bool bare = gate.is_condition() && sum.terms.size() == 1;
        if (!bare && (gate.kind != Formula::Kind::gate || is_ready(atom) || known_[atom].uses > 1)) continue;
        const Expr otherwise = algebra_.add(expr, atom, -coefficient);
        const Expr if_so = algebra_.add(otherwise, bare ? Algebra::one : gate.b, coefficient);
        if (!bare && algebra_[if_so].terms.size() > algebra_[gate.b].terms.size()) continue;
        const Value a = value(if_so);
        const Value b = value(otherwise);
        return select(test(bare ? atom : gate.a), a, b, cells_.bytes);
    }
    return std::nullopt;
}

void Expressions::assign(Value target, Expr sum) {
    struct Part {
        Value value;
        std::int64_t factor;
    };
    const Formula& formula = algebra_[sum];
    std::vector<Part> parts;
    if (formula.constant != 0) parts.push_back({algebra_.as_signed(formula.constant), 1});
    for (const auto& [atom, coefficient] : formula.terms)
        parts.push_back({value(atom), algebra_.as_signed(coefficient)});
    ranges::put_first(parts, [](const Part& part) { return part.factor == 1; });

    // The target's old value goes first if it is added to bit by bit, and otherwise last, in one addition to memory.
    const auto own = ranges::find_if(parts, [&](const Part& part) { return part.value.operand == target.operand; });
    const bool adds = own != parts.end() && own->factor == 1;
    const bool stepwise = in_place_ && target.operand.is_memory() && (adds || own == parts.end());
    if (adds && (stepwise || parts.size() == 2)) std::rotate(parts.begin(), own, own + 1);
    if (adds && !stepwise && parts.size() > 2) std::rotate(own, own + 1, parts.end());

    Value total = 0;
    for (const Part& part : parts) {
        if (&part == &parts.back() || (stepwise && (&part != parts.data() || part.factor != 1))) {
            builder_.assign(target, ir::Op::add_product, part.value, part.factor, total);
            total = target;
        } else if (&part == parts.data() && part.factor == 1) {
            total = part.value;
        } else {
            total = ir::compute(ir::Op::add_product, part.value, part.factor, total, cells_.bytes);
        }
    }
}

void Expressions::check(Expr condition, const std::function<void(const ir::Test&)>& fail_if) {
    const Formula& both = algebra_[condition];
    if (both.kind != Formula::Kind::gate) return fail_if(!test(condition));
    fail_if(!test(both.a));
    check(both.b, fail_if);
}

void Expressions::apply(const Effect& effect, const std::function<void(const ir::Test&, const Guard&)>& fail_if) {
    for_each_use(effect, algebra_, [&](Expr used) {
        const Formula& formula = algebra_[used];
        if (formula.terms.empty()) return;
        if (known_[used].uses++ == 0) ++cells_.unpaid;
        // It may be any of the cells that are about to be written.
        if (formula.kind == Formula::Kind::absolute) value(used);
    });
    for (const Guard& guard : effect.guards) check(guard.holds, [&](const ir::Test& test) { fail_if(test, guard); });
    if (effect.origins != 0) builder_.comment(names_of(effect.origins));
    assign_all(effect);
    cells_.lag += effect.move;
}

// A cell is written only when nothing else has still to read it. In a cycle, one cell's old value is saved. The cell
// that the pointer ends on comes last if it can, so that a test of it finds the processor's flags set.
void Expressions::assign_all(const Effect& effect) {
    std::vector<Assignment> waiting = effect.assignments;
    ranges::put_first(waiting, [&](const Assignment& each) { return each.cell != effect.move; });
    const auto is_free = [&](const Assignment& candidate) {
        return ranges::none_of(waiting, [&](const Assignment& other) {
            return other.cell != candidate.cell && (algebra_[other.value].cells & bit_for(candidate.cell)) != 0 &&
                   !is_ready(other.value);
        });
    };
    while (!waiting.empty()) {
        auto next = ranges::find_if(waiting, is_free);
        if (next == waiting.end()) {
            next = waiting.begin();
            known_[algebra_.cell(next->cell)].value = builder_.copy(cells_.at(next->cell), cells_.bytes);
        }
        const auto [cell, expr] = *next;
        const Formula& formula = algebra_[expr];
        if (formula.kind != Formula::Kind::sum || formula.terms.empty() || is_ready(expr) || known_[expr].uses > 1) {
            builder_.assign(cells_.at(cell), value(expr));
        } else if (const auto chosen = as_select(expr)) {
            builder_.assign(cells_.at(cell), *chosen);
        } else {
            assign(cells_.at(cell), expr);
        }
        ++cells_.unpaid;
        waiting.erase(next);
    }
}

}  // namespace bitloom::bologna
