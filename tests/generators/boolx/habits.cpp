#include "generators/boolx/habits.hpp"

#include "generators/boolx/programs.hpp"

namespace bitloom::test {
namespace {

// Cell 0 has the byte, and the jobs share the next few. Beyond them lies a long value, which the first label keeps out
// of the others' profile. The functions' labels follow, and then the loop's.
class HabitWriter {
public:
    explicit HabitWriter(Dice& dice)
        : dice_(dice), cells_(dice.any_of({1, 1, 2, 3})), functions_(dice.any_of({0, 1, 1, 2})) {}

    std::string write() {
        std::string text;
        for (int cell = 0; cell < cells_; ++cell)
            text += ">" + random_bits(dice_, dice_.any_of({3, 5, 9, 9, 20, 60})) + "=";
        text += ">>" + random_bits(dice_, dice_.any_of({63, 64, 65, 70, 70, 100, 130, 200}));
        text += std::string(dice_.between(0, 5), '-') + "|>";
        text += std::string(dice_.any_of({0, 0, 0, 1, 4}), '#') + label() + jump_to(functions_ + 1);
        while (labels_ <= functions_) text += function();
        text += label() + "|[\"~;";
        for (int bit = 0; bit < 2; ++bit) text += "?" + change() + "|;+";
        for (int count = dice_.between(1, 2); count > 0; --count) text += job();
        return text + jump_to(functions_ + 1);
    }

private:
    static std::string jump_to(int label) { return select_label(label) + "'"; }
    std::string label() {
        ++labels_;
        return "\n:";
    }
    std::string any_cell() { return "|" + std::string(dice_.between(1, cells_), '>'); }
    // Bit 2 of the byte chooses between two short values, and bit 3 the long one.
    std::string chosen_cell() const { return "|=+++?" + std::string(cells_ + 2, '>') + "!-?>!>>;;"; }
    std::string far() { return std::string(dice_.any_of({60, 63, 64, 65}), '+'); }

    std::string change() {
        const std::string cell = any_cell();
        if (dice_.one_in(3)) return cell + dice_.any_of({"#", "#", "###", "%", "*", "+", "-", "+++^", "=_", "[", "#&"});
        if (dice_.one_in(8)) return cell + far() + dice_.any_of({"^=", "=", "^", "^+^--"});
        return "|" + std::string(cells_ + 2, '>') + "#" + cell + "&";
    }

    std::string job() {
        const int roll = dice_.between(0, 10);
        const std::string cell = dice_.one_in(2) ? chosen_cell() : any_cell();
        if (roll < 5) return cell + scan();
        if (roll == 5) return cell + walk();
        if (roll == 6) return cell + ripple();
        if (functions_ > 0) return cell + call();
        return cell + dice_.any_of({"#>&", "#&", "##&>&", "]", "+", "-", "?_!^;+", "\"=;+"});
    }

    // Goes along a value to its end, with a head for each state, and perhaps along the next cell too.
    std::string scan() {
        const int first = labels_;
        const int heads = dice_.any_of({1, 2, 2, 3});
        const auto second = dice_.any_of<std::string>({"", "", "", ">+<", ">^+<", ">-<", ">\"!+;<", ">?_!^;<"});
        const auto onward = [&] {
            const std::string write = dice_.any_of({"", "", "", "^", "_"});
            return write + second + "+";
        };
        std::string text = dice_.any_of({"", "", "="});
        for (int head = 0; head < heads; ++head) {
            text += label() + "\"";
            text += dice_.any_of({"=", "]=", "-]=", "#&", "-^=", "]"}) + jump_to(first + heads) + ";";
            if (dice_.one_in(3)) {
                text += "?" + onward();
                text += jump_to(first + dice_.between(0, heads - 1)) + ";";
            }
            text += onward() + jump_to(first + (head + 1) % heads);
        }
        return text + label();
    }

    // Goes along the cells while their bits are 1, and there leaves its mark or takes one away.
    std::string walk() {
        const int own = labels_;
        const std::string text = label() + "?>" + jump_to(own) + ";";
        return text + dice_.any_of({"^", "<_", "<<<<]", "^<<<<<<]", "#<&"});
    }

    std::string ripple() {
        const int bits = dice_.between(3, 6);
        std::string text = dice_.any_of({"", "=", "+"});
        for (int bit = 0; bit < bits; ++bit) text += "?_+";
        for (int bit = 0; bit < bits; ++bit) text += "!^;";
        return text;
    }

    std::string call() {
        const std::string text = "#" + select_label(dice_.between(1, functions_)) + "@&";
        return text + dice_.any_of({"", "", "]", "/\\"});
    }

    // It takes a value and gives one back. What else it does depends on whether that is long.
    std::string function() {
        const int own = labels_;
        std::string text = label() + "&#>&" + std::string(dice_.any_of({4, 10, 30}), '+') + "\"!";
        text += dice_.any_of<std::string>({"#", "$", std::string(dice_.between(1, 40), '>') + "^", far() + "^",
                                           "*=+*#" + select_label(own) + "@&", "#" + select_label(0) + "\"!%;&"});
        return text + ";|" + dice_.any_of({"", "?_!^;", "+^", "]", ">"}) + "#~";
    }

    Dice& dice_;
    int cells_;
    int functions_;
    int labels_ = 0;
};

// Calls itself for each byte, with a branch to a far cell that only odd bytes take.
Trial hoard_of_frames(Dice& dice) {
    const std::string branch = "?" + std::string(dice.between(26, 31), '>') + dice.any_of({"^", "", "#&"}) + "|;";
    const std::string call = dice.any_of({"@", ">@<", "$/@", "$//@"});
    std::string source = ":[\"~;" + branch + call + "]~ :$@~ :$'";
    std::string input(4000, '\0');
    for (int count = dice.between(0, 2); count > 0; --count) input[dice.between(0, 50)] = 1;
    return {std::move(source), {.language = "boolx"}, input};
}

// The queue holds a long value. For each byte a copy of it is changed, so that it has a store of its own, and something
// short takes that over: by replacing it, by being its first word, or by being made just after it has gone.
Trial hoard_of_stores(Dice& dice) {
    const std::string word(64, '+');
    const std::string copy = "&#?_!^;" + word;
    // A short value that is put in the queue comes second, so the long one passes through the next cell.
    const auto round =
        dice.any_of<std::string>({copy + ">%#&#<&", copy + "*#>&#<&", select_label(2) + "@" + word + "^"});
    const std::string source =
        std::string(dice.between(40'000, 44'000), '+') + "^#> :[\"$/';" + round + ">$' :~ :" + copy;
    return {source, {.language = "boolx"}, std::string(600, '\0')};
}

}  // namespace

Trial random_habits(Dice& dice) {
    std::string source = HabitWriter(dice).write();
    std::string input;
    for (int changes = dice.between(1, 2); changes > 0; --changes) {
        for (int calm = dice.between(2, 16); calm > 0; --calm) input += dice.any_of({'\0', '\4'});
        input += std::string(dice.any_of({1, 1, 3}), dice.any_of({'\1', '\2', '\10', '\11'}));
    }
    return {std::move(source), {.language = "boolx"}, input + std::string(dice.between(0, 4), '\0')};
}

Trial random_hoard(Dice& dice) {
    Trial trial = dice.one_in(2) ? hoard_of_stores(dice) : hoard_of_frames(dice);
    trial.options.limits.max_memory = 1U << 20U;
    return trial;
}

}  // namespace bitloom::test
