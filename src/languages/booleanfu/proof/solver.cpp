#include "languages/booleanfu/proof/solver.hpp"

#include <cadical.hpp>
#include <exception>
#include <initializer_list>
#include <new>
#include <utility>

namespace bitloom::booleanfu {

// CaDiCaL is not written for exceptions, so the meter's are carried round it.
class Solver::Backend final : public CaDiCaL::Terminator {
public:
    Backend(Use use, Meter& meter) : meter_(meter) {
        sat_->set("quiet", 1);
        // From CaDiCaL 3 on, factoring makes variables of its own, and ours would have to be declared round them. An
        // older one ignores the option.
        sat_->set("factor", 0);
        // What simplifying removes, the next question would only bring back.
        if (use == Use::quick_questions) sat_->set("inprocessing", 0);
        sat_->connect_terminator(this);
    }

    void add_clause(std::span<const int> literals) {
        guarded([&] {
            for (const int literal : literals) sat_->add(literal);
            sat_->add(0);
        });
    }

    void add_clause(std::initializer_list<int> literals) { add_clause(std::span(literals.begin(), literals.end())); }

    Answer solve(std::initializer_list<int> assumptions, int conflicts) {
        constexpr int satisfiable = 10;
        meter_.poll();
        int status = 0;
        guarded([&] {
            for (const int literal : assumptions) sat_->assume(literal);
            sat_->limit("conflicts", conflicts);
            status = sat_->solve();
        });
        if (stopped_by_) std::rethrow_exception(stopped_by_);
        if (status == 0) return Answer::unknown;
        return status == satisfiable ? Answer::yes : Answer::no;
    }

    bool holds(int literal) {
        bool value = false;
        guarded([&] { value = sat_->val(literal) > 0; });
        return value;
    }

    bool terminate() override {
        try {
            meter_.poll();
        } catch (...) {
            stopped_by_ = std::current_exception();
        }
        return stopped_by_ != nullptr;
    }

private:
    // A failed allocation may leave the solver halfway through moving its clauses, when destroying it is not safe.
    void guarded(const auto& work) {
        try {
            work();
        } catch (const std::bad_alloc&) {
            static_cast<void>(sat_.release());
            throw;
        }
    }

    Meter& meter_;
    std::exception_ptr stopped_by_;
    std::unique_ptr<CaDiCaL::Solver> sat_ = std::make_unique<CaDiCaL::Solver>();
};

Solver::Solver(const Graph& graph, Use use, Meter& meter)
    : graph_(graph), meter_(meter), backend_(std::make_unique<Backend>(use, meter)), variables_(meter), lease_(meter) {}

Solver::~Solver() = default;

Solver::Answer Solver::can_differ(Literal left, Literal right, int conflicts) {
    const int a = encode(left);
    const int b = encode(right);
    for (const int sign : {1, -1}) {
        const Answer answer = backend_->solve({sign * a, -sign * b}, conflicts);
        if (answer != Answer::no) return answer;
        backend_->add_clause({-sign * a, sign * b});
    }
    return Answer::no;
}

bool Solver::can_any_hold(std::span<const Literal> literals) {
    constexpr int no_limit = -1;
    MeteredVector<int> clause(meter_);
    for (const Literal literal : literals) clause.push_back(encode(literal));
    backend_->add_clause(clause);
    return backend_->solve({}, no_limit) != Answer::no;
}

Assignment Solver::witness() {
    Assignment bits;
    for (std::uint32_t input = 0; input < graph_.inputs(); ++input, meter_.spend()) {
        const int known = variable(Graph::input(input));
        bits.push_back(known != 0 && backend_->holds(known));
    }
    return bits;
}

int Solver::encode(Literal root) {
    variables_.resize(graph_.size());
    MeteredVector<std::uint32_t> pending({root.node()}, meter_);
    while (!pending.empty()) {
        const std::uint32_t node = pending.back();
        const Node& gate = graph_[node];
        if (node >= graph_.first_gate() && variable(gate.left) == 0) {
            pending.push_back(gate.left.node());
        } else if (node >= graph_.first_gate() && variable(gate.right) == 0) {
            pending.push_back(gate.right.node());
        } else {
            if (variables_[node] == 0) define(node);
            pending.pop_back();
        }
    }
    return variable(root);
}

void Solver::define(std::uint32_t node) {
    // About what CaDiCaL needs for a variable and its clauses. What it learns is bounded only by the process's limit.
    constexpr std::uint64_t bytes_per_node = 500;
    lease_.resize(lease_.bytes() + bytes_per_node);
    meter_.spend(256);
    const int out = variables_[node] = ++variable_count_;
    const int a = variable(graph_[node].left);
    const int b = variable(graph_[node].right);
    switch (graph_[node].kind) {
        case Gate::Kind::constant: return backend_->add_clause({-out});
        case Gate::Kind::and_gate:
            backend_->add_clause({-out, a});
            backend_->add_clause({-out, b});
            return backend_->add_clause({out, -a, -b});
        case Gate::Kind::xor_gate:
            backend_->add_clause({-out, a, b});
            backend_->add_clause({-out, -a, -b});
            backend_->add_clause({out, -a, b});
            return backend_->add_clause({out, a, -b});
        default: return;
    }
}

int Solver::variable(Literal literal) const {
    return literal.negated() ? -variables_[literal.node()] : variables_[literal.node()];
}

}  // namespace bitloom::booleanfu
