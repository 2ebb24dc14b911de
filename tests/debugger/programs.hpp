// Random programs in every language, with comments and spacing among their commands, and input to suit.

#pragma once

#include <ostream>
#include <string>

namespace bitloom::test {

struct Sample {
    std::string language;
    std::string source;
    std::string input;
};

inline std::ostream& operator<<(std::ostream& stream, const Sample& sample) {
    return stream << sample.language << " on \"" << sample.input << "\":\n" << sample.source;
}

// The program loads, though it may fault or never end.
Sample random_sample(const std::string& language, unsigned seed);

}  // namespace bitloom::test
