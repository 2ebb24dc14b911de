// Takes the interpreter's state into a graph's code, and out again.

#pragma once

#include <map>

#include "languages/boolx/compiler/interpreter.hpp"

namespace bitloom::boolx {

// What outlasts units, besides the profile.
struct History {
    // By label: what has held of the cells whenever code for it was compiled, or could not be entered.
    std::map<std::uint32_t, Facts> entrances;
    // By unit: how often it has been entered lately.
    std::vector<std::uint64_t> entries{0};

    // The interpreter is at this label.
    void see_entrance(std::uint32_t label, Interpreter& interpreter);
};

class GraphUnit final : public engines::Unit {
public:
    GraphUnit(const Code& code, Interpreter& interpreter, History& history, const Graph& graph,
              const MeteredVector<Facts>& facts, Lowered& lowered);

    Run run(engines::Site site, engines::Executable& executable) override;

private:
    // What the code counts on at an entry.
    struct Entrance {
        std::uint32_t label;
        std::int64_t number;
        State state;
        std::int32_t cells;
        std::int32_t leftmost;
        std::int32_t rightmost;
        bool short_in_cache;
        std::vector<std::pair<std::int32_t, Fact>> facts{};  // by slot
    };

    bool enter(const Entrance& entrance);
    void open_frames(const State& state);
    void leave(const SideExit& exit);

    const Code& code_;
    Interpreter& interpreter_;
    CompiledHeap& heap_;
    History& history_;
    std::size_t number_;
    std::vector<Entrance> entrances_;  // in the order of their labels
    std::vector<InlinedCall> calls_;
    std::vector<SideExit> exits_;
    std::deque<BulkPlan> plans_;
    Lease lease_;
};

}  // namespace bitloom::boolx
