// Editing, history and completion for a line that is typed at a terminal.

#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace bitloom::cli {

class LineEditor {
public:
    // Waits for a key's next byte. Nothing abandons the line. It must not throw.
    using Keyboard = std::function<std::optional<char>()>;

    // `words` are what Tab completes to. Null if this build has no libedit, or if that cannot use the terminal.
    static std::unique_ptr<LineEditor> open(const std::vector<std::string_view>& words, const Keyboard& keyboard);
    virtual ~LineEditor() = default;

    // A line with its newline. Nothing at the end of input.
    virtual std::optional<std::string> read(std::string label) = 0;
    virtual void remember(const std::string& line) = 0;
    // For the keyboard to call while it waits: acts on Ctrl-Z, and on the shell's `fg`.
    virtual void follow_job_control() = 0;
};

}  // namespace bitloom::cli
