// What must hold of any bytes at all. The fuzzers feed these checks, and the tests replay the inputs that were kept.

#pragma once

#include <string_view>

namespace bitloom::test {

// `target` is "decoder", "engines", "aiger", "csv", or a language's name for its parser. Throws std::logic_error if a
// check fails.
void check_bytes(std::string_view target, std::string_view bytes);

void check_aiger(std::string_view bytes);
void check_csv(std::string_view bytes);

void require(bool condition, const char* what);
bool is_utf8(std::string_view text);

}  // namespace bitloom::test
