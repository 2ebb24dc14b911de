#include "debugger/programs.hpp"

#include <bitloom/bitloom.hpp>
#include <map>
#include <random>
#include <utility>
#include <vector>

namespace bitloom::test {
namespace {

using Words = std::vector<std::string>;

struct Grammar {
    std::string opening;
    Words words;
    std::vector<std::pair<std::string, std::string>> brackets;
    Words inputs;
};

Grammar grammar_of(const std::string& language) {
    const std::map<std::string, Grammar> grammars{
        {"boolx",
         {"",
          {">", "<", "|",  "+", "+",    "-", "=", "_", "^",      "^", "*",  "%",         "]", "]",
           "[", "#", "#&", ":", ":/\\", "$", "'", "@", "#{x}!/", " ", "\n", "{a {]} ^}", "}"},
          {{"?", ";"}, {"\"", ";"}, {"?^!", ";"}, {"?~!", ";"}, {":", "^?'"}},
          {"", "abc", "\n\x01\xff"}}},
        {"bologna",
         {"+9",
          {"+",  "-", "++", "+12", "-#", "+#1",   ">",   "<", ">2", "<#", ":3", "*3",        "/2",
           "/#", "_", ".",  ".",   ".2", " #1 .", " #.", ",", " 7", " ",  "\n", "\"a [ +\"", "x"},
          {{"[", "-]"}, {"[", "]"}, {"{", "}3"}, {"{", "}#"}, {"?(#0>1){", "}"}, {"?(#!#1){", "}"}},
          {"", "12 -3 7", "5 x"}}},
        {"brainfuck",
         {"+++",
          {"+", "++", "-", ">", "<", ".", ".", ",", " ", "\n", "#!/ 3"},
          {{"[", "-]"}, {"[", "]"}},
          {"", "abc"}}},
        {"booleanfu",
         {"i [1]¬",
          {"^", "v", "x", "¬", "i", "o", "o", "U", "[0]", "[ a b ]i", "[é#]i", "{ 1 }", " ", "\n", "# void\n"},
          {{"(", ")"}, {"(i", "x[1])"}},
          {"", "0110100110010110 0110100110010110"}}},
        {"boolshit",
         {">", {">", ">", "<", "~", "~>", " ", "\n", "word"}, {{"[", "]"}, {"~[", "~]"}}, {"", "0", "101"}}},
    };
    return grammars.at(language);
}

const auto& pick(const auto& choices, std::mt19937& random) { return choices[random() % choices.size()]; }

std::string random_text(const Grammar& grammar, std::mt19937& random, int depth) {
    std::string text;
    for (auto count = 1 + random() % 10; count > 0; --count) {
        if (depth > 0 && random() % 5 == 0) {
            const auto& [open, close] = pick(grammar.brackets, random);
            text += open;
            text += random_text(grammar, random, depth - 1);
            text += close;
        } else {
            text += pick(grammar.words, random);
        }
    }
    return text;
}

}  // namespace

Sample random_sample(const std::string& language, unsigned seed) {
    const Grammar grammar = grammar_of(language);
    std::mt19937 random(seed);
    while (true) {
        Sample sample{language, grammar.opening + random_text(grammar, random, 3), pick(grammar.inputs, random)};
        if (Program::load(sample.source, {.language = language}).status() == Status::ok) return sample;
    }
}

}  // namespace bitloom::test
