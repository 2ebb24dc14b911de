// Reads the debugger's lines: with editing, history and completion on a terminal, and echoed from anywhere else, so
// that a script's transcript reads like a session.

#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/debug/line_editor.hpp"
#include "cli/files.hpp"

namespace bitloom::cli {

class Prompt {
public:
    // `words` are what Tab completes to. `interrupted` is asked while the prompt waits; true abandons the line.
    Prompt(const std::vector<std::string_view>& words, std::function<bool()> interrupted);
    Prompt(const Prompt&) = delete;
    Prompt& operator=(const Prompt&) = delete;

    // A line with its newline, if it has one. Nothing at the end of input, or on an interrupt.
    std::optional<std::string> read(const std::string& label);
    // Adds a line to the history.
    void remember(const std::string& line);

private:
    std::optional<char> read_byte();
    std::optional<std::string> read_plainly(const std::string& label);

    std::function<bool()> interrupted_;
    InputFile input_{"-"};
    std::string unread_;
    std::size_t taken_ = 0;
    std::unique_ptr<LineEditor> editor_;  // null when lines are read plainly
    bool abandoned_ = false;
    std::exception_ptr failure_;  // nothing may be thrown through libedit
};

}  // namespace bitloom::cli
