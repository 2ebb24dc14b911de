// `bitloom lsp` and `bitloom dap`, which an editor starts.

#include "editor/servers.hpp"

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

// The protocol asks for exit code 1 if the end comes without a shutdown.
Status serve_language(const Arguments& /*arguments*/) {
    const InputFile input("-");
    return editor::serve_language(editor_streams(input)) ? Status::ok : Status::fault;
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
            .options = {{"--stdio", "talk on standard input and output, as it always does; some editors say so"}},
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
