// The only file that includes CLI11, which takes longer to compile than all the rest of the command line.

#include "cli/command.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <utility>

#include "cli/process.hpp"
#include "source/diagnostics.hpp"
#include "source/spelling.hpp"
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

std::string see_help(const Command& command) { return fmt::format("see `{} --help`", command.name); }

[[noreturn]] void refuse_option(const Command& command, std::string_view word) {
    word = word.substr(0, word.find('='));
    std::vector<std::string_view> known{"--help"};
    for (const Option& option : command.options) {
        const std::size_t long_name = option.names.find("--");
        if (long_name != std::string::npos) known.push_back(std::string_view(option.names).substr(long_name));
    }
    const std::string guess = suggestion(word, known);
    misuse(fmt::format("there is no option `{}`", word), guess.empty() ? see_help(command) : guess);
}

// Of the words that no option has taken.
std::vector<std::string> positional_words(const Command& command, std::vector<std::string> words) {
    const auto end_of_options = std::find(words.begin(), words.end(), "--");
    for (auto word = words.begin(); word != end_of_options; ++word) {
        if (word->size() > 1 && word->starts_with('-')) refuse_option(command, *word);
    }
    if (end_of_options != words.end()) words.erase(end_of_options);
    return words;
}

// CLI11 could do this too, but it would not say which words are too many.
void take_positionals(const Command& command, const std::vector<std::string>& words, Arguments& arguments) {
    auto word = words.begin();
    for (const Option& option : command.options) {
        if (!option.positional() || word == words.end()) continue;
        const auto end = option.repeats ? words.end() : word + 1;
        arguments.given[option.key()].assign(std::exchange(word, end), end);
    }
    if (word == words.end()) return;
    std::string surplus;
    for (auto rest = word; rest != words.end(); ++rest) surplus += fmt::format(" `{}`", *rest);
    std::string hint = fmt::format("the usage is `{}`", usage(command));
    if (word != words.begin()) hint += fmt::format(", and `{}` was taken for the last argument", word[-1]);
    misuse(fmt::format("{} too many:{}", counted(words.end() - word, "argument"), surplus), hint);
}

void check_given(const Command& command, const Option& option, const Arguments& arguments) {
    const auto value = arguments.value(option.key());
    if (!value && option.required) misuse(fmt::format("{} is required", option.key()), see_help(command));
    if (!value || option.positional()) return;
    if (option.value.empty()) {
        // CLI11 records "true" for a switch that is given no value.
        for (const std::string& each : arguments.values(option.key())) {
            if (each != "true") misuse(fmt::format("{} takes no value, but is given `{}`", option.key(), each));
        }
    } else if (!option.choices.empty() && !option.open_choice &&
               std::count(option.choices.begin(), option.choices.end(), *value) == 0) {
        misuse(fmt::format("{} takes {}, not `{}`", option.key(), alternatives(option.choices), *value),
               suggestion(*value, option.choices));
    }
}

// CLI11 gives brackets a meaning: from 2.5 on it reads the program `[[>>]]` as an escape for `[>]`. So while it has the
// words, `[` is swapped with the one character that no argument can hold.
std::vector<std::string> with_brackets_swapped(std::vector<std::string> words) {
    for (std::string& word : words) {
        for (char& c : word) {
            if (c == '[' || c == '\0') c ^= '[';
        }
    }
    return words;
}

// In the order that CLI11 wants: last first. Given `--input=` with nothing after it, it would take the next word.
std::vector<std::string> for_parser(const Command& command, const std::vector<std::string>& words) {
    std::vector<std::string> stack;
    for (const std::string& word : words) {
        const auto emptied = std::find_if(command.options.begin(), command.options.end(), [&](const Option& option) {
            return !option.value.empty() && word == option.key() + "=";
        });
        stack.push_back(emptied == command.options.end() ? word : emptied->key());
        if (emptied != command.options.end()) stack.emplace_back();
    }
    std::reverse(stack.begin(), stack.end());
    return with_brackets_swapped(std::move(stack));
}

// Nothing if the user asks for help.
std::optional<Arguments> parse_words(const Command& command, const std::vector<std::string>& words) {
    CLI::App app;
    app.allow_extras();
    for (const Option& option : command.options) {
        if (option.positional()) continue;
        CLI::Option* const declared = option.value.empty() ? app.add_flag(option.names) : app.add_option(option.names);
        declared->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    }
    try {
        app.parse(for_parser(command, words));
    } catch (const CLI::CallForHelp&) {
        return std::nullopt;
    } catch (const CLI::ArgumentMismatch&) {
        misuse(fmt::format("{} needs a value", words.back()), see_help(command));
    } catch (const CLI::ParseError& error) {
        misuse(error.what(), see_help(command));
    }
    Arguments arguments;
    take_positionals(command, positional_words(command, with_brackets_swapped(app.remaining())), arguments);
    for (const Option& option : command.options) {
        const std::string key = option.key();
        if (!option.positional() && app.count(key) > 0)
            arguments.given[key] = with_brackets_swapped(app.get_option(key)->results());
        check_given(command, option, arguments);
    }
    return arguments;
}

}  // namespace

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

int dispatch(const Command& command, const std::vector<std::string>& words) {
    return run_process(command.name.substr(0, command.name.find(' ')), [&] {
        if (const auto arguments = parse_words(command, words)) return command.perform(*arguments);
        print(help(command));
        return Status::ok;
    });
}

}  // namespace bitloom::cli
