// Counts what a property has tried, so that its test can fail if that is too little.

#pragma once

#include <map>
#include <string>

namespace bitloom::test {

struct Census {
    void count(const std::string& kind) { ++counts[kind]; }
    // Of all the cases.
    double share(const std::string& kind) const {
        return counts.contains(kind) ? static_cast<double>(counts.at(kind)) / cases : 0;
    }

    int cases = 0;
    std::map<std::string, int> counts{};
};

}  // namespace bitloom::test
