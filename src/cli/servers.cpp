// `bitloom lsp` and `bitloom dap`, which an editor starts.

#include "editor/servers.hpp"

#include <cerrno>
#include <csignal>
#include <cstdint>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "cli/process.hpp"

namespace bitloom::cli {
namespace {

Streams editor_streams(const InputFile& input) {
    if (input.is_terminal()) {
        report(Diagnostic{.severity = Severity::note,
                          .file = "bitloom",
                          .message = "this command is for an editor to start, and waits for its messages",
                          .hint = "Ctrl-D ends it; editors.md in the manual has the set-up"});
    }
    return {.read = [&input](std::span<char> buffer) { return input.read_some(buffer); }, .write = print};
}

bool process_exists(std::uint64_t id) {
    return id > 0 && id <= INT32_MAX && (kill(static_cast<pid_t>(id), 0) == 0 || errno != ESRCH);
}

// The protocol asks for exit code 1 if the end comes without a shutdown.
Status serve_language(const Arguments& arguments) {
    const std::uint64_t client = arguments.number("--clientProcessId").value_or(0);
    const InputFile input("-");
    Streams streams = editor_streams(input);
    // From inside a container, the editor's process cannot be seen.
    if (process_exists(client)) {
        streams.read = [&](std::span<char> buffer) {
            const auto count = input.read_some(buffer);
            return count || process_exists(client) ? count : 0;
        };
    }
    return editor::serve_language(streams) ? Status::ok : Status::fault;
}

Status serve_debugger(const Arguments& /*arguments*/) {
    const InputFile input("-");
    editor::serve_debugger(editor_streams(input),
                           [](const std::string& path) { return InputFile(path).read_source(); });
    return Status::ok;
}

}  // namespace

Command lsp_command() {
    return {.name = "bitloom lsp",
            .summary = "Be an editor's language server.",
            .options = {{"--stdio", "talk on standard input and output, as it always does; some editors say so"},
                        {"--clientProcessId", "end when the editor's process does", "N"}},
            .examples = "  bitloom lsp      (as the server's command in an editor's settings)\n",
            .perform = serve_language};
}

Command dap_command() {
    return {.name = "bitloom dap",
            .summary = "Be an editor's debug adapter.",
            .options = {},
            .examples = "  bitloom dap      (as the adapter's command in an editor's settings)\n",
            .perform = serve_debugger};
}

}  // namespace bitloom::cli
