// Reads one command with its operand. The parser, the highlighter and Code::span all go through here.

#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "languages/bologna/code.hpp"

namespace bitloom::bologna {

constexpr bool is_brainfuck_command(char c) {
    return (c >= '+' && c <= '.') || c == '<' || c == '>' || c == '[' || c == ']';
}

// A run of one of these makes one command.
constexpr bool can_repeat(char c) { return c == '+' || c == '-' || c == '<' || c == '>' || c == '.'; }

constexpr bool starts_command(char c, Dialect dialect) {
    if (is_brainfuck_command(c)) return true;
    return dialect == Dialect::bologna && std::string_view("*/_:#~{}?").find(c) != std::string_view::npos;
}

// The offset after the comment whose quote is at `at`, if it is closed.
std::optional<std::uint32_t> comment_end(std::string_view text, std::uint32_t at);

struct Lexeme {
    Op op = Op::exit;
    std::uint32_t end = 0;
    Operand operand{};
    Operand right{};  // of a query
    char relation = 0;
    const char* error = nullptr;  // the rule that it breaks
    const char* hint = "";
};

// `at` must start a command. A `}` takes an operand unless it ends a query.
Lexeme read_command(std::string_view text, std::uint32_t at, Dialect dialect, bool in_query);

std::vector<Token> tokens(const Source& source, Dialect dialect);

}  // namespace bitloom::bologna
