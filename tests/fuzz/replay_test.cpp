#include <gtest/gtest.h>

#include <filesystem>

#include "fuzz/checks.hpp"
#include "support/support.hpp"

namespace bitloom::test {
namespace {

// Each folder in inputs/ is named after its target.
TEST(Fuzz, KeptInputsPass) {
    const std::filesystem::path root = project_path("");
    int count = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(root / "tests/fuzz/inputs")) {
        if (!entry.is_regular_file()) continue;
        const std::string target = entry.path().parent_path().filename();
        EXPECT_NO_THROW(check_bytes(target, project_file(entry.path().lexically_relative(root).string())))
            << entry.path();
        ++count;
    }
    EXPECT_GT(count, 0);
}

}  // namespace
}  // namespace bitloom::test
