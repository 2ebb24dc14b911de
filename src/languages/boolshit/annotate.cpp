#include "languages/boolshit/annotate.hpp"

#include "source/pointer_hints.hpp"

namespace bitloom::boolshit {
namespace {

PointerMove pointer_move(const Command& command) {
    switch (command.op) {
        case Op::left: return {command.span(), PointerMove::Kind::by, -1};
        case Op::right: return {command.span(), PointerMove::Kind::by, 1};
        case Op::open: return {command.span(), PointerMove::Kind::open_while};
        case Op::close: return {command.span(), PointerMove::Kind::close};
        default: return {command.span()};
    }
}

}  // namespace

Outline outline_of(const Code& code) {
    Outline outline;
    for (const Command& command : code) {
        outline.commands.push_back(command.span());
        if (command.op != Op::open) continue;
        const Span loop{command.offset, code[command.partner].span().end() - command.offset};
        outline.sections.push_back({Section::Kind::loop, loop, "loop"});
    }
    return outline;
}

Annotations annotations_of(const Source& source, const Code& code) {
    std::vector<PointerMove> moves;
    moves.reserve(code.size());
    for (const Command& command : code) moves.push_back(pointer_move(command));
    return {.hints = pointer_hints(source, moves, {.first = 0})};
}

std::string explanation_of(Op op) {
    switch (op) {
        case Op::left: return "It moves left. On cell 0 that is a fault.";
        case Op::right: return "It moves right.";
        case Op::flip: return "It flips the cell.";
        case Op::open: return "It starts a loop, which is skipped if the cell is 0.";
        default: return "It ends a loop, which runs again if the cell is 1.";
    }
}

}  // namespace bitloom::boolshit
