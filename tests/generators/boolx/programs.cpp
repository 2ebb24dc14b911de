#include "generators/boolx/programs.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace bitloom::test {
namespace {

std::string random_stretch(Dice& dice, int labels, int depth) {
    std::string text;
    for (int count = dice.between(0, 9); count > 0; --count) {
        const int roll = dice.between(0, 99);
        if (roll < 55) {
            text += dice.any_of(
                {">", "<", "|", "+", "+", "-", "=", "_", "^", "^", "*", "%", "]", "]", "[", "#", "#&", "#>&"});
        } else if (roll < 60) {
            text += std::string(dice.any_of({30, 62, 63, 64, 65, 130}), dice.any_of({'+', '+', '-', '>', '<'}));
        } else if (roll < 80 && depth < 3) {
            text += dice.any_of({"?", "\"", "[\""}) + random_stretch(dice, labels, depth + 1);
            if (dice.one_in(2)) text += "!" + random_stretch(dice, labels, depth + 1);
            if (!dice.one_in(30)) text += ";";
        } else if (roll < 94 && labels > 0) {
            // Reading a byte first makes most loops end with the input.
            if (!dice.one_in(4)) text += dice.any_of({"[\"~;", ">[\"~;<"});
            text += dice.one_in(3) ? dice.any_of({"", "/", "\\", "/\\"}) : select_label(dice.between(0, labels - 1));
            text += depth > 0 && dice.one_in(2) ? "'" : "@";
        } else if (dice.one_in(5)) {
            text += dice.any_of({"!", ";", "&", "/", "\\", "~", "?", "'"});
        }
    }
    return text;
}

class TransducerWriter {
public:
    TransducerWriter(Dice& dice, int most_bits)
        : dice_(dice),
          most_bits_(most_bits),
          heads_(dice.any_of({1, 1, 1, 2, 2, 3, 4})),
          anchored_(dice.one_in(5)),
          irregular_(dice.one_in(3)),
          split_(dice.one_in(6)),
          unrolled_(dice.one_in(6)) {
        const bool backward = dice.one_in(4);
        for (int i = dice.between(1, 5); i > 0; --i) {
            const bool fixed = !cells_.empty() && dice.one_in(3);
            cells_.push_back({.direction = fixed ? 0 : (backward != dice.one_in(8) ? -1 : 1),
                              .written = dice.one_in(2),
                              .stops = dice.one_in(6),
                              .focus = dice.one_in(6) ? dice.between(-1, 2) : 0,
                              .cuts = dice.one_in(5)});
        }
        cells_[0].stops = false;
        if (dice.one_in(2)) make_automaton();
    }

    // The labels are the walk to the anchor, the heads, the second half of the round, the exit, and those that print.
    std::string write() {
        std::string text = anchored_ ? "^>^>^>^>^>^>^>>" : "";
        for (std::size_t i = 0; i < cells_.size(); ++i) text += fill(cells_[i], i) + ">";
        text += anchored_ ? "| :?>';>" : "| :";
        text += (dice_.one_in(2) ? select_label(1) + "'" : "");
        for (int head = 0; head < heads_; ++head) {
            text += "\n:" + end_check();
            if (unrolled_) text += writes() + advance() + end_check();
            text += state_bits_ > 0 ? transitions(0) : tree(dice_.between(0, 4));
        }
        text += "\n:" + advance() + select_label(1) + "'\n:";
        if (!dice_.one_in(8)) return text + stateless_loop();
        for (int i = 0, label = exit_label(); i < static_cast<int>(cells_.size()); ++i) {
            for (int pass = 0; pass < 2; ++pass) text += "\n:" + print_rest(++label) + "=";
            text += ">";
        }
        return text;
    }

private:
    struct Role {
        int direction = 0;
        bool written = false;
        bool stops = false;
        int focus = 0;
        bool cuts = false;
    };

    // Few random trees have state that matters. An automaton has a long stream, then its bits of state, and perhaps
    // one more stream.
    void make_automaton() {
        state_bits_ = dice_.any_of({1, 1, 1, 2});
        heads_ = dice_.any_of({1, 1, 1, 2});
        irregular_ = unrolled_ = false;
        cells_ = {{.direction = 1, .written = dice_.one_in(2)}};
        cells_.resize(1 + state_bits_, {.written = true});
        if (dice_.one_in(2)) {
            const bool cuts = dice_.one_in(2);
            cells_.push_back({.direction = cuts || dice_.one_in(2) ? -1 : 1, .written = !cuts, .cuts = cuts});
        }
    }

    // Tests the cells from this one to the last bit of state.
    std::string transitions(int cell) {
        if (cell > state_bits_) return leaf();
        const std::string back(cell, '<');
        const std::string if_one = transitions(cell + 1);
        return std::string(cell, '>') + "?" + back + if_one + "!" + back + transitions(cell + 1) + ";";
    }

    int exit_label() const { return heads_ + 2; }

    std::string fill(const Role& role, std::size_t index) {
        if (index > 0 && dice_.one_in(8))
            return "<#>&" + std::string(role.direction == 0 ? 0 : dice_.between(0, 200), '+');
        const int longest =
            role.direction == 0 && !dice_.one_in(6)
                ? 2
                : dice_.any_of({0, 10, 70, 200, most_bits_, most_bits_, most_bits_, most_bits_, most_bits_});
        const int length = dice_.one_in(6) ? longest / 64 * 64 : dice_.between(longest / 2, longest);
        const std::string text = random_bits(dice_, length);
        const int cursor = dice_.one_in(3) ? dice_.between(0, length) : (role.direction < 0 ? length : 0);
        return text + "=" + std::string(cursor, '+') + (dice_.one_in(4) ? "#" : "");
    }

    static std::string at(std::size_t cell, const std::string& code) {
        return std::string(cell, '>') + code + std::string(cell, '<');
    }

    static std::string shifted(int offset, const std::string& code) {
        const auto distance = static_cast<std::size_t>(std::abs(offset));
        return std::string(distance, offset > 0 ? '+' : '-') + code + std::string(distance, offset > 0 ? '-' : '+');
    }

    std::string leave() const { return select_label(exit_label()) + "'"; }

    // A backward loop has no end to find, so it gets a forward stream or a bit to stop at.
    std::string end_check() {
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            if (cells_[i].direction > 0) return at(i, "\"" + std::string(i, '<') + leave() + ";");
        }
        return dice_.any_of({"?", "?!", "\"!?"}) + leave() + ";";
    }

    std::string tree(int depth) {
        if (depth == 0 || dice_.one_in(6)) return leaf();
        const auto cell = static_cast<std::size_t>(dice_.between(0, static_cast<int>(cells_.size()) - 1));
        const int offset = dice_.one_in(12) ? dice_.between(-1, 2) : cells_[cell].focus;
        const auto distance = static_cast<std::size_t>(std::abs(offset));
        const std::string back = std::string(distance, offset > 0 ? '-' : '+') + std::string(cell, '<');
        return std::string(cell, '>') + std::string(distance, offset > 0 ? '+' : '-') + (dice_.one_in(5) ? "\"" : "?") +
               back + tree(depth - 1) + "!" + back + tree(depth - 1) + ";";
    }

    std::string writes() {
        std::string text;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            const Role& role = cells_[i];
            if (role.direction == 0 && role.cuts && dice_.one_in(3))
                text += at(i, dice_.any_of({"%", "%", "+*=", "%^+_="}));
            if (role.written && !dice_.one_in(4)) text += at(i, shifted(role.focus, dice_.any_of({"_", "^"})));
            if (irregular_ && dice_.one_in(20)) text += at(i, dice_.any_of({"+", "-", "*", "^", "]", "++--", "#&"}));
        }
        return text;
    }

    std::string leaf() {
        if (irregular_ && dice_.one_in(12)) return leave();
        const std::string text = writes();
        if (split_ && dice_.one_in(2)) return text + select_label(heads_ + 1) + "'";
        return text + advance() + select_label(dice_.between(1, heads_)) + "'";
    }

    std::string advance() const {
        std::string text;
        for (std::size_t i = 0; i < cells_.size(); ++i) {
            const Role& role = cells_[i];
            if (role.direction > 0) text += at(i, role.stops ? "\"!+;" : "+");
            if (role.direction < 0) text += at(i, !role.cuts ? "-" : (role.stops ? "-*" : "*-"));
        }
        return text;
    }

    // It meets the cells as the first loop has left them.
    std::string stateless_loop() {
        const std::string round = dice_.any_of({"", "?_!^;", "^", "?>^!>_;+<", "?>?_!^;<;>+<", "?>_<;>\"!+;<"});
        return "=\n:\"~;" + round + "+" + select_label(exit_label() + 1) + "'";
    }

    // Prints a byte for each bit from the cursor on, and another for the end.
    std::string print_rest(int label) const {
        const std::string spare(cells_.size(), '>');
        const std::string back(cells_.size(), '<');
        return "\"!?" + spare + "%^]!" + spare + "%];" + back + "+" + select_label(label) + "';" + spare + "%+^]" +
               back;
    }

    Dice& dice_;
    int most_bits_;
    int heads_;
    bool anchored_;
    bool irregular_;
    bool split_;
    bool unrolled_;
    int state_bits_ = 0;  // of an automaton
    std::vector<Role> cells_;
};

// Walks along the bits while they match a pattern. `leave` jumps out of it.
std::string random_chain(Dice& dice, const std::string& leave) {
    const int bits = dice.any_of({3, 4, 8, 8, 16, 40});
    const int pattern = dice.any_of({0, -1, dice.between(0, 255)});
    const bool descends = dice.one_in(3);
    const bool jumps = dice.one_in(3);
    const int writes = dice.between(0, 2);
    auto text = dice.any_of<std::string>({"", leave, "]"});
    for (int bit = bits; bit-- > 0;) {
        const bool wanted = (pattern >> std::min(bit, 30) & 1) != 0;
        const std::string on = std::string(writes == 0 ? "" : (wanted ? "_" : "^")) + (descends ? "-" : "+");
        const std::string off = (writes == 0                                 ? ""
                                 : (writes == 1 || dice.one_in(2)) == wanted ? "^"
                                                                             : "_") +
                                (jumps ? leave : "");
        const std::string onward = jumps ? on : on + text;
        text = fmt::format("?{}!{};{}", wanted ? onward : off, wanted ? off : onward, jumps ? text : "");
    }
    if (dice.one_in(3))
        text.insert(dice.between(0, static_cast<int>(text.size())), dice.any_of({"+", "-", "^", "_", "*", "=", "\"!"}));
    return dice.any_of<std::string>(
               {"=", "=", "", "=+", "=" + std::string(bits - 1, '+'), std::string(dice.between(0, 60), '+')}) +
           text;
}

// The body of one of so many functions, which are labels 1 and up. It calls later ones, or any while input lasts.
std::string random_function(Dice& dice, int self, int functions) {
    std::string text = self == 0 ? "" : dice.any_of({"&", "&", "&>&", ">&<&"});
    int taken = static_cast<int>(std::count(text.begin(), text.end(), '&'));
    for (int count = dice.between(1, 6); count > 0; --count) {
        const bool recurses = dice.one_in(8);
        const int callee =
            recurses || self == functions ? dice.between(1, functions) : dice.between(self + 1, functions);
        const std::string call = "##" + select_label(callee) + "@&>&<";
        if (dice.one_in(3) && callee > self) {
            text += dice.one_in(3) ? dice.any_of({"?", "\"!"}) + call + "!+;" : call;
        } else if (recurses) {
            text += ">[\"!?" + call + ";;<";
        } else if (dice.one_in(8)) {
            text += "?" + std::string(dice.any_of({30, 70}), '+') + dice.any_of({"^", "^=", "]"}) + ";";
        } else {
            text += dice.any_of(
                {"+", "^", "_", "]", ">", "<", "|", "=", "[", "?_!^;", "?>;", "#&", "+]", "*", ">>>>>>>>>"});
        }
    }
    for (; taken > 0; --taken) text += dice.any_of({"#", "#", "|#"});
    return text;
}

}  // namespace

std::string select_label(int label) { return "$" + std::string(label, '/'); }

// A pattern that repeats, since each throw of the dice is kept for shrinking.
std::string random_bits(Dice& dice, int length) {
    constexpr int period = 601;
    const int ones = dice.any_of({0, 1, 50, 50, 50, 99, 100});
    std::string text;
    for (int bit = 0; bit < length; ++bit)
        text += bit >= period ? text.substr(2 * (bit % period), 2) : (dice.between(0, 99) < ones ? "^+" : "_+");
    return text;
}

std::string random_chains(Dice& dice) {
    std::string text = ":>[\"~;<" + std::string(dice.any_of({"[", "[", ""}));
    for (int count = dice.between(1, 3); count > 0; --count)
        text += random_chain(dice, select_label(dice.between(0, 1)) + "'");
    // It prints the low byte, and then the bits from the cursor on.
    return text + ">>%^]<< :]#>>& :\"<<$';?]!>]<;+$//'";
}

std::string random_calls(Dice& dice) {
    const int functions = dice.any_of({1, 1, 2, 2, 3, 5});
    const bool has_long_value = !dice.one_in(4);
    std::string text = has_long_value ? ">>>" + random_bits(dice, dice.any_of({64, 70, 130})) + "|" : "";
    text += dice.any_of<std::string>({"", "", "", "", "#", "######"}) + ":[\"~;";
    if (!dice.one_in(4)) text += "#" + select_label(functions + 1) + "@&";
    if (has_long_value) text += "|>>>#" + select_label(functions + 2) + "@&|";
    text += random_function(dice, 0, functions);
    text += has_long_value ? "#|>>>#$/@|&]&]$'" : "##$/@&]&]$'";
    for (int self = 1; self <= functions; ++self) text += "\n:" + random_function(dice, self, functions) + "~";
    // Two that call nothing. The second has too many cells to be inlined.
    for (const std::string start : {"~\n:&", "~\n:>>>>>>>>&"})
        text += start + dice.any_of({"?_!^;", "+^", "]", ">^]<", "?>;"}) + "#";
    return text;
}

std::string random_boolx(Dice& dice) {
    const int labels = dice.any_of({0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6});
    // Most programs go round once for each byte, so that they get hot.
    const bool loops = labels > 0 && !dice.one_in(8);
    std::string text = loops ? dice.any_of({"", "#", "^+^", ">>"}) : random_stretch(dice, labels, 0);
    for (int label = 0; label < labels; ++label) {
        if (loops && label == 0) {
            text += "$':[\"~;";
        } else {
            text += loops ? dice.any_of({":", "$':", "]$':", "?:"}) : dice.any_of({":", "~:", "]~:", "?:", "\":"});
        }
        text += random_stretch(dice, labels, 0);
    }
    return loops ? text + "$'" : text;
}

std::string random_transducer(Dice& dice, int most_bits) { return TransducerWriter(dice, most_bits).write(); }

std::string random_adder(Dice& dice, int most_bits) {
    std::string text;
    for (int cell = 0; cell < 2; ++cell)
        text += random_bits(dice, dice.between(cell == 0 ? 80 : 0, most_bits)) + "=" +
                std::string(dice.any_of({0, 0, 5, 64}), '+') + ">";
    // The cells are a, b, the carry and the sum. It prints the sum's bits, and then the carry unless that is null.
    return text + dice.any_of<std::string>({"", "^", "_"}) + R"(|:">">>=$/';<;)" +
           R"(?>?>"^>_!>^;!>">^!>_;;!>?>">^!>_;!>">_!%>^;;;+<<+<+$')" + R"(:"<"!];~;?>^!>_;]<+$/')";
}

}  // namespace bitloom::test
