// Every command of the command line; each is a file of its own.

#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace bitloom::cli {

Command run_command();
Command table_command();
Command equiv_command();
Command export_command();

// The commands of `bitloom`, in the order of its help.
std::vector<Command> bitloom_commands();

// What `bitloom run` does with its arguments; the stand-ins share it.
Status run_program(const Arguments& arguments);

// The whole of `bitloom`, given the words after its name.
int bitloom_main(std::vector<std::string> words);

}  // namespace bitloom::cli
