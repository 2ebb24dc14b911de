// A Bologna or brainfuck program as one file of C99.

#pragma once

#include <optional>
#include <string>

#include "languages/bologna/code.hpp"

namespace bitloom::bologna::c {

// What the C program keeps, besides the language's options.
struct Settings {
    Limits limits{};
    std::optional<std::string> input{};  // in place of standard input
    bool crlf = false;                   // it reads each CR LF of standard input as one LF
    Tuner tuner{};
};

std::string exported(const Code& code, const Settings& settings, Meter& meter);

}  // namespace bitloom::bologna::c
