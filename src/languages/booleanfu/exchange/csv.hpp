// A truth table as spreadsheets save it.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "languages/booleanfu/exchange/function.hpp"
#include "source/source.hpp"

namespace bitloom::booleanfu {

struct Table {
    unsigned inputs;
    std::vector<Function> outputs;   // of all the inputs; the first column is variable 0
    std::vector<std::string> names;  // for each column; empty if it has none
};

// Without `inputs`, the number of rows tells how many of the columns are inputs. Throws unless each combination of
// those has exactly one meaning.
Table read_table(const Source& source, std::optional<std::uint64_t> inputs, Meter& meter);

}  // namespace bitloom::booleanfu
