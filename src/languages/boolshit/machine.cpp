#include "languages/boolshit/machine.hpp"

#include <fmt/core.h>

#include "languages/boolshit/view.hpp"
#include "source/text.hpp"

namespace bitloom::boolshit {
namespace {

std::uint64_t cell_named(std::string_view name) {
    const auto cell = parse_integer(name);
    if (cell && *cell >= 0) return static_cast<std::uint64_t>(*cell);
    misuse(fmt::format("there is no cell `{}`", printable(name)), "give a cell's number, or `pointer`");
}

}  // namespace

PlainMachine::PlainMachine(const Code& code, Meter& meter) : code_(code), tape_(meter), loops_(meter) {
    tape_.extend(1);
}

std::optional<Span> PlainMachine::next() const {
    return next_ < code_.size() ? std::optional(code_[next_].span()) : std::nullopt;
}

void PlainMachine::step() {
    const Command& command = code_[next_];
    switch (command.op) {
        case Op::left:
            if (pointer_ == 0) throw falling_off(command);
            --pointer_;
            break;
        case Op::right:
            tape_.extend(pointer_ + 2);
            ++pointer_;
            break;
        case Op::flip: tape_.flip(pointer_); break;
        case Op::open:
            if (tape_[pointer_]) {
                loops_.push_back(next_);
            } else {
                next_ = command.partner;
            }
            break;
        case Op::close:
            if (tape_[pointer_]) {
                next_ = command.partner;
            } else {
                loops_.pop_back();
            }
            break;
    }
    ++next_;
    ++steps_;
}

void PlainMachine::run_counted(Tally& tally, std::uint64_t most) {
    count_steps(*this, tally, most, [this] { return pointer_; });
}

std::vector<Span> PlainMachine::backtrace(std::size_t most) const {
    std::vector<Span> spans;
    for (auto loop = loops_.rbegin(); loop != loops_.rend() && spans.size() < most; ++loop) {
        spans.push_back(code_[*loop].span());
    }
    return spans;
}

StateView PlainMachine::describe(std::size_t most) const {
    return view({.cell = [this](std::uint64_t index) { return tape_[index]; }, .size = tape_.size(), .focus = pointer_},
                most);
}

std::optional<TapeView> PlainMachine::view_tape() const {
    const auto pointer = static_cast<std::int64_t>(pointer_);
    const auto cell = [this](std::int64_t index) {
        const auto at = static_cast<std::uint64_t>(index);
        return Item{.label = std::to_string(at), .value = tape_[at] ? "1" : "0", .current = at == pointer_};
    };
    return TapeView{0, std::nullopt, pointer, cell};
}

std::string PlainMachine::inspect(std::string_view name) const {
    if (name == "pointer") return std::to_string(pointer_);
    return tape_[cell_named(name)] ? "1" : "0";
}

void PlainMachine::assign(std::string_view name, std::string_view value) {
    if (name == "pointer") {
        const std::uint64_t cell = cell_named(value);
        tape_.extend(cell + 1);
        pointer_ = cell;
        return;
    }
    const std::uint64_t cell = cell_named(name);
    const bool bit = bit_to_assign(value);
    tape_.extend(cell + 1);
    if (tape_[cell] != bit) tape_.flip(cell);
}

}  // namespace bitloom::boolshit
