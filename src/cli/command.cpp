// The only file that includes CLI11, which takes longer to compile than all the rest of the command line.

#include "cli/command.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>

#include "cli/process.hpp"
#include "source/diagnostics.hpp"
#include "source/text.hpp"

namespace bitloom::cli {
namespace {

// What the help shows for an option's value: "SIZE", or "ir|asm".
std::string value_label(const Option& option) {
    std::string label;
    for (const std::string_view choice : option.choices) label += fmt::format("{}{}", label.empty() ? "" : "|", choice);
    return label.empty() || label.size() > 24 ? option.value : label;
}

// The text starts in its own column, and wraps there.
std::string help_row(const std::string& label, std::string_view text) {
    constexpr std::size_t column = 24;
    constexpr std::size_t width = 80 - column;
    const std::string new_line = "\n" + std::string(column, ' ');
    std::string row = label.size() + 4 > column ? "  " + label + new_line : fmt::format("  {:<{}}", label, column - 2);
    while (text.size() > width) {
        const std::size_t space = text.rfind(' ', width);
        row += std::string(text.substr(0, space)) + new_line;
        text.remove_prefix(space + 1);
    }
    return fmt::format("{}{}\n", row, text);
}

std::string help(const Command& command) {
    std::string rows;
    for (const Option& option : command.options) rows += help_row(option.label(), option.help);
    return fmt::format("{}\n\nUsage: {}\n\n{}{}\nExamples:\n{}", command.summary, usage(command), rows,
                       help_row("-h, --help", "show this help"), command.examples);
}

CLI::Option* declare(CLI::App& app, const Option& option) {
    if (!option.positional() && option.value.empty()) return app.add_flag(option.names);
    CLI::Option* const declared = app.add_option(option.names)->required(option.required);
    if (option.repeats) return declared->expected(1, -1)->allow_extra_args();
    return option.positional() ? declared : declared->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

// Nothing if the user asks for help.
std::optional<Arguments> parse_words(const Command& command, std::vector<std::string> words) {
    CLI::App app;
    std::vector<CLI::Option*> declared;
    for (const Option& option : command.options) declared.push_back(declare(app, option));
    std::reverse(words.begin(), words.end());
    try {
        app.parse(words);
    } catch (const CLI::CallForHelp&) {
        return std::nullopt;
    } catch (const CLI::ParseError& error) {
        misuse(error.what(), fmt::format("see `{} --help`", command.name));
    }
    Arguments arguments;
    for (std::size_t i = 0; i < declared.size(); ++i) {
        if (declared[i]->count() == 0) continue;
        const Option& option = command.options[i];
        const std::vector<std::string>& values = arguments.given[option.key()] = declared[i]->results();
        if (!option.choices.empty() && std::count(option.choices.begin(), option.choices.end(), values.back()) == 0) {
            misuse(fmt::format("{} takes {}, not `{}`", option.key(), alternatives(option.choices), values.back()));
        }
    }
    return arguments;
}

}  // namespace

std::optional<std::string> Arguments::value(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return given.find(key)->second.back();
}

std::vector<std::string> Arguments::values(std::string_view key) const {
    return has(key) ? given.find(key)->second : std::vector<std::string>{};
}

std::optional<std::uint64_t> Arguments::number(std::string_view key) const {
    const auto text = value(key);
    if (!text) return std::nullopt;
    if (const auto number = parse_number(*text)) return number;
    misuse(fmt::format("{} takes a whole number, not `{}`", key, *text));
}

std::optional<std::uint64_t> Arguments::size(std::string_view key) const {
    const auto text = value(key);
    if (!text) return std::nullopt;
    std::string_view digits = *text;
    std::size_t shift = 0;
    if (const auto unit = std::string_view("KkMmGg").find(digits.empty() ? ' ' : digits.back());
        unit != std::string_view::npos) {
        shift = 10 * (unit / 2 + 1);
        digits.remove_suffix(1);
    }
    if (const auto number = parse_number(digits); number && *number <= UINT64_MAX >> shift) return *number << shift;
    misuse(fmt::format("{} takes a size, not `{}`", key, *text), "give bytes, or a whole number and K, M or G: 64M");
}

std::optional<double> Arguments::seconds(std::string_view key) const {
    const auto text = value(key);
    if (!text) return std::nullopt;
    double seconds = 0;
    const char* const end = text->data() + text->size();
    const auto [stop, error] = std::from_chars(text->data(), end, seconds);
    if (error == std::errc{} && stop == end && std::isfinite(seconds) && seconds > 0) return seconds;
    misuse(fmt::format("{} takes a number of seconds above 0, not `{}`", key, *text));
}

std::string Option::label() const {
    std::string text = names;
    if (const auto comma = text.find(','); comma != std::string::npos) text.insert(comma + 1, " ");
    return value.empty() ? text : text + " " + value_label(*this);
}

std::string usage(const Command& command) {
    std::string text = command.name + " [OPTIONS]";
    for (const Option& option : command.options) {
        if (!option.positional()) continue;
        text +=
            fmt::format(fmt::runtime(option.required ? " {}{}" : " [{}{}]"), option.names, option.repeats ? "..." : "");
    }
    return text;
}

int dispatch(const Command& command, std::vector<std::string> words) {
    return run_process(command.name.substr(0, command.name.find(' ')), [&] {
        if (const auto arguments = parse_words(command, std::move(words))) return command.perform(*arguments);
        print(help(command));
        return Status::ok;
    });
}

}  // namespace bitloom::cli
