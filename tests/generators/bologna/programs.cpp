#include "generators/bologna/programs.hpp"

#include <fmt/core.h>

#include <cstdlib>

namespace bitloom::test {

std::string walk(int distance) { return std::string().append(std::abs(distance), distance < 0 ? '<' : '>'); }
std::string add(int amount) { return std::string().append(std::abs(amount), amount < 0 ? '-' : '+'); }
std::string near(int offset, const std::string& code) { return walk(offset) + code + walk(-offset); }

namespace {

class TapeWriter {
public:
    TapeWriter(Dice& dice, bool bologna) : dice_(dice), bologna_(bologna), tame_(dice.one_in(2)) {}

    std::string stretch(int depth) {
        std::string text;
        for (int count = dice_.between(1, depth == 0 ? 14 : 5); count > 0; --count) {
            text += bologna_ && dice_.one_in(3) ? bologna_piece(depth) : piece(depth);
        }
        return text;
    }

private:
    std::string change() { return std::string(dice_.between(1, 5), dice_.any_of({'+', '+', '-'})); }

    // Code that ends on the cell where it began.
    std::string balanced(int depth) {
        std::string text;
        for (int count = dice_.between(1, 3); count > 0; --count) {
            const int distance = dice_.any_of({-3, -2, -1, 1, 1, 2, 3, 4});
            auto inner =
                dice_.any_of<std::string>({change(), change(), "[-]", "[-]" + change(), "[->+>+<<]>>[-<<+>>]<<"});
            if (depth < 3 && dice_.one_in(3)) inner = counted(depth + 1);
            if (bologna_ && dice_.one_in(3)) inner = dice_.any_of({"+", "-", "*", "_+"}) + operand();
            if (dice_.one_in(25)) inner += ".";
            text += walk(distance) + inner + walk(-distance);
        }
        return text;
    }

    std::string counted(int depth) {
        const std::string step = dice_.any_of({"-", "-", "-", "-", "+", "---", "--", "[-]"});
        return dice_.one_in(2) ? "[" + step + balanced(depth) + "]" : "[" + balanced(depth) + step + "]";
    }

    std::string piece(int depth) {
        switch (dice_.between(0, 11)) {
            case 0:
            case 1: return change();
            case 2: return walk(dice_.one_in(20) ? dice_.between(-90, 90) : dice_.between(-3, 3));
            case 3: return dice_.any_of({".", ",", ",", "..", "[-]"});
            case 4: return ">," + counted(depth);
            case 5: return counted(depth);
            case 6: return "[" + walk(dice_.any_of({1, -1, 1, -1, 2, -2, 3, -3, 4, -4, 9, -9, 17, 70})) + "]";
            case 7:
                return dice_.any_of({"+>+>+>+>+>+>+<<<", "[>+>]", "[-<]", "[[->+<]>-]", "[[->+<]+>-]", "[[-<+>]+<-]"});
            case 8: return depth < 3 ? "[" + stretch(depth + 1) + "[-]]" : "";
            case 9: return depth < 3 ? ",[" + stretch(depth + 1) + "[-],]" : "";
            default: return depth < 3 && !tame_ ? "[" + stretch(depth + 1) + "-]" : balanced(depth);
        }
    }

    std::string operand() {
        return dice_.any_of<std::string>(
            {"#", "#" + std::to_string(dice_.between(0, 5)), "#29999", "0", "1", "2", "3", "7", "200"});
    }

    std::string bologna_piece(int depth) {
        const auto body = [&] { return dice_.one_in(2) || depth >= 3 ? balanced(depth) : stretch(depth + 1); };
        switch (dice_.between(0, 9)) {
            case 0: return dice_.any_of({"+", "-", "*", "."}) + operand() + " ";
            case 1: return tame_ ? "/3 " : dice_.any_of({"/", "<", ">", ":"}) + operand() + " ";
            case 2: return dice_.any_of({":0 ", ":2 ", ":5 ", ":29997 ", "_", " #1.", " #.", "<40000 ", ">29999 "});
            case 3: return "?(" + operand() + dice_.any_of({"<", ">", "=", "!"}) + operand() + "){" + body() + "} ";
            case 4: return "{:1 " + body() + dice_.any_of({":1}", ":0}", "}"}) + operand() + " ";
            case 5: return dice_.one_in(20) ? "~" : "{" + change() + "}" + operand() + " ";
            default: return "{" + body() + "}" + operand() + " ";
        }
    }

    Dice& dice_;
    bool bologna_;
    bool tame_;  // fewer faults and endless loops
};

}  // namespace

LoadOptions random_brainfuck_options(Dice& dice) {
    LoadOptions options{.language = "brainfuck",
                        .options = {{"hash", ""},
                                    {"cell-bits", dice.any_of({"8", "8", "8", "16", "32", "64"})},
                                    {"eof", dice.any_of({"0", "0", "-1", "unchanged"})}}};
    if (dice.one_in(4)) {
        options.options["tape-size"] = dice.any_of({"30000", "1", "7", "20", "40", "100", "100", "1000000"});
        options.options["tape-edge"] = dice.any_of({"wrap", "fault"});
    }
    return options;
}

std::string show_cells(int left, int right) {
    constexpr int shown = 6;
    std::string text = "#" + walk(-left);
    for (int at = -left; at < right; at += shown) text += "#" + walk(shown);
    return text;
}

Trial in_either_dialect(const std::string& code, int width, std::string input, Dice& dice) {
    if (!dice.one_in(4)) {
        LoadOptions options = random_brainfuck_options(dice);
        // On most short tapes it would never get as far as its loop.
        if (options.options.contains("tape-size") && !dice.one_in(4))
            options.options["tape-size"] = std::to_string(2 * width + dice.between(-2, 8) * width / 8 + 1);
        if (!dice.one_in(8)) options.options["eof"] = "0";
        return {walk(dice.any_of({width, width, width, 0})) + code + show_cells(width, width), options,
                std::move(input)};
    }
    const int start =
        dice.any_of({width, width, 29'999 - width, 0, dice.between(0, width), 29'999 - dice.between(0, width)});
    return {fmt::format("{}{} {} +100 <{} {{.>}}{}", dice.any_of({":", ">", ">"}), start, code, width, 2 * width),
            {.language = "bologna", .options = {{"read", "byte"}, {"eof", "0"}}},
            std::move(input)};
}

Trial random_brainfuck(Dice& dice) {
    const std::string start = walk(dice.any_of({0, 0, 12})) + dice.any_of({"", "", "+++"});
    return {start + TapeWriter(dice, false).stretch(0) + show_cells(8, 16), random_brainfuck_options(dice),
            dice.bytes(30)};
}

Trial random_bologna(Dice& dice) {
    Trial program{dice.any_of({"", "", ":3 ", ":29995 ", ",>#"}) + (" " + TapeWriter(dice, true).stretch(0)) +
                      " +100 <8 {.>}16 :0 {.>}12 :29990 {.>}10",
                  {.language = "bologna", .options = {{"eof", dice.any_of({"0", "-1", "unchanged"})}}},
                  dice.bytes(30)};
    if (dice.one_in(2)) program.options.options["unsigned"] = "";
    if (dice.one_in(5)) {
        program.input = dice.any_of({"3 -2 +7 300 1 1 5", "1 2 x", "4 -"});
    } else {
        program.options.options["read"] = "byte";
    }
    return program;
}

}  // namespace bitloom::test
