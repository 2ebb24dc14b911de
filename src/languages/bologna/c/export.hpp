// A Bologna or brainfuck program as one file of C99.

#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "languages/bologna/code.hpp"

namespace bitloom::bologna::c {

// What the C program keeps, besides the language's options.
struct Settings {
    Limits limits{};
    std::optional<std::string> input{};  // in place of standard input
    bool crlf = false;                   // it reads each CR LF of the input as one LF
    // How many steps of the plain machine may be spent on finding out what is worth optimising.
    std::int64_t rehearsal = 20'000'000;
};

std::string exported(const Code& code, const Settings& settings, Meter& meter);

}  // namespace bitloom::bologna::c
