#include "generators/bologna/habits.hpp"

#include <fmt/core.h>

#include <cstdlib>

#include "generators/bologna/programs.hpp"

namespace bitloom::test {
namespace {

// Records of a mode, which is 1 while the program keeps its habits and 2 when it does not, and so many numbers.
std::string changing_input(int numbers, Dice& dice) {
    std::string input;
    for (int phase = 0, phases = dice.between(2, 4); phase < phases; ++phase) {
        const int least = dice.any_of({1, 0, 0, 7});
        const int most = least + dice.any_of({0, 1, 3, 12, 120});
        for (int count = dice.between(phase == 0 ? 4 : 1, 12); count > 0; --count) {
            input += phase > 0 && dice.one_in(3) ? '\2' : '\1';
            for (int i = 0; i < numbers; ++i) input += static_cast<char>(dice.between(least, most));
        }
    }
    return input + '\0';
}

// Runs `usual` for each record, after `rare` if its mode is 2.
std::string for_each_record(const std::string& rare, const std::string& usual) {
    return ",[-[[-]" + rare + "[-]]" + usual + ",]";
}

class NestWriter {
public:
    // Now and then a cell is `far` away, where a guess about it may be about a cell that does not exist.
    explicit NestWriter(Dice& dice, int far = 0) : dice_(dice), far_(far) {}

    // It comes back, unless a condition that moves goes wrong.
    std::string pieces(int depth) {
        std::string text;
        for (int count = dice_.between(1, 3); count > 0; --count) text += near(other(), piece(depth));
        return text;
    }

    std::string counted(int depth) {
        return dice_.one_in(2) ? "[-" + pieces(depth + 1) + "]" : "[" + pieces(depth + 1) + "-]";
    }

private:
    int other() { return far_ != 0 && dice_.one_in(8) ? far_ : dice_.any_of({1, 1, 1, 2, 3, -1, -2}); }
    std::string change() { return add(dice_.any_of({1, 1, 2, 3, -1})); }

    std::string ladder() {
        std::string code = dice_.any_of({"[-]", "[-[+]]", "[-[-]]", "[->+<]", "[[-]>>+<<]"});
        for (int steps = dice_.between(2, 4); steps > 0; --steps)
            code = fmt::format("[-{}{}]", near(dice_.between(1, 2), change()), code);
        return code + (dice_.one_in(2) ? change() : "");
    }

    std::string piece(int depth) {
        switch (dice_.between(0, depth < 2 ? 10 : 6)) {
            case 0:
            case 1: return change();
            case 2: return "[-]" + (dice_.one_in(2) ? change() : "");
            case 3: return "[-" + near(other(), change()) + "]";
            case 4:
            case 5: return ladder();
            case 6: return ">[-]+>[-]<<[>-]>[>>" + change() + "<<->]<<";
            case 7: return "[" + pieces(depth + 1) + "[-]]";
            case 8: return "[" + pieces(depth + 1) + walk(dice_.any_of({1, -1, 2})) + "]";
            default: return counted(depth);
        }
    }

    Dice& dice_;
    int far_;
};

std::string operand_near(int base, Dice& dice) {
    return dice.any_of<std::string>({"#" + std::to_string(base + dice.between(0, 3)), "#",
                                     "#" + std::to_string(base + dice.between(0, 3)),
                                     std::to_string(dice.between(0, 4))});
}

std::string operand_pieces(int base, int depth, Dice& dice) {
    const auto operand = [&] { return operand_near(base, dice); };
    const auto body = [&] { return depth < 2 ? operand_pieces(base, depth + 1, dice) : "+"; };
    std::string text;
    for (int count = dice.between(1, 4); count > 0; --count) {
        std::string piece = dice.any_of({"+", "+", "-", "*", "_+"}) + operand();
        if (dice.one_in(2)) piece += " " + near(dice.any_of({-1, 1, 2}), dice.any_of({"+", "-", "_", "[-<+>]"}));
        switch (dice.between(0, 15)) {
            case 10:
                piece = fmt::format("?({}{}{}){{", operand(), dice.any_of({"<", ">", "=", "!"}), dice.between(0, 5));
                piece += body() + "}";
                break;
            case 11:
                piece = "{" + body() + "}";
                piece += operand();
                break;
            case 12: piece = "[-" + near(1, dice.any_of({"+", "-"}) + operand() + " ") + "]"; break;
            case 13: piece = dice.any_of({"/3", "/2", "#.", "."}); break;
            case 14: piece = "?(#>0){>/" + operand() + " <}"; break;
            case 15: text += dice.any_of<std::string>({">#0 ", "<#1 ", fmt::format(":{} ", base + 1)}); break;
            default: break;
        }
        text += near(dice.between(-1, 2), piece + " ");
    }
    return text;
}

}  // namespace

Trial random_nests(Dice& dice) {
    NestWriter writer(dice);
    const std::string rare = writer.pieces(1) + (dice.one_in(4) ? walk(dice.between(-2, 2)) : "");
    const std::string usual =
        ",>," + add(dice.between(-1, 0)) + "<" + writer.counted(0) + dice.any_of({"", ">.<", ">>.[-]<<"});
    return in_either_dialect(for_each_record(rare, usual), 8, changing_input(2, dice), dice);
}

Trial random_edges(Dice& dice) {
    NestWriter writer(dice, dice.any_of({0, 0, -3000, 3000, -5}));
    const auto roam = [&] {
        const int way = dice.any_of({-1, -1, 1});
        return dice.any_of<std::string>({near(way * dice.between(1, 6), dice.any_of({"+", "-", "[-]"})), walk(way),
                                         "[" + walk(way * dice.between(1, 3)) + "]",
                                         near(-way, "[-" + near(2 * way, "+") + "]"), "," + writer.counted(1)});
    };
    // After a step aside, the same moves pass the edge by other distances.
    std::string rare = dice.one_in(2) ? roam() : "";
    rare += dice.one_in(2) ? roam() : walk(dice.any_of({1, 1, 2, -1}));
    std::string usual = roam();
    usual += roam();
    Trial trial{walk(dice.any_of({0, 0, 1, 3, 9})) + for_each_record(rare, usual) + show_cells(0, 6),
                random_brainfuck_options(dice), changing_input(1, dice)};
    trial.options.options["eof"] = "0";
    trial.options.options["tape-size"] = dice.any_of({"12", "5", "30", "3005", "12000", "12000", "100000"});
    trial.options.options["tape-edge"] = dice.any_of({"wrap", "wrap", "wrap", "fault"});
    return trial;
}

Trial random_operands(Dice& dice) {
    const int base = dice.any_of({0, 0, 1, 29'996});
    const std::string rare = dice.any_of({"", ">", "<", ">,<"}) + operand_pieces(base, 1, dice);
    // A move by a cell's value loses the pointer, even if that is 0.
    const auto start = dice.any_of<std::string>({"_># ", "_># ", "", fmt::format(":{} ", base + 1)});
    Trial trial{fmt::format(":{} {} :{} {{.>}}6", base + 1,
                            for_each_record(rare, start + ", " + operand_pieces(base, 0, dice)), base),
                {.language = "bologna", .options = {{"read", "byte"}, {"eof", "0"}}},
                changing_input(1, dice)};
    if (dice.one_in(2)) trial.options.options["unsigned"] = "";
    return trial;
}

Trial random_arrays(Dice& dice) {
    const int stride = dice.any_of({1, 2, 3, 9}) * dice.any_of({1, -1});
    const std::string out = walk(stride);
    const std::string home = walk(-stride);
    const auto trip = [&](const std::string& there) { return out + "[" + out + "]" + there + home + "[" + home + "]"; };
    const auto grow = [&] {
        std::string text;
        for (int count = dice.any_of({1, 1, 3, 20}); count > 0; --count) text += "+" + out;
        return trip(text);
    };
    const auto work = [&] {
        const int lane = dice.between(-1, 1);
        return dice.any_of<std::string>(
            {trip(""), trip(home + "[-]"), trip(near(lane, "+")),
             out + "[" + near(lane, "+") + out + "]" + home + "[" + home + "]",
             out + "[" + near(1, "[-" + near(-stride, "+") + "]") + out + "]" + home + "[" + home + "]",
             near(stride * dice.between(1, 12), dice.any_of({"[-]", "[-]+"})), out + "[-]", out + "[" + out + "]"});
    };
    std::string usual = grow();
    for (int count = dice.between(0, 2); count > 0; --count) usual += work();
    return in_either_dialect(for_each_record(dice.one_in(2) ? grow() : work(), usual), 300, changing_input(0, dice),
                             dice);
}

}  // namespace bitloom::test
