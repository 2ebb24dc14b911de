// What `table`, `equiv` and `export` share: each works on the netlists of BooleanFu programs.

#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "cli/program_options.hpp"
#include "languages/booleanfu/netlist.hpp"

namespace bitloom::cli {

// The limits, and --lang.
std::vector<Option> circuit_options();

struct LoadedCircuit {
    std::unique_ptr<Loaded> loaded;
    const booleanfu::Netlist& netlist;
};

// Reports the program's diagnostics. Throws Reported if it has an error or is in another language.
LoadedCircuit load_circuit(Request request);

// Loads FILE or -e CODE, and does `work` under the limits with standard output as the runtime's.
Status print_from_circuit(const Arguments& arguments, const std::function<void(const LoadedCircuit&, Runtime&)>& work);

}  // namespace bitloom::cli
