#include "editor/json.hpp"

#include <fmt/core.h>

namespace bitloom::editor {
namespace {

const Json& checked(const Json& value, bool sound, std::string_view name, std::string_view expected) {
    if (!sound) misuse(fmt::format("`{}` {} {}", name, value.is_null() ? "is missing; it is" : "must be", expected));
    return value;
}

}  // namespace

const Json& field(const Json& object, const char* name) {
    static const Json missing;
    const auto found = object.find(name);
    return found == object.end() ? missing : *found;
}

const std::string& text_field(const Json& object, const char* name) {
    const Json& value = field(object, name);
    return checked(value, value.is_string(), name, "a string").get_ref<const std::string&>();
}

std::uint32_t number_field(const Json& object, const char* name) {
    const Json& value = field(object, name);
    const bool sound = value.is_number_unsigned() && value.get<std::uint64_t>() <= INT32_MAX;
    return checked(value, sound, name, "a whole number from 0 to 2147483647").get<std::uint32_t>();
}

const Json& list_field(const Json& object, const char* name) {
    const Json& value = field(object, name);
    return checked(value, value.is_array() || value.is_null(), name, "a list");
}

bool switch_field(const Json& object, const char* name, bool usually) {
    const Json& value = field(object, name);
    return value.is_null() ? usually : checked(value, value.is_boolean(), name, "true or false").get<bool>();
}

OptionValues options_field(const Json& object, const char* name) {
    const Json& given = field(object, name);
    checked(given, given.is_object() || given.is_null(), name, R"(an object, such as {"cell-bits": 16})");
    OptionValues options;
    for (const auto& [flag, value] : given.items()) {
        checked(value, value.is_primitive() && !value.is_null(), flag, "a string, a number, true or false");
        if (value == true) options[flag] = "";
        if (value.is_number()) options[flag] = value.dump();
        if (value.is_string()) options[flag] = value.get<std::string>();
    }
    return options;
}

std::string with_hint(const Diagnostic& diagnostic) {
    return diagnostic.hint.empty() ? diagnostic.message : diagnostic.message + "\nhint: " + diagnostic.hint;
}

}  // namespace bitloom::editor
