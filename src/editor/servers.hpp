// The two servers that editors talk to. Each reads and writes its protocol's messages on the streams until it is told
// to end, or the input does. `read` is called on another thread, and must not wait for long.

#pragma once

#include <bitloom/bitloom.hpp>
#include <functional>
#include <string>

namespace bitloom::editor {

// The Language Server Protocol, 3.17. Returns whether the client asked for a shutdown before the end.
bool serve_language(const Streams& streams);

// Gives the bytes of the file at a path, or throws wrong usage.
using ReadFile = std::function<std::string(const std::string& path)>;

// The Debug Adapter Protocol, for one run of one program.
void serve_debugger(const Streams& streams, const ReadFile& read_file);

}  // namespace bitloom::editor
