#include "generators/bologna/wanderers.hpp"

#include <fmt/core.h>

#include "generators/bologna/programs.hpp"

namespace bitloom::test {
namespace {

// A byte that is seldom 0, and often close to it.
char seldom_zero(int rarity, Dice& dice) {
    return static_cast<char>(dice.one_in(rarity) ? 0 : dice.any_of({1, 1, 1, 2, 2, 3, 5, 255, 128, 77}));
}

class FieldWriter {
public:
    FieldWriter(Dice& dice, int stride) : dice_(dice), stride_(stride) {}

    std::string pieces(int depth) {
        std::string text;
        for (int count = dice_.between(2, depth == 0 ? 6 : 3); count > 0; --count) text += piece(depth);
        return text;
    }

private:
    int offset() { return dice_.between(-2, 2) * stride_ + (dice_.one_in(2) ? dice_.between(-1, 1) : 0); }

    std::string change() {
        const std::string what = dice_.any_of({"+", "-", "[-]+", "[-]", "+", ","});
        const int to = offset();
        return dice_.one_in(5) && to != 0 ? "[-" + near(to, "+") + "]" : what;
    }

    std::string change_nearby() {
        const int at = offset();
        return near(at, change());
    }

    // Each goes the other way from the one before, and starts by stepping off the 0 that ended that.
    std::string sweep(const std::string& work) {
        way_ = -way_;
        const std::string step = walk(way_ * stride_ * dice_.any_of({1, 1, 1, 1, 1, 2}));
        return step + "[" + work + step + "]";
    }

    std::string piece(int depth) {
        switch (dice_.between(0, depth < 2 ? 13 : 9)) {
            case 0:
            case 1:
            case 2: return sweep("");
            case 3:
            case 4: {
                const int lane = dice_.between(-1, 1);
                const std::string there = sweep("");
                return near(lane, there + sweep(""));
            }
            case 5: return sweep(change_nearby());
            case 6:
            case 7: return change_nearby();
            case 8: return walk(dice_.between(-3, 3) * stride_) + ".";
            case 9: return "[" + change_nearby() + "[-]" + walk(way_ * stride_) + "[-]]";
            case 10: return "[" + pieces(depth + 1) + "[-]]+";
            case 11: return ",[" + pieces(depth + 1) + ",]";
            case 12: return sweep("[" + change_nearby() + "[-]]+");
            default: return near(dice_.any_of({200, -200, 1100, -1100}) * stride_, "+[.[-]" + walk(stride_) + "]");
        }
    }

    Dice& dice_;
    int stride_;
    int way_ = 1;
};

class ForWriter {
public:
    ForWriter(Dice& dice, int base) : dice_(dice), base_(base) {}

    std::string pieces(int depth) {
        std::string text;
        for (int count = dice_.between(1, 3); count > 0; --count) {
            const int at = dice_.one_in(30) ? dice_.any_of({600, -600, 29'990}) : dice_.between(-1, 2);
            const std::string there = fmt::format("{}{} ", at < 0 ? '<' : '>', std::abs(at));
            text += there + piece(depth) + fmt::format(" {}{} ", at < 0 ? '>' : '<', std::abs(at));
        }
        return text;
    }

private:
    std::string cell() { return dice_.one_in(3) ? "#" : fmt::format("#{}", base_ + dice_.between(0, 3)); }
    std::string number() { return std::to_string(dice_.any_of({1, 2, 3, 1, 2, 0, 7, 127, 128, 255, 256})); }
    std::string operand() { return dice_.one_in(2) ? cell() : number(); }

    // A division by 0, unless an edge or a long scan takes the pointer elsewhere.
    std::string likely_fault() { return dice_.any_of({"_ <4 + >4 /#", "_ >6 + <6 /#", "_+ >2 _ >+ <3 [>] >/# <2"}); }

    std::string piece(int depth) {
        const int kind = dice_.between(0, depth < 3 ? 16 : 6);
        const std::string body = kind > 6 ? pieces(depth + 1) : "";
        switch (kind) {
            case 0:
            case 1: return dice_.any_of({"+", "-"}) + number();
            case 2:
            case 3: {
                const std::string command = dice_.any_of({"+", "-", "*", "_+"});
                return command + operand();
            }
            case 4: return dice_.one_in(3) ? "/" + operand() : dice_.any_of({"/2", "/3", "/128", "_"});
            case 5: return dice_.any_of({"[->+<]", "[-<+2>]", "_", "[->+<[->+2<[-]]]"});
            case 6: return dice_.one_in(3) ? dice_.any_of({".", ".#", "[>]", "?(#=77){~}", ">", "{>}2", ","}) : "+";
            case 7:
            case 8:
            case 9: {
                const std::string left = cell();
                const char relation = dice_.any_of({'<', '>', '=', '!'});
                return fmt::format("?({}{}{}){{{}}}", left, relation, operand(), body);
            }
            case 10:
            case 11: return fmt::format("{{{}}}{}", body, dice_.any_of({2, 3, 1, 0, 5, depth == 0 ? 300 : 4}));
            case 12: return "{" + body + "}" + cell();
            case 13: return "[" + body + "_]";
            case 14: return "[>3 " + body + "<3 " + dice_.any_of({"-", "/2", "*2"}) + "]";
            case 15: return "?(#=2){" + likely_fault() + "}";
            default: return fmt::format("{{{}:{} }}2", body, base_ + dice_.between(0, 2));
        }
    }

    Dice& dice_;
    int base_;
};

}  // namespace

Trial random_fields(Dice& dice) {
    const int stride = dice.any_of({1, 2, 3, 2, 5});
    const int cells = stride * dice.between(6, 24);
    std::string field;
    std::string input;
    for (int i = 0; i < cells; ++i) {
        field += ",>";
        input += seldom_zero(60, dice);
    }
    for (int count = dice.between(10, 60); count > 0; --count) input += seldom_zero(12, dice);
    const std::string round = FieldWriter(dice, stride).pieces(0);
    return in_either_dialect(field + "+[" + round + ",],[" + round + ",]", 150, input, dice);
}

Trial random_for_loops(Dice& dice) {
    const int base = dice.any_of({2, 2, 700, 0, 29'994});
    const auto start = dice.any_of<std::string>({fmt::format(":{} ", base), "", "_># "});
    std::string input;
    for (int count = 0; count < 40; ++count) input += seldom_zero(10, dice);
    const std::string round = ForWriter(dice, base).pieces(0);
    Trial trial{fmt::format(":{0} {{{1},>,< {2} .>.< }}{3} :{0} {{.>}}6", base, start, round, dice.between(2, 20)),
                {.language = "bologna", .options = {{"read", "byte"}}},
                input};
    if (dice.one_in(2)) trial.options.options["unsigned"] = "";
    return trial;
}

}  // namespace bitloom::test
