// Puts questions about a graph to CaDiCaL, which is told only of the nodes that the questions depend on.

#pragma once

#include <memory>
#include <span>

#include "languages/booleanfu/proof/miter.hpp"

namespace bitloom::booleanfu {

class Solver {
public:
    enum class Answer { no, yes, unknown };

    enum class Use { quick_questions, one_search };

    // The graph may grow between questions.
    Solver(const Graph& graph, Use use, Meter& meter);
    ~Solver();

    // One of many quick questions: it is given up after this many conflicts.
    Answer can_differ(Literal left, Literal right, int conflicts);
    // The last question, for which only the meter limits the search.
    bool can_any_hold(std::span<const Literal> literals);

    // The input that shows the last answer to be yes.
    Assignment witness();

private:
    class Backend;

    int encode(Literal root);
    void define(std::uint32_t node);
    int variable(Literal literal) const;

    const Graph& graph_;
    Meter& meter_;
    std::unique_ptr<Backend> backend_;
    MeteredVector<int> variables_;  // by node; 0 until it is encoded
    int variable_count_ = 0;
    Lease lease_;
};

}  // namespace bitloom::booleanfu
