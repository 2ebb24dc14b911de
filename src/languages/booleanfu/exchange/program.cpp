// A graph has only AND and XOR, with negation on its edges. People read OR more easily, and nested formulas more easily
// than a list of gates. So a node gets a line and a name only if it is shared or its formula has grown long, and within
// a formula De Morgan's laws move each negation to where it costs least:
//
//     n4 = a ∧ b;  n5 = ¬a ∧ ¬b;  n6 = ¬n5 ∧ c;  y = ¬(¬n4 ∧ ¬n6)       [y] (([a] ^ [b]) (([a] v [b]) ^ [c]) v)

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <unordered_set>
#include <utility>

#include "languages/booleanfu/exchange/circuit.hpp"
#include "languages/booleanfu/ports.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

// Brackets become `<` and `>`, so that a bus's `a[3]` is `a<3>`.
std::string legal_name(std::string_view name) {
    std::string legal = printable(trimmed(name));
    for (char& c : legal) {
        if (c == '(' || c == '[' || c == '{') c = '<';
        if (c == ')' || c == ']' || c == '}') c = '>';
    }
    return legal == "0" || legal == "1" ? "n" + legal : legal;
}

class ProgramWriter {
public:
    ProgramWriter(const Circuit& circuit, Meter& meter)
        : graph_(circuit.graph),
          outputs_(circuit.outputs),
          meter_(meter),
          ports_(port_names(
              graph_.inputs(), outputs_.size(), [&](std::size_t port) { return trimmed(circuit.names[port]); },
              legal_name, meter)),
          readers_(graph_.readers(outputs_)),
          plans_(graph_.size(), meter) {
        for (const std::string& name : ports_) claim(name);
        for (std::uint32_t input = 0; input < graph_.inputs(); ++input) name_after_port(Graph::input(input), input);
        for (std::uint32_t output = 0; output < outputs_.size(); ++output) {
            if (outputs_[output].node() != 0) name_after_port(outputs_[output], graph_.inputs() + output);
        }
    }

    std::string write(std::string_view title) {
        add(fmt::format("# Imported from {}. Reads {} and prints {}.\n", printable(title),
                        counted(graph_.inputs(), "bit"), with_commas(outputs_.size())));
        paragraph(0, graph_.inputs(), "([{}]i)");
        const std::size_t gap = text_.size();
        for (std::uint32_t node = graph_.first_gate(); node < graph_.size(); ++node) {
            if (readers_[node] > 0) plan(node);
        }
        for (std::uint32_t node = graph_.first_gate(); node < graph_.size(); ++node) {
            if (readers_[node] == 0 || !plans_[node].named) continue;
            const std::string formula = gate(Literal::of(node).negated_if(plans_[node].negated));
            if (plans_[node].port == no_port) plans_[node].number = next_number();
            define(name_of(node), formula);
        }
        for (std::uint32_t output = 0; output < outputs_.size(); ++output) alias(output);
        if (text_.size() > gap) text_.insert(gap, "\n");
        paragraph(graph_.inputs(), ports_.size(), "[{}]o");
        return std::move(text_);
    }

private:
    static constexpr std::uint32_t no_port = UINT32_MAX;
    static constexpr int most_leaves = 6;  // in one formula
    // The costs of negations. A name's negation is defined once for all who read it, so two of those beat one `¬` more.
    static constexpr int name_negation = 1;
    static constexpr int gate_negation = 3;

    struct Plan {
        bool named = false;
        bool negated = false;          // whether the name stands for the node's negation
        std::uint32_t port = no_port;  // whose name it takes
        std::uint32_t number = 0;      // in its name otherwise
        std::uint32_t opposite = 0;    // 1 + an index in opposites_, once the name's negation is defined
        int leaves = 1;
        std::array<int, 2> costs{};  // of its formula and its negation's, if it is not named
    };

    // One gate that yields a literal.
    struct Form {
        char sign;
        Literal left;
        Literal right;
    };

    void name_after_port(Literal literal, std::uint32_t port) {
        Plan& plan = plans_[literal.node()];
        if (!plan.named) plan = {.named = true, .negated = literal.negated(), .port = port};
    }

    int cost(Literal literal) const {
        const Plan& plan = plans_[literal.node()];
        if (plan.named) return plan.negated == literal.negated() ? 0 : name_negation;
        return plan.costs[literal.negated() ? 1 : 0];
    }
    int cost(Form form) const { return cost(form.left) + cost(form.right); }

    Form form_of(Literal literal) const {
        const Node& node = graph_[literal.node()];
        if (node.kind == Gate::Kind::and_gate) {
            return literal.negated() ? Form{'v', ~node.left, ~node.right} : Form{'^', node.left, node.right};
        }
        const Form one{'x', node.left, node.right.negated_if(literal.negated())};
        const Form other{'x', ~one.left, ~one.right};
        return cost(other) < cost(one) ? other : one;
    }

    void give_name(std::uint32_t node) {
        Plan& plan = plans_[node];
        if (!plan.named) plan = {.named = true, .negated = plan.costs[1] < plan.costs[0]};
        plan.leaves = 1;
    }

    void plan(std::uint32_t node) {
        meter_.spend(32);
        const std::uint32_t left = graph_[node].left.node();
        const std::uint32_t right = graph_[node].right.node();
        while (plans_[left].leaves + plans_[right].leaves > most_leaves) {
            give_name(plans_[left].leaves > plans_[right].leaves ? left : right);
        }
        const int plain = cost(form_of(Literal::of(node)));
        const int negated = cost(form_of(~Literal::of(node)));
        Plan& plan = plans_[node];
        plan.costs = {std::min(plain, negated + gate_negation), std::min(negated, plain + gate_negation)};
        plan.leaves = plans_[left].leaves + plans_[right].leaves;
        if (plan.named || readers_[node] > 1) give_name(node);
    }

    // A scope whose result is the literal. It may define negations first.
    std::string gate(Literal literal) {
        Form form = form_of(literal);
        if (cost(form) > cost(form_of(~literal)) + gate_negation) return fmt::format("({}¬)", gate(~literal));
        // Only a name may follow an infix gate.
        if (!plans_[form.right.node()].named && plans_[form.left.node()].named) std::swap(form.left, form.right);
        const std::string left = operand(form.left);
        const std::string right = operand(form.right);
        return plans_[form.right.node()].named ? fmt::format("({} {} {})", left, form.sign, right)
                                               : fmt::format("({} {} {})", left, right, form.sign);
    }

    std::string operand(Literal literal) {
        Plan& plan = plans_[literal.node()];
        if (!plan.named) return gate(literal);
        const std::string name = name_of(literal.node());
        if (plan.negated == literal.negated()) return fmt::format("[{}]", name);
        if (plan.opposite == 0) {
            std::string opposite = "not " + name;
            while (!claim(opposite)) opposite += '\'';
            define(opposite, fmt::format("([{}]¬)", name));
            meter_.hold(opposite.size());
            append(meter_, opposites_, std::move(opposite));
            plan.opposite = static_cast<std::uint32_t>(opposites_.size());
        }
        return fmt::format("[{}]", opposites_[plan.opposite - 1]);
    }

    // Defines an output that is a constant, or whose node has the name of another port.
    void alias(std::uint32_t output) {
        const Literal literal = outputs_[output];
        const Plan& plan = plans_[literal.node()];
        const std::uint32_t port = graph_.inputs() + output;
        if (literal.node() == 0) return define(ports_[port], literal == always ? "([1])" : "([0])");
        if (plan.port == port) return;
        define(ports_[port],
               fmt::format("([{}]{})", name_of(literal.node()), plan.negated == literal.negated() ? "" : "¬"));
    }

    std::string name_of(std::uint32_t node) const {
        const Plan& plan = plans_[node];
        return plan.port == no_port ? fmt::format("g{}", plan.number) : ports_[plan.port];
    }

    std::uint32_t next_number() {
        while (taken_.contains(fmt::format("g{}", ++numbered_))) meter_.spend(16);
        return numbered_;
    }

    // Returns whether the name was free.
    bool claim(const std::string& name) {
        constexpr std::size_t entry_bytes = 80;
        meter_.spend(name.size() + 32);
        const bool free = taken_.insert(name).second;
        if (free) meter_.hold(name.size() + entry_bytes);
        return free;
    }

    void define(std::string_view name, std::string_view formula) { add(fmt::format("[{}] {}\n", name, formula)); }

    // Some of the ports, each as the pattern has it, in filled lines.
    void paragraph(std::size_t first, std::size_t end, fmt::format_string<const std::string&> pattern) {
        constexpr std::size_t width = 100;
        std::size_t column = width;
        for (std::size_t port = first; port < end; ++port) {
            const std::string item = fmt::format(pattern, std::as_const(ports_[port]));
            const bool fits = column + 1 + count_characters(item) <= width;
            add((fits ? " " : "\n") + item);
            column = (fits ? column + 1 : 0) + count_characters(item);
        }
        if (first < end) add("\n");
    }

    void add(std::string_view text) {
        if (text_.size() + text.size() >= max_source_bytes) {
            throw Error(Status::limit,
                        {std::nullopt, fmt::format("source size limit reached: the program would be over {} MiB",
                                                   max_source_bytes >> 20U)});
        }
        meter_.spend(4 * text.size());
        meter_.hold(2 * text.size());
        text_ += text;
    }

    const Graph& graph_;
    const MeteredVector<Literal>& outputs_;
    Meter& meter_;
    std::vector<std::string> ports_;
    MeteredVector<std::uint32_t> readers_;
    MeteredVector<Plan> plans_;  // by node
    std::vector<std::string> opposites_;
    std::unordered_set<std::string> taken_;  // the names of ports and of negations
    std::uint32_t numbered_ = 0;
    std::string text_;
};

}  // namespace

std::string program_text(const Circuit& circuit, std::string_view title, Meter& meter) {
    return ProgramWriter(circuit, meter).write(title);
}

}  // namespace bitloom::booleanfu
