// `bitloom`: finds the command that the first word names.

#include <fmt/core.h>
#include <unistd.h>

#include <array>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "source/diagnostics.hpp"
#include "source/spelling.hpp"

namespace bitloom::cli {
namespace {

struct Entry {
    std::string_view word;
    Command (*describe)();
};

// Only the chosen command is ever described, which keeps start-up short.
constexpr std::array entries{
    Entry{"run", run_command},       Entry{"debug", debug_command},     Entry{"profile", profile_command},
    Entry{"check", check_command},   Entry{"compact", compact_command}, Entry{"build", build_command},
    Entry{"link", link_command},     Entry{"table", table_command},     Entry{"equiv", equiv_command},
    Entry{"export", export_command}, Entry{"import", import_command},   Entry{"lsp", lsp_command},
    Entry{"dap", dap_command},
};

std::string overview() {
    std::string text =
        "Runs and examines BoolX, Bologna, brainfuck, BooleanFu and Boolshit programs.\n\n"
        "Usage: bitloom COMMAND [OPTIONS] FILE\n"
        "       bitloom FILE    (the same as `bitloom run FILE`)\n\nCommands:\n";
    for (const Entry& entry : entries) text += fmt::format("  {:<9} {}\n", entry.word, entry.describe().summary);
    return text +
           "\n`bitloom COMMAND --help` lists its options; `--version` gives the version.\n\n"
           "Examples:\n"
           "  bitloom hello.bx\n"
           "  bitloom run --timeout 2 --stdin input.txt solution.b\n"
           "  bitloom run --lang bologna -e '+72.+33.'\n\n"
           "Exit codes: 0 finished, 1 a fault in the program or its input, 2 wrong usage or\n"
           "an unusable file, 3 a limit was reached, 4 proved never to answer (Boolshit),\n"
           "6 a bug in Bitloom.\n";
}

int print_and_end(const std::string& text) {
    return run_process("bitloom", [&] {
        print(text);
        return Status::ok;
    });
}

// Whether a first word that is no command can be the start of what `bitloom run` takes.
bool is_option_or_file(const std::string& word) {
    return word.starts_with('-') || word.find_first_of("./") != std::string::npos || access(word.c_str(), F_OK) == 0;
}

[[noreturn]] void refuse_command(const std::string& word) {
    std::vector<std::string_view> known{"help", "--version"};
    for (const Entry& entry : entries) known.push_back(entry.word);
    const std::string guess = suggestion(word, known);
    misuse(fmt::format("`{}` is neither a command nor a file", word),
           guess.empty() ? "`bitloom --help` lists the commands" : guess);
}

}  // namespace

std::vector<Command> bitloom_commands() {
    std::vector<Command> commands;
    commands.reserve(entries.size());
    for (const Entry& entry : entries) commands.push_back(entry.describe());
    return commands;
}

int bitloom_main(std::vector<std::string> words) {
    if (words.empty()) {
        tell(overview());
        return static_cast<int>(Status::usage);
    }
    if (words[0] == "--version") return print_and_end(fmt::format("bitloom {}\n", version()));
    if (words[0] == "help" && words.size() == 2) words = {words[1], "--help"};
    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") return print_and_end(overview());
    for (const Entry& entry : entries) {
        if (words[0] == entry.word) return dispatch(entry.describe(), {words.begin() + 1, words.end()});
    }
    if (is_option_or_file(words[0])) return dispatch(run_command(), words);
    return run_process("bitloom", [&]() -> Status { refuse_command(words[0]); });
}

}  // namespace bitloom::cli
