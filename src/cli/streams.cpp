#include "cli/streams.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <memory>
#include <utility>

#include "cli/files.hpp"
#include "cli/process.hpp"
#include "runtime/runtime.hpp"

namespace bitloom::cli {
namespace {

// A CR at the end of one piece is held back until the next shows what follows it.
Reader joining_crlf(Reader read) {
    return [read = std::move(read), held = false](std::span<char> buffer) mutable -> std::optional<std::size_t> {
        const std::size_t start = held ? 1 : 0;
        const auto count = read(buffer.subspan(start));
        if (!count) return std::nullopt;
        if (std::exchange(held, false)) buffer[0] = '\r';
        if (count == 0) return start;
        const std::size_t end = start + *count;
        held = buffer[end - 1] == '\r';
        std::size_t kept = 0;
        for (std::size_t i = 0; i < end; ++i) {
            if (buffer[i] != '\r' || (i + 1 < end && buffer[i + 1] != '\n')) buffer[kept++] = buffer[i];
        }
        return kept == 0 ? std::nullopt : std::optional(kept);
    };
}

Reader with_line_ends(const Arguments& arguments, Reader read) {
    return arguments.has("--crlf") ? joining_crlf(std::move(read)) : std::move(read);
}

void show_unless_prompt(Remark kind, std::string_view text) {
    if (kind == Remark::explanation) tell(text);
    if (kind == Remark::progress && isatty(STDERR_FILENO) != 0) tell(fmt::format("\r\x1b[K{}", text));
}

// The file that the input comes from, and the person who may be typing it.
class Console {
public:
    explicit Console(const std::string& path) : input_(path) {}

    // A program that waits in silence looks as if it hangs.
    std::optional<std::size_t> read(std::span<char> buffer) {
        const auto count = input_.read_some(buffer);
        if (!count && !std::exchange(prompted_, true) && input_.is_terminal()) {
            report(Diagnostic{.severity = Severity::note,
                              .file = "bitloom",
                              .message = "the program waits for input; Ctrl-D ends it"});
        }
        return count;
    }

    void write(std::string_view bytes) {
        prompted_ = true;
        print(bytes);
    }

    void remark(Remark kind, std::string_view text) {
        show_unless_prompt(kind, text);
        if (kind == Remark::prompt && input_.is_terminal()) {
            prompted_ = true;
            tell(text);
        }
    }

private:
    InputFile input_;
    bool prompted_ = false;
};

}  // namespace

Reader given_input(const Arguments& arguments) {
    if (arguments.has("--input") && arguments.has("--stdin")) misuse("give --input or --stdin, not both");
    if (arguments.has("--input")) return with_line_ends(arguments, reader_of(arguments.given.at("--input").back()));
    const std::string path = arguments.value("--stdin").value_or("-");
    if (path == "-") return {};
    const auto file = std::make_shared<InputFile>(path);
    return with_line_ends(arguments, [file](std::span<char> buffer) { return file->read_some(buffer); });
}

Streams standard_streams(const Arguments& arguments) {
    if (arguments.has("--input")) return {given_input(arguments), print, show_unless_prompt};
    const auto console = std::make_shared<Console>(arguments.value("--stdin").value_or("-"));
    return {.read = with_line_ends(arguments, [console](std::span<char> buffer) { return console->read(buffer); }),
            .write = [console](std::string_view bytes) { console->write(bytes); },
            .remark = [console](Remark kind, std::string_view text) { console->remark(kind, text); }};
}

}  // namespace bitloom::cli
