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

std::string help(const Command& command) {
    constexpr std::size_t column = 26;
    std::string usage = command.name + " [OPTIONS]";
    std::string rows;
    for (const Option& option : command.options) {
        std::string left = option.names;
        if (option.positional()) {
            usage +=
                fmt::format(fmt::runtime(option.required ? " {}{}" : " [{}{}]"), left, option.repeats ? "..." : "");
        } else {
            if (const auto comma = left.find(','); comma != std::string::npos) left.insert(comma + 1, " ");
            if (!option.value.empty()) left += " " + value_label(option);
        }
        if (left.size() + 4 > column) left += "\n" + std::string(column - 2, ' ');
        rows += fmt::format("  {:<{}}  {}\n", left, column - 4, option.help);
    }
    return fmt::format("{}\n\nUsage: {}\n\n{}  {:<{}}  show this help\n\nExamples:\n{}", command.summary, usage, rows,
                       "-h, --help", column - 4, command.examples);
}

int dispatch(const Command& command, std::vector<std::string> words) {
    return run_process(command.name.substr(0, command.name.find(' ')), [&] {
        if (const auto arguments = parse_words(command, std::move(words))) return command.perform(*arguments);
        print(help(command));
        return Status::ok;
    });
}

}  // namespace bitloom::cli
