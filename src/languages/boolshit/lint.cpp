#include "languages/boolshit/lint.hpp"

#include "languages/boolshit/explain.hpp"

namespace bitloom::boolshit {
namespace {

void warn_of_dead_loops(const Code& code, Warnings& warnings, Meter& meter) {
    bool blank = true;
    for (std::size_t index = 0; index < code.size(); ++index) {
        meter.spend();
        const Command& command = code[index];
        if (command.op == Op::flip) blank = false;
        if (command.op != Op::open || !(blank || code[index - 1].op == Op::close)) continue;
        warnings.add(command.span(), "this loop never runs",
                     blank ? "every cell is 0 until the first `~`" : "the loop before it ends only on a 0");
        index = command.partner;
    }
}

// The search is bounded by rounds rather than by time, so that a file always gets the same warnings.
void warn_of_fate(const Code& code, Warnings& warnings, Meter& meter) {
    constexpr int rounds = 11;
    const Bits empty_input(meter);
    Search search(code, meter, Engine::fastest);
    for (int round = 0; !search.deepen(empty_input); ++round) {
        if (round == rounds) return;
    }
    const Fate& fate = search.best()->fate;
    if (fate.fault) {
        warnings.add(code[*fate.fault].span(), "this `<` moves left of cell 0, whatever the input");
    } else if (const Reading reading = read_fate(fate, empty_input, meter); reading.kind == Reading::Kind::never) {
        warnings.add(std::nullopt, "the program answers no input: " + reason_for_never(fate, reading));
    }
}

}  // namespace

void lint_code(const Code& code, Warnings& warnings, Meter& meter) {
    warn_of_dead_loops(code, warnings, meter);
    warn_of_fate(code, warnings, meter);
}

}  // namespace bitloom::boolshit
