// Every command of the command line; each is a file of its own.

#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace bitloom::cli {

Command run_command();
Command debug_command();
Command profile_command();
Command check_command();
Command compact_command();
Command build_command();
Command link_command();
Command table_command();
Command equiv_command();
Command export_command();
Command import_command();
Command lsp_command();
Command dap_command();

// The stand-ins for the official tools.
Command boolx_command();
Command compactorx_command();
Command bologna_command();
// As dispatch(), but without arguments it prints the help and succeeds, as BoolX's official tools do.
int dispatch_or_explain(const Command& command, std::vector<std::string> words);

// The commands of `bitloom`, in the order of its help.
std::vector<Command> bitloom_commands();

// What `bitloom run` does with its arguments.
Status run_program(const Arguments& arguments);
// What `bitloom export --to c` does with them.
Status export_c(const Arguments& arguments);

// The whole of `bitloom`, given the words after its name.
int bitloom_main(std::vector<std::string> words);

}  // namespace bitloom::cli
