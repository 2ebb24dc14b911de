// Random programs, and what the plain machine makes of them.

#pragma once

#include <cstddef>
#include <memory>
#include <random>
#include <string>
#include <vector>

#include "languages/booleanfu/netlist.hpp"
#include "languages/load.hpp"

namespace bitloom::booleanfu::test {

using Random = std::mt19937;

// A number below `end`.
std::size_t pick(Random& random, std::size_t end);

// A valid program that uses the whole language and reads exactly so many bits.
std::string random_program(Random& random, std::size_t inputs, std::size_t commands);

// The binary digits of a number, highest first.
std::string digits(std::size_t number, std::size_t count);

class Subject {
public:
    // Throws if the program has an error.
    explicit Subject(const std::string& text);

    const ParsedProgram& program() const { return *loaded_->program; }
    const Netlist& netlist() const;

    std::string plain_output(const std::string& input) const;
    // For every input, counting up.
    std::vector<std::string> plain_outputs() const;

private:
    std::unique_ptr<Loaded> loaded_;
};

// Streams that read from and add to strings, which must outlive them.
Streams string_streams(std::string& input, std::string& output);

}  // namespace bitloom::booleanfu::test
