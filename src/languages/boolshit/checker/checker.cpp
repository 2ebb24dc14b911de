#include "languages/boolshit/checker/checker.hpp"

#include <utility>

namespace bitloom::boolshit {

Replay::Replay(const Code& code, Meter& meter) : code(code), meter(meter), cells(meter) { cells.grow(1); }

bool Replay::run_to(std::uint64_t step) {
    for (; steps < step; ++steps) {
        meter.spend();
        if (command == code.size()) return false;
        const Command& next = code[command];
        switch (next.op) {
            case Op::left:
                if (pointer == 0) return false;
                --pointer;
                break;
            case Op::right:
                if (pointer + 1 == length) {
                    cells.grow(length + 1);
                    ++length;
                }
                ++pointer;
                break;
            case Op::flip: cells[pointer] ^= 1U; break;
            case Op::open:
                if (cells[pointer] == 0) command = next.partner;
                break;
            case Op::close:
                if (cells[pointer] != 0) command = next.partner;
                break;
        }
        ++command;
    }
    return true;
}

Fate blank_after(Bits settled, Meter& meter) {
    Fate fate{std::move(settled), Fate::Sequel::repeats, Bits(meter)};
    fate.repeat.push_back(false);
    return fate;
}

std::optional<Fate> confirm(const Ending& /*proof*/, const Replay& start) {
    Meter& meter = start.meter;
    if (start.command == start.code.size()) return blank_after(slice(start, 0, start.length, meter), meter);
    if (start.pointer > 0 || start.code[start.command].op != Op::left) return std::nullopt;
    return Fate{Bits(meter), Fate::Sequel::unknown, Bits(meter), start.command};
}

std::optional<Fate> Checker::check(const Proof& proof) {
    return std::visit(
        [&](const auto& particular) -> std::optional<Fate> {
            if (!replay_ || replay_->steps > particular.step) replay_.emplace(code_, meter_);
            if (!replay_->run_to(particular.step)) return std::nullopt;
            return confirm(particular, *replay_);
        },
        proof);
}

}  // namespace bitloom::boolshit
