// Turns a file's bytes, however an editor saved them, into UTF-8 with LF line ends.

#pragma once

#include <string>
#include <string_view>

#include "source/text.hpp"

namespace bitloom {

enum class Encoding { utf8, marked_utf8, utf16_little, utf16_big, utf32_little, utf32_big, windows_1252 };

// A byte-order mark decides. Without one, a file of even length with NUL in at least half of its even or of its odd
// bytes is UTF-16; any other is UTF-8 if valid, and Windows-1252 if not.
Encoding encoding_of(std::string_view bytes, const Pulse& pulse = {});

// What cannot be decoded becomes U+FFFD.
std::string decode(std::string bytes, Encoding encoding, const Pulse& pulse = {});
std::string decode(std::string bytes);

// Whether decoded text is really an executable, an image or the like: it starts with a NUL among many control codes.
bool looks_binary(std::string_view text);

}  // namespace bitloom
