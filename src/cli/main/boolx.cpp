#include "cli/commands.hpp"

int main(int argc, char** argv) {
    return bitloom::cli::dispatch_or_explain(bitloom::cli::boolx_command(), {argv + 1, argv + argc});
}
