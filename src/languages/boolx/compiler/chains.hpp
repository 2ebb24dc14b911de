// Lowers a chain to operations on its cell's word.

#pragma once

#include "languages/boolx/compiler/cells.hpp"

namespace bitloom::boolx {

// How a chain has ended.
struct ChainEnd {
    const Chain* chain = nullptr;
    ir::Value differences;  // the tested bits that are not as in the pattern
    ir::Value ending;       // numbers the endings, perhaps with gaps

    ir::Test takes(std::size_t exit) const;
};

ChainEnd lower_chain(const Node& node, const Graph& graph, ir::Builder& builder, Cells& cells, SideExits& exits);

}  // namespace bitloom::boolx
