#include "generators/bologna/shapes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "generators/bologna/programs.hpp"

namespace bitloom::test {
namespace {

// Changes a command or two, in two cases of five. The brackets stay.
std::string damaged(std::string code, Dice& dice) {
    for (int count = dice.any_of({0, 0, 0, 1, 2}); count > 0; --count) {
        const auto at = static_cast<std::size_t>(dice.between(0, static_cast<int>(code.size()) - 1));
        const bool keeps = code[at] == '[' || code[at] == ']' || dice.one_in(2);
        code.replace(at, keeps ? 0 : 1, dice.any_of({"+", "-", "+", "-", "", "<", ">", "[-]", ">+<", "<->"}));
    }
    return code;
}

// Pairs of small numbers, with now and then a 0.
std::string operands(Dice& dice) {
    std::string input;
    for (int count = dice.between(6, 14); count > 0; --count) {
        input += {'\1', static_cast<char>(dice.between(0, dice.one_in(16) ? 255 : dice.any_of({5, 16, 40}))),
                  static_cast<char>(dice.between(dice.one_in(8) ? 0 : 1, dice.any_of({2, 9, 9, 30})))};
    }
    return input + '\0';
}

// Runs the code on each pair, read into cells 0 and `second`, and prints and clears the results.
std::string for_each_pair(const std::string& code, int second, std::initializer_list<int> results) {
    std::string text = ",[," + near(second, ",") + code;
    for (const int cell : results) text += near(cell, ".[-]");
    return text + ".,]";
}

// Fills records of `stride` cells from the pointer on, and comes back. The first cell of each is not 0.
std::string records(int count, int stride, Dice& dice, int largest = 3) {
    const int cells = std::abs(stride);
    std::vector<int> highest(cells);
    for (int& each : highest) each = dice.any_of({0, 0, 1, largest});
    std::string text;
    for (int cell = 0; cell < count * cells; ++cell) {
        text += add(cell % cells == 0 ? 1 + dice.between(0, highest[0]) : dice.between(0, highest[cell % cells])) +
                walk(stride > 0 ? 1 : -1);
    }
    return text + walk(-count * stride);
}

int random_stride(Dice& dice, int least = 1) {
    return std::max(least, dice.any_of({1, 1, 2, 2, 2, 3, 3, 4, 5, 9})) * dice.any_of({1, -1});
}

}  // namespace

// Each variable has two cells on either side, for the conditions that move the pointer.
Assembler::Assembler(Dice& dice, Style style) : dice_(dice), style_(style) {
    const int spacing = dice.between(5, 6);
    for (int i = 0; i < variables; ++i) {
        offsets_[i] = spacing * i;
        std::swap(offsets_[i], offsets_[dice.between(0, i)]);
    }
}

std::string Assembler::at(int variable, const std::string& code) const { return near(offset_of(variable), code); }

std::string Assembler::loop(int variable, const std::string& body) const {
    return at(variable, "[" + near(-offset_of(variable), body) + "]");
}

std::string Assembler::counted(int variable, const std::string& body) {
    return loop(variable, both(at(variable, "-"), body));
}

std::string Assembler::move(int from, std::initializer_list<int> to) {
    std::string body;
    for (const int variable : to) body += at(variable, "+");
    return counted(from, body);
}

std::string Assembler::copy(int from, int to, int scratch) {
    const std::string out = move(from, {to, scratch});
    return out + move(scratch, {from});
}

std::string Assembler::branch(int variable, const std::string& if_set, const std::string& if_zero, int scratch) {
    const Style style = style_ == Style::mixed ? static_cast<Style>(dice_.between(0, 3)) : style_;
    const int flag = scratch + 1;
    const int set = scratch + 2;
    if (style == Style::copy) {
        const std::string test =
            copy(variable, scratch, flag) + at(flag, "+") + loop(scratch, at(scratch, "[-]") + if_set + at(flag, "-"));
        return test + counted(flag, if_zero);
    }
    if (style == Style::move) {
        std::string text = at(flag, "+") + loop(variable, at(flag, "-") + at(set, "+") + move(variable, {scratch}));
        text += move(scratch, {variable});
        text += counted(set, if_set);
        return text + counted(flag, if_zero);
    }
    const int way = style == Style::shift ? 1 : -1;
    const auto from_here = [&](const std::string& code) { return near(-offset_of(variable), code); };
    return at(variable, near(way, "+") + "[" + from_here(if_set) + walk(way) + "-]" + walk(way) + "[" + walk(-way) +
                            from_here(if_zero) + walk(way) + "-" + walk(way) + "]" + walk(-2 * way));
}

std::string Assembler::divide() {
    const std::string step = both(at(y, "-"), at(extra, "+"));
    const std::string reset = both(at(result, "+"), move(extra, {y}));
    return counted(x, step + branch(y, "", reset, 4));
}

// Each round takes y from x, and puts it back if that did not fit.
std::string Assembler::divide_by_subtracting() {
    constexpr int going = 7;
    constexpr int left = 8;
    constexpr int taken = 9;
    constexpr int missing = 10;
    std::string round = copy(y, left, 4);
    round += counted(left, branch(x, at(x, "-") + at(taken, "+"), at(missing, "[-]+"), 4));
    const std::string undo = move(taken, {x}) + at(going, "-");
    round += branch(missing, undo, at(taken, "[-]") + at(result, "+"), 11) + at(missing, "[-]");
    return at(going, "+") + loop(going, round);
}

std::string Assembler::subtract() { return counted(x, branch(y, at(y, "-"), at(result, "+"), 4)); }

std::string Assembler::minimum() {
    return loop(x, at(x, "-") + branch(y, at(y, "-") + at(result, "+"), dice_.one_in(2) ? at(x, "[-]") : "", 4));
}

std::string Assembler::less() { return counted(x, branch(y, at(y, "-"), at(result, "[-]+"), 4)); }

std::string Assembler::halve() {
    return counted(x, branch(extra, at(extra, "-") + at(result, "+"), at(extra, "+"), 4));
}

std::string Assembler::multiply() { return counted(x, copy(y, result, 4)); }

std::string Assembler::triangle() { return loop(x, copy(x, result, 4) + at(x, "-")); }

Trial random_counting(Dice& dice) {
    Assembler assembler(dice, static_cast<Assembler::Style>(dice.between(0, 4)));
    const auto job = dice.any_of({&Assembler::subtract, &Assembler::divide, &Assembler::divide,
                                  &Assembler::divide_by_subtracting, &Assembler::minimum, &Assembler::less,
                                  &Assembler::halve, &Assembler::multiply, &Assembler::triangle});
    std::string code = damaged((assembler.*job)(), dice);
    // Scratch that is not 0, from the start or from some pair on.
    const std::string dirt = assembler.at(dice.between(3, 6), near(dice.between(-2, 2), "+"));
    if (dice.one_in(8)) code = dirt + code;
    const auto offset = [&](int variable) { return assembler.offset_of(variable); };
    return in_either_dialect(
        (dice.one_in(8) ? dirt : "") +
            for_each_pair(code, offset(Assembler::y),
                          {offset(Assembler::result), offset(Assembler::extra), offset(Assembler::y)}),
        100, operands(dice), dice);
}

Trial random_counting_queries(Dice& dice) {
    const auto relation = [&] { return dice.any_of({"=", "<", ">", "!"}); };
    const auto body = dice.any_of<std::string>({
        ":2+ ?(#2=#1){_:3+} :0",
        fmt::format("?(#1{}0){{:1-:2+}} :0", relation()),
        fmt::format(":2+ ?(#{}{}){{_:3+}} :0", relation(), dice.between(0, 9)),
        fmt::format("?(#0{}#1){{:2+3 :0}} :3-#1 :0", relation()),
        fmt::format(">+{} ?(#{}{}){{>+#1 <}}<", dice.between(1, 4), relation(), dice.between(0, 130)),
    });
    const auto loop =
        dice.any_of<std::string>({"[-" + body + "]", "{" + body + "}#",
                                  "{" + body + "}" + std::to_string(dice.any_of({7, 7, 40, 200, 255, 700})),
                                  "[?(#0>#1){-#1 :2+:0} -" + body + "]"});
    Trial trial{for_each_pair(loop + " ", 1, {1, 2, 3}) + " {.>}5",
                {.language = "bologna", .options = {{"read", "byte"}}},
                operands(dice)};
    if (dice.one_in(2)) trial.options.options["unsigned"] = "";
    return trial;
}

Trial random_ladder(Dice& dice) {
    const std::string count = dice.any_of({"-", "-", "-", "+"});
    const auto step = [&] { return count + near(dice.any_of({1, 1, -2, 3}), add(dice.between(-2, 2))); };
    const std::array<std::string, 2> steps{step(), step()};
    const int period = dice.between(1, 2);
    std::string code = dice.any_of({"", "[->+<]", "[[-]>>+<<]", "[->---------<[->+<]]", "[>]", "[.[-]]"});
    for (int depth = dice.between(3, 12); depth > 0; --depth) code = fmt::format("[{}{}]", steps[depth % period], code);
    return in_either_dialect(
        for_each_pair((count == "+" ? "[->>>>-<<<<]>>>>[-<<<<+>>>>]<<<<" : "") + damaged(code, dice), 1, {1, -2, 3}),
        12, operands(dice), dice);
}

Trial random_sweep(Dice& dice) {
    const int stride = random_stride(dice);
    const int count = dice.one_in(5) ? dice.between(2, 30) : dice.between(30, 90);
    const auto lane = [&] { return dice.between(-2, 2) + stride * dice.any_of({0, 0, -1, 1}); };
    std::string body;
    for (int parts = dice.between(0, 2); parts > 0; --parts) {
        const int from = lane();
        const int to = dice.one_in(2) ? from - stride : lane();
        body += dice.any_of<std::string>(
            {near(from, add(dice.between(-2, 2))), near(from, "[-]"),
             near(from, from == to ? "[-]+" : "[-" + near(to - from, dice.any_of({"+", "+", "-", "++"})) + "]")});
    }
    // A search for a marker, or for 0.
    const int marker = dice.any_of({0, 0, -1, 5});
    const std::string code = add(-marker) + "[" + add(marker) + body + walk(stride) + add(-marker) + "]";
    const std::string pass = near(count * stride, "[-]" + add(marker)) + damaged(code, dice) + walk(-count * stride);
    const int width = (count + 2) * std::abs(stride);
    return in_either_dialect(records(count, stride, dice) + (dice.one_in(4) ? pass : ",[[-]+" + pass + ",]"), width,
                             {"\1\1\1\1\0", 5}, dice);
}

Trial random_travelling_counter(Dice& dice) {
    const int stride = random_stride(dice, 2);
    const std::string carry = "[-" + near(stride, "+") + "]";
    const auto cargo = dice.any_of<std::string>({"", near(1, carry), near(-stride, carry)});
    const std::string trail = dice.any_of({"", "+"});
    const auto out = dice.any_of<std::string>(
        {"[-" + carry + cargo + trail + walk(stride) + "]", "[" + carry + cargo + trail + walk(stride) + "-]",
         "[" + near(stride, "[-]") + "-" + carry + cargo + trail + walk(stride) + "]"});
    const std::string back = trail.empty() ? ""
                                           : walk(-stride) + "[-" + near(stride + 1, "[-" + near(-stride, "+") + "]") +
                                                 walk(-stride) + "]" + walk(stride);
    const std::string litter = dice.one_in(3) ? near(stride * dice.between(1, 30) + dice.between(0, 1), "+") : "";
    return in_either_dialect(litter + for_each_pair(damaged(out + back, dice), 1, {1}), 120, operands(dice), dice);
}

// Adds each input to a binary number along the tape. The cell before its digits is 0.
Trial random_tape_counter(Dice& dice) {
    const int stride = random_stride(dice);
    const int first = stride * dice.between(2, 4);
    const std::string up = dice.one_in(2) ? "[" + walk(stride) + "]++[-" + walk(-stride) + "]"
                                          : "[" + walk(stride) + "]+" + walk(-stride) + "[-" + walk(-stride) + "]";
    const std::string round = walk(first) + up + walk(stride - first);
    const std::string code = dice.one_in(2) ? "[-" + round + "]" : "[" + round + "-]";
    const std::string litter =
        dice.one_in(4) ? near(first + stride * dice.between(-1, 9), add(dice.between(1, 2))) : "";
    std::string input;
    for (int count = dice.between(1, 8); count > 0; --count)
        input += static_cast<char>(dice.between(1, dice.any_of({20, 70, 255})));
    return in_either_dialect(litter + ",[" + damaged(code, dice) + ",]", 24 * std::abs(stride), input + '\0', dice);
}

// A digit a round, with a carry into the next.
Trial random_sweep_with_branches(Dice& dice) {
    const int way = dice.any_of({1, -1});
    const int count = dice.between(5, 40);
    const auto go = [&](int cells) { return walk(way * cells); };
    const std::string carry = near(way * 5, "+");
    const auto digit = dice.any_of<std::string>({
        near(way, "+") + "[" + go(1) + "-]" + go(1) + "[" + go(-1) + carry + go(1) + "-" + go(1) + "]" + go(-2),
        "[-" + near(way, "+") + "[-" + near(way, "+") + "[[-]" + near(way, "[-]") + carry + "]]]" +
            near(way, "[-" + near(-way, "+") + "]"),
        "[" + carry + "-[[-]" + near(way * 2, "+") + "]]" + near(way * 2, "[-" + near(-2 * way, "+") + "]"),
    });
    std::string fill;
    for (int i = 0; i < count; ++i) {
        const int flag = dice.one_in(40) ? -1 : dice.between(0, 1);
        fill += "+" + go(1) + add(dice.between(0, 3)) + go(3) + add(flag) + go(1);
    }
    // This tests whether one more than the flag is 0.
    const std::string flagged =
        near(3 * way, "+[[-]" + near(-3 * way, "[-" + near(-way, "+") + "]+") + near(2 * way, "+") + "]");
    const std::string pass = damaged("[" + go(1) + digit + (dice.one_in(2) ? flagged : "") + go(4) + "]", dice) +
                             go(-5) + "[" + go(-5) + "]" + go(5);
    return in_either_dialect(fill + go(-5 * count) + ",[[-]+" + pass + ",]", 5 * count + 10, {"\1\1\1\1\1\1\0", 7},
                             dice);
}

// Trips along an array and back, which write near its ends, and now and then open a gap in it or close one.
Trial random_trips(Dice& dice) {
    const int stride = random_stride(dice);
    const int count = dice.between(35, 90);
    const auto scan = [&](int way) { return "[" + walk(way * stride) + "]"; };
    const auto work = [&](int way) {
        const int cell = dice.one_in(3) ? dice.between(-2, 2) : -way * stride * dice.any_of({1, 2, 3, 12});
        const std::string out = walk(-way * stride * 20);
        return dice.any_of<std::string>(
            {"", "", near(cell, dice.any_of({"+", "-", "[-]", "[-]+", ".", "[-]+[-+-]"})), "+" + walk(way * stride),
             walk(-way * stride) + "[-]", near(cell, "[-" + near(stride, "+") + "]"),
             near(1, "[" + near(cell, "[-]") + "-]"),
             out + "[" + near(dice.between(0, 1), "+") + walk(way * stride) + "]",
             out + "[-]" + walk(way * stride) + scan(way) + walk(-way * stride) + scan(-way) + "+" + scan(way)});
    };
    std::string trips;
    for (int i = dice.between(1, 3); i > 0; --i)
        trips += walk(stride) + scan(1) + work(1) + walk(-stride) + scan(-1) + (dice.one_in(3) ? work(-1) : "");
    std::string fill;
    for (int i = 0; i < count; ++i) fill += walk(stride) + add(dice.any_of({1, 1, 1, 2, -1}));
    // Wherever a round ends, it takes the next input there.
    return in_either_dialect(fill + walk(-count * stride) + ",[[-]" + damaged(trips, dice) + ",]",
                             (count + 30) * std::abs(stride), std::string(dice.between(6, 20), '\1') + '\0', dice);
}

}  // namespace bitloom::test
