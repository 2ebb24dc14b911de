// Where a program's input comes from and its output goes, as the arguments have it.

#pragma once

#include <bitloom/bitloom.hpp>

#include "cli/command.hpp"

namespace bitloom::cli {

using Reader = decltype(Streams::read);

// What --input or --stdin FILE gives, read as --crlf says; empty if neither is given. The arguments must outlive it.
Reader given_input(const Arguments& arguments);

// That or standard input, standard output, and remarks on standard error where they suit the terminal.
Streams standard_streams(const Arguments& arguments);

}  // namespace bitloom::cli
