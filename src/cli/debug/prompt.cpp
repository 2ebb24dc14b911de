#include "cli/debug/prompt.hpp"

#include <unistd.h>

#include <array>
#include <utility>

#include "cli/process.hpp"
#include "source/text.hpp"

namespace bitloom::cli {

Prompt::Prompt(const std::vector<std::string_view>& words, std::function<bool()> interrupted)
    : interrupted_(std::move(interrupted)) {
    if (input_.is_terminal() && isatty(STDERR_FILENO) != 0)
        editor_ = LineEditor::open(words, [this] { return read_byte(); });
}

std::optional<std::string> Prompt::read(const std::string& label) {
    abandoned_ = false;
    std::optional<std::string> line = editor_ ? editor_->read(label) : read_plainly(label);
    if (abandoned_) line.reset();
    if (!line) tell("\n");
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return line;
}

void Prompt::remember(const std::string& line) {
    if (editor_) editor_->remember(line);
}

// Waits in short spells, so that the time limit holds while nobody types.
std::optional<char> Prompt::read_byte() {
    try {
        while (taken_ == unread_.size() && !(abandoned_ = interrupted_())) {
            if (editor_) editor_->follow_job_control();
            std::array<char, 4096> buffer;
            const auto count = input_.read_some(buffer);
            if (count == 0) return std::nullopt;
            unread_.assign(buffer.data(), count.value_or(0));
            taken_ = 0;
        }
    } catch (...) {
        failure_ = std::current_exception();
        abandoned_ = true;
    }
    return abandoned_ ? std::nullopt : std::optional(unread_[taken_++]);
}

std::optional<std::string> Prompt::read_plainly(const std::string& label) {
    tell(label);
    std::string line;
    while (!line.ends_with('\n')) {
        const auto byte = read_byte();
        if (!byte) break;
        line += *byte;
    }
    if (line.empty() || abandoned_) return std::nullopt;
    if (!input_.is_terminal()) tell(printable(line.substr(0, line.find_first_of("\r\n"))) + "\n");
    return line;
}

}  // namespace bitloom::cli
