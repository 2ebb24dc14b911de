// The listing that `--dump tree` shows. `c3` is the cell three to the right of the pointer, and `#3` is Bologna's.
// Arithmetic wraps at a cell's width, and comparisons are unsigned. An
// effect takes one line, since its assignments happen all at once. Before it come the parts that it uses more than
// once.

#include <fmt/core.h>

#include <unordered_map>

#include "languages/bologna/optimiser/optimise.hpp"

namespace bitloom::bologna {
namespace {

class TreePrinter {
public:
    TreePrinter(const Job& job, const std::function<void(std::string_view)>& write)
        : job_(job), algebra_(job.algebra), write_(write) {}

    void print(const Body& body) {
        for (const Node& node : body) std::visit([&](const auto& what) { this->print(what); }, node.what);
    }

private:
    void line(const std::string& text) {
        job_.meter.spend(64);
        write_(std::string(4 * depth_, ' ') + text + "\n");
    }

    std::string sum(Expr expr) {
        const Formula& formula = algebra_[expr];
        std::string text;
        const auto append = [&](std::uint64_t coefficient, const std::string& atom) {
            const bool minus = algebra_.as_signed(coefficient) < 0;
            const std::uint64_t size = (minus ? -coefficient : coefficient) & algebra_.mask();
            text += text.empty() ? (minus ? "-" : "") : (minus ? " - " : " + ");
            text += atom.empty() ? std::to_string(size) : size == 1 ? atom : fmt::format("{} * {}", size, atom);
        };
        for (const auto& [atom, coefficient] : formula.terms) append(coefficient, part(atom));
        if (formula.constant != 0 || text.empty()) append(formula.constant, "");
        return text;
    }

    std::string atom(const Formula& formula) {
        if (formula.kind == Formula::Kind::cell) return fmt::format("c{}", formula.index);
        if (formula.kind == Formula::Kind::absolute) return fmt::format("#{}", formula.index);
        const std::string a = part(formula.a);
        const std::string b = part(formula.b);
        switch (formula.kind) {
            case Formula::Kind::is_zero: return fmt::format("({} == 0)", a);
            case Formula::Kind::below: return fmt::format("({} < {})", a, b);
            case Formula::Kind::gate: return fmt::format("({} ? {} : 0)", a, b);
            case Formula::Kind::product: return fmt::format("({} * {})", a, b);
            case Formula::Kind::quotient: return fmt::format("({} / {})", a, b);
            case Formula::Kind::remainder: return fmt::format("({} % {})", a, b);
            default: break;
        }
        std::string entries;
        for (const std::uint64_t entry : algebra_.table(formula.index))
            entries += fmt::format("{}{}", entries.empty() ? "" : " ", algebra_.as_signed(entry));
        return fmt::format("{{{}}}[{}]", entries, a);
    }

    // As it stands inside another formula.
    std::string part(Expr expr) {
        if (const auto named = names_.find(expr); named != names_.end()) return named->second;
        const Formula& formula = algebra_[expr];
        if (formula.terms.empty()) return std::to_string(formula.constant);
        std::string text = formula.kind == Formula::Kind::sum ? "(" + sum(expr) + ")" : atom(formula);
        if (formula.kind == Formula::Kind::cell || uses_[expr] < 2) return text;
        const std::string name = fmt::format("t{}", names_.size() + 1);
        line(fmt::format("let {} = {}", name, bare(text)));
        return names_[expr] = name;
    }

    static std::string bare(const std::string& text) { return text[0] == '(' ? text.substr(1, text.size() - 2) : text; }

    std::string whole(Expr expr) { return bare(part(expr)); }
    std::string whole(const Amount& x) { return x.cell ? whole(*x.cell) : std::to_string(x.constant); }

    std::string condition(Expr expr) {
        const auto literal = algebra_.literal(expr);
        if (!literal || literal->holds) return whole(expr);
        const Formula& test = algebra_[literal->atom];
        const std::string a = part(test.a);
        return test.kind == Formula::Kind::below ? a + " >= " + part(test.b) : a + " != 0";
    }

    void print(const Effect& effect, const std::string& head = "") {
        for_each_use(effect, algebra_, [&](Expr used) { ++uses_[used]; });
        std::string text;
        const auto append = [&](const std::string& piece) { text += (text.empty() ? "" : ";  ") + piece; };
        for (const Guard& guard : effect.guards) append("guard " + condition(guard.holds));
        for (const auto& [cell, value] : effect.assignments) {
            const Expr change = algebra_.subtract(value, algebra_.cell(cell));
            const bool adds = algebra_[change].terms.size() < algebra_[value].terms.size();
            const bool falls = adds && algebra_.value(change) && algebra_.as_signed(algebra_[change].constant) < 0;
            const Expr shown = falls ? algebra_.negate(change) : adds ? change : value;
            append(fmt::format("c{} {} {}", cell, falls ? "-=" : adds ? "+=" : "=", whole(shown)));
        }
        if (effect.move != 0) append(fmt::format("move {}", effect.move));
        if (!effect.visits.empty())
            append(fmt::format("visits c{} to c{}", effect.visits.lowest, effect.visits.highest));
        line(head + text + (effect.origins == 0 ? "" : "  (" + names_of(effect.origins) + ")"));
        uses_.clear();
        names_.clear();
    }

    void print(const Loop& loop) {
        std::string head = loop.kind == Loop::Kind::counted
                               ? "for " + whole(loop.count)
                               : (loop.kind == Loop::Kind::once ? "if " : "while ") + condition(loop.test);
        if (loop.bulk) head += "  (" + name_of(*loop.bulk) + ")";
        if (loop.distance != Distance::mixed) head += loop.distance == Distance::far ? "  (far)" : "  (near)";
        line(head);
        ++depth_;
        if (loop.shortcut) {
            const std::int64_t rounds = loop.shortcut->rounds;
            const std::string count = rounds > 0 ? std::to_string(rounds) : rounds == Shortcut::all ? "all" : "some";
            print(loop.shortcut->effect, fmt::format("try {} round{}:  ", count, rounds == 1 ? "" : "s"));
        }
        print(loop.body);
        --depth_;
    }

    void print(const Print& what) {
        const std::string times = whole(what.times);
        line("print " + whole(what.byte) + (times == "1" ? "" : ", " + times + " times"));
    }
    void print(Read /*read*/) { line("read c0"); }
    void print(Exit /*exit*/) { line("hand back"); }
    void print(const Place& place) {
        line((place.op == Op::seek ? "go to " : place.op == Op::left ? "go left " : "go right ") + whole(place.amount));
    }

    const Job& job_;
    Algebra& algebra_;
    const std::function<void(std::string_view)>& write_;
    std::size_t depth_ = 0;
    std::unordered_map<Expr, int> uses_;  // in the effect that is being printed
    std::unordered_map<Expr, std::string> names_;
};

}  // namespace

void print_tree(const Body& body, const Job& job, const std::function<void(std::string_view)>& write) {
    TreePrinter(job, write).print(body);
}

}  // namespace bitloom::bologna
