// Usage: write_manuals FOLDER
// Fills the folder as `share` is to be installed.

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/process.hpp"
#include "cli/save.hpp"
#include "manuals.hpp"

namespace bitloom::manuals {
namespace {

void save(const std::filesystem::path& path, const std::string& contents) {
    std::filesystem::create_directories(path.parent_path());
    cli::save_file(path, contents);
}

void write_tool(const std::filesystem::path& share, const std::string& tool,
                const std::vector<cli::Command>& commands) {
    save(share / "bash-completion/completions" / tool, bash_completion(tool, commands));
    save(share / "zsh/site-functions" / ("_" + tool), zsh_completion(tool, commands));
    for (const cli::Command& command : commands)
        save(share / "man/man1" / (replaced(command.name, " ", "-") + ".1"), manual_page(command));
}

Status write_all(const std::filesystem::path& share) {
    for (const cli::Command& command : {cli::boolx_command(), cli::compactorx_command(), cli::bologna_command()})
        write_tool(share, command.name, {command});
    write_tool(share, "bitloom", cli::bitloom_commands());
    save(share / "man/man1/bitloom.1", overview_page(cli::bitloom_commands()));
    return Status::ok;
}

}  // namespace

std::string replaced(std::string text, std::string_view old, std::string_view replacement) {
    for (auto at = text.find(old); at != std::string::npos; at = text.find(old, at + replacement.size()))
        text.replace(at, old.size(), replacement);
    return text;
}

std::string last_word(const cli::Command& command) { return command.name.substr(command.name.rfind(' ') + 1); }

}  // namespace bitloom::manuals

int main(int argc, char** argv) {
    return bitloom::cli::run_process("write_manuals",
                                     [&] { return bitloom::manuals::write_all(argc > 1 ? argv[1] : "share"); });
}
