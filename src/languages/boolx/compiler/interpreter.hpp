// Runs what is not compiled, and writes the profile as it goes. It is the plain machine again, but on the heap that
// compiled code uses, so that control can pass between them at no cost, inside calls too. The plain machine keeps its
// own simpler data, which makes it a check on both.

#pragma once

#include <optional>
#include <unordered_map>

#include "engines/tiering.hpp"
#include "languages/boolx/compiler/lower.hpp"

namespace bitloom::boolx {

// Between its runs the pointer register is on the current cell, and the label cursor is in the heap.
class Interpreter {
public:
    Interpreter(const Code& code, Runtime& runtime, const Tuning& tuning);

    // Runs to a label with no condition open. It first leaves the one that it has stopped at, unless it is moved.
    std::optional<engines::Guest::Arrival> run();

    Place place() const { return place_; }
    void move_to(Place place) {
        place_ = place;
        at_label_ = false;
    }
    // Opens the frame for the `@` at this place.
    void call_from(Place place);
    // Notes the situation after a return.
    void see_return(std::uint32_t call);
    Situation situation() const;

    CompiledHeap heap;
    Profile profile;
    MeteredVector<Place> continuations;  // by CallRecord::continuation: the `@`

private:
    Cell& current() const { return *ir::pointer_to<Cell>(heap.pointer); }
    Place move(Place place, Op op);
    Place select_label(Place place, Op op);
    void work_on_cell(Place place, Op op);
    void move_cursor(Cell& cell, std::uint64_t to);
    std::optional<Place> leave();
    engines::Guest::Arrival arrive(std::int64_t work);

    const Code& code_;
    Place place_{};
    bool at_label_ = false;
    bool met_long_value_ = false;  // since the last label
    std::unordered_map<std::uint64_t, std::uint64_t, std::hash<std::uint64_t>, std::equal_to<>,
                       Metered<std::pair<const std::uint64_t, std::uint64_t>>>
        own_continuations_;  // by place
};

}  // namespace bitloom::boolx
