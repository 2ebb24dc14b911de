// libFuzzer's entry point. The environment's FUZZ_TARGET says which check to feed.

#include <cstdint>
#include <cstdlib>

#include "fuzz/checks.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const char* const target = std::getenv("FUZZ_TARGET");
    bitloom::test::check_bytes(target != nullptr ? target : "engines", {reinterpret_cast<const char*>(data), size});
    return 0;
}
