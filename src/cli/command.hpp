// A command of the command line, described as data. One description gives its parser, its help, its manual page and
// its shell completion.

#pragma once

#include <bitloom/bitloom.hpp>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bitloom::cli {

struct Option {
    std::string names;  // "-o,--output", or "FILE" for a positional argument
    std::string help;
    std::string value{};  // what the help calls its value; empty for a switch or a positional argument
    std::vector<std::string_view> choices{};
    bool required = false;
    bool repeats = false;
    bool open_choice = false;  // whether the choices have other spellings, which the command checks itself

    bool positional() const { return !names.starts_with('-'); }
    // As the help shows it: "-o, --output OUT".
    std::string label() const;
    // The last of its names, by which Arguments knows it.
    std::string key() const { return names.substr(names.rfind(',') + 1); }
};

// What the user gave, by Option::key().
struct Arguments {
    std::map<std::string, std::vector<std::string>, std::less<>> given;

    bool has(std::string_view key) const { return given.find(key) != given.end(); }
    std::optional<std::string> value(std::string_view key) const;
    std::vector<std::string> values(std::string_view key) const;
    // These throw wrong usage if the value is malformed.
    std::optional<std::uint64_t> number(std::string_view key) const;
    std::optional<std::uint64_t> size(std::string_view key) const;
    std::optional<double> seconds(std::string_view key) const;
};

struct Command {
    std::string name;  // as it is typed: "bitloom run", "compactorx"
    std::string summary;
    std::vector<Option> options;
    std::string examples;  // indented lines
    // May throw an Error, which is reported under the tool's name.
    Status (*perform)(const Arguments&);
};

// Parses the words after the command's name and performs it, or prints its help. Returns the exit code.
int dispatch(const Command& command, const std::vector<std::string>& words);
std::string usage(const Command& command);

}  // namespace bitloom::cli
