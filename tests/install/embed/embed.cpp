#include <bitloom/bitloom.hpp>
#include <iostream>

int main() {
    const auto program = bitloom::Program::load(">,[>,]<[.<]", {.name = "reverse.b"});
    const bitloom::Result result = program.run("moolTIB", {.timeout = 2.0, .max_memory = 16 << 20});
    if (result.error) std::cerr << result.error->format();
    std::cout << result.output << '\n';
    return static_cast<int>(result.status);
}
