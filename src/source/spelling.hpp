// Guesses what a mistyped word was meant to be.

#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace bitloom {

// A hint that names the nearest of the known words: "did you mean `run`?". Empty if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string_view>& known);

}  // namespace bitloom
