// What must hold of any bytes at all. The fuzzers feed these checks, and the tests replay the inputs that were kept.

#pragma once

#include <string_view>

namespace bitloom::test {

// `target` is "decoder", "engines", or a language's name for its parser. Throws std::logic_error if a check fails.
void check_bytes(std::string_view target, std::string_view bytes);

}  // namespace bitloom::test
