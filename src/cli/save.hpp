// Writes the file that the user names as a command's output.

#pragma once

#include <bitloom/bitloom.hpp>
#include <string>
#include <string_view>

namespace bitloom::cli {

enum class FileKind { data, executable };

// Links are followed, and a file keeps its owner, its permissions and its other names. If there is no room for the
// contents, it is left as it was. A name for an open descriptor, a pipe or a device is written through.
void save_file(const std::string& path, std::string_view contents, FileKind kind = FileKind::data);
// The same, for contents that count as output. The limit on that is met before the file is touched.
void save_file(const std::string& path, std::string_view contents, const Limits& limits);

}  // namespace bitloom::cli
