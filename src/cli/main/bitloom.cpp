#include "cli/commands.hpp"

int main(int argc, char** argv) { return bitloom::cli::bitloom_main({argv + 1, argv + argc}); }
