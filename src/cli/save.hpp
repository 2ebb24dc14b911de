// Writes the file that the user names as a command's output.

#pragma once

#include <bitloom/bitloom.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/runtime.hpp"

namespace bitloom::cli {

enum class FileKind { data, executable };

// For a command whose output is not its input's next version. Throws wrong usage if the two are one file, under
// whatever names. "-" is standard input or standard output.
void protect_inputs(const std::vector<std::string>& inputs, const std::string& output);

// Links are followed, and a file keeps its owner, its permissions and its other names. If there is no room for the
// contents, it is left as it was. A name for an open descriptor, a pipe or a device is written through.
void save_file(const std::string& path, std::string_view contents, FileKind kind = FileKind::data);
// The same, for contents that count as output. The limit on that is met before the file is touched.
void save_file(const std::string& path, std::string_view contents, const Limits& limits);
// The same under the runtime's limits, except that "-" is the runtime's output.
void save_or_print(const std::string& path, std::string_view contents, Runtime& runtime);

}  // namespace bitloom::cli
