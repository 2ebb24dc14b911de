// Side exits from compiled BoolX.

#pragma once

#include <vector>

#include "ir/builder.hpp"
#include "languages/boolx/graph/graph.hpp"

namespace bitloom::boolx {

struct SideExit {
    enum class Cause : std::uint8_t {
        unexplored,  // or a label has been reached in another situation than before, or a command faults
        irregular,   // the command has met what it has not met before
        jump,        // to the label that the cursor is on
        foreign_return,
    };

    State state;
    Cause cause;
};

// The function leaves with an index into the list.
class SideExits {
public:
    explicit SideExits(ir::Builder& builder) : builder_(builder) {}

    void take(const State& state, SideExit::Cause cause) {
        builder_.leave(list.size());
        list.push_back({state, cause});
    }
    void take_if(const ir::Test& test, const State& state, SideExit::Cause cause) {
        builder_.rarely(test, [&] { take(state, cause); });
    }

    std::vector<SideExit> list;

private:
    ir::Builder& builder_;
};

}  // namespace bitloom::boolx
