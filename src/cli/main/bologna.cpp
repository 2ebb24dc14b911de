#include "cli/commands.hpp"

int main(int argc, char** argv) {
    return bitloom::cli::dispatch(bitloom::cli::bologna_command(), {argv + 1, argv + argc});
}
