#include <fmt/core.h>

#include "manuals.hpp"

namespace bitloom::manuals {
namespace {

std::string words(const std::vector<std::string_view>& items) {
    std::string text;
    for (const std::string_view item : items) text += fmt::format("{}{}", text.empty() ? "" : " ", item);
    return text;
}

bool takes_file(const cli::Option& option) {
    return option.value == "FILE" || option.value == "OUT" || option.value == "FOLDER";
}

std::string bash_case(const cli::Command& command) {
    std::string flags = "--help";
    std::string values;
    for (const cli::Option& option : command.options) {
        if (option.positional()) continue;
        flags += " " + replaced(option.names, ",", " ");
        if (option.value.empty() || takes_file(option)) continue;
        values += fmt::format("            {}) words='{}' files= ;;\n", replaced(option.names, ",", "|"),
                              words(option.choices));
    }
    return fmt::format("        [[ $word != -* ]] || words='{}' files=\n        case $previous in\n{}        esac ;;\n",
                       flags, values);
}

// Inside single quotes, and inside the brackets of an _arguments description.
std::string zsh_text(const std::string& text) {
    return replaced(replaced(replaced(replaced(text, "'", "'\\''"), "[", "\\["), "]", "\\]"), ":", "\\:");
}

std::string zsh_case(const cli::Command& command) {
    std::string text = "        _arguments '--help[show the help]' '*:file:_files'";
    for (const cli::Option& option : command.options) {
        if (option.positional()) continue;
        const bool long_name = option.key().starts_with("--");
        std::string names = option.names.find(',') == std::string::npos ? option.names : "{" + option.names + "}";
        std::string value;
        if (!option.value.empty()) {
            const std::string choices = option.choices.empty() ? " " : "(" + words(option.choices) + ")";
            value = fmt::format(":{}:{}", option.value, takes_file(option) ? "_files" : choices);
            if (long_name) names += "=";
        }
        text += fmt::format(" \\\n            {}'[{}]{}'", names, zsh_text(option.help), value);
    }
    return text + " ;;\n";
}

// The default command comes last, to match any other word.
std::string cases(const std::vector<cli::Command>& commands, std::string (*case_for)(const cli::Command&)) {
    std::string text;
    for (std::size_t i = 1; i < commands.size(); ++i)
        text += fmt::format("    {})\n{}", last_word(commands[i]), case_for(commands[i]));
    return text + "    *)\n" + case_for(commands[0]) + "    esac\n";
}

}  // namespace

std::string bash_completion(const std::string& tool, const std::vector<cli::Command>& commands) {
    std::string names;
    for (const cli::Command& command : commands) names += commands.size() > 1 ? " " + last_word(command) : "";
    return fmt::format(R"(# bash completion for {0}
_{0}() {{
    local word=$2 previous=$3 words='' files=yes
    # bash takes the = of --flag=value for a word.
    [[ $previous != = ]] || previous=${{COMP_WORDS[COMP_CWORD - 2]}}
    ((COMP_CWORD > 1)) || words='{1}'
    case ${{COMP_WORDS[1]}} in
{2}    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
    [[ -n $files ]] || return 0
    # Only files may be treated as such, or a word would get the slash of a folder with its name.
    local file
    while IFS= read -r file; do
        [[ " $words " != *" $file "* ]] || continue
        COMPREPLY+=("$file")
        compopt -o filenames 2> /dev/null || true
    done < <(compgen -f -- "$word")
}}
complete -F _{0} {0}
)",
                       tool, names, cases(commands, bash_case));
}

std::string zsh_completion(const std::string& tool, const std::vector<cli::Command>& commands) {
    std::string text = fmt::format("#compdef {}\n", tool);
    if (commands.size() > 1) {
        text += "local -a subcommands=(\n";
        for (const cli::Command& command : commands)
            text += fmt::format("    '{}:{}'\n", last_word(command), zsh_text(command.summary));
        text += ")\n((CURRENT > 2)) || _describe command subcommands\n";
    }
    return text + "case $words[2] in\n" + cases(commands, zsh_case);
}

}  // namespace bitloom::manuals
