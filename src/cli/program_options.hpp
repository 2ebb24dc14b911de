// The options and steps shared by every command that takes a program.

#pragma once

#include <bitloom/bitloom.hpp>
#include <initializer_list>
#include <memory>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "languages/load.hpp"

namespace bitloom::cli {

std::vector<Option> joined(std::initializer_list<std::vector<Option>> groups);

// FILE, or -e CODE.
std::vector<Option> source_options();
// --lang, and every language's own options.
std::vector<Option> language_options();
// --timeout, --max-memory and --max-output.
std::vector<Option> limit_options();
// --stdin, --input, --crlf and --max-steps, for commands that run the program.
std::vector<Option> running_options();
// Those of them that a program can keep when it leaves Bitloom.
std::vector<Option> lasting_options();

Option engine_option();
Engine chosen_engine(const Arguments& arguments);

Limits given_limits(const Arguments& arguments);
// The same, now in force for the process.
Limits enforce_limits(const Arguments& arguments);
// For a command whose arguments give the limits of a later run: the usual ones, with as much memory as that run has.
Limits enforce_own_limits(const Arguments& arguments);

// How the arguments say to load the source that has this name.
LoadOptions load_options(std::string name, const Arguments& arguments, const Limits& limits);

// A source that has been read, and how to load it.
struct Request {
    std::string bytes;
    LoadOptions options;
};

// Both throw Reported if the file cannot be read.
Request read_file(const std::string& path, const Arguments& arguments, const Limits& limits);
Request read_file_or_code(const Arguments& arguments, const Limits& limits);

// Loads a program and reports its diagnostics. Throws Reported if it has an error.
std::unique_ptr<Loaded> load_and_report(Request request);

}  // namespace bitloom::cli
