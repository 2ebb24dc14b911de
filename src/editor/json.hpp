// Reads the fields of a client's message. One that is missing or of the wrong type is wrong usage, which names it.

#pragma once

#include <cstdint>
#include <nlohmann/json.hpp>
#include <string>

#include "languages/language.hpp"

namespace bitloom::editor {

// Copying and printing recurse, and a message may nest to any depth, so a client's values are only ever referred to.
using Json = nlohmann::json;

// Null if there is no such field, or no object.
const Json& field(const Json& object, const char* name);
inline bool has(const Json& object, const char* name) { return !field(object, name).is_null(); }

const std::string& text_field(const Json& object, const char* name);
std::uint32_t number_field(const Json& object, const char* name);
// An optional list is empty when it is missing, and a switch is then `usually`.
const Json& list_field(const Json& object, const char* name);
bool switch_field(const Json& object, const char* name, bool usually = false);
// A language's own flags, written as {"cell-bits": 16, "eof": "0", "bang": true}.
OptionValues options_field(const Json& object, const char* name);

// The message, and the hint on a line of its own.
std::string with_hint(const Diagnostic& diagnostic);

}  // namespace bitloom::editor
