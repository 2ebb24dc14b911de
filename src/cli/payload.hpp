// An executable made by `bitloom build` is the runner's own file with a payload after it, which the system ignores:
//
//     runner | key, value, key, value, … | source | where the keys start | signature
//
// Each key, value and source follows its length, and the source's key is empty.

#pragma once

#include <string>
#include <string_view>

#include "cli/command.hpp"

namespace bitloom::cli {

struct Payload {
    Arguments arguments;  // as `bitloom run` takes them; FILE is only the name in messages
    std::string source;
};

std::string with_payload(std::string_view runner, const Payload& payload);
// Throws wrong usage if this executable cannot be read, or has no payload.
Payload payload_of(const std::string& path);

}  // namespace bitloom::cli
