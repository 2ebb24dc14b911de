#include "cli/debug/prompt.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <clocale>
#include <csignal>
#include <cstdio>
#include <utility>

#include "cli/process.hpp"
#include "source/diagnostics.hpp"
#include "source/text.hpp"

namespace bitloom::cli {
namespace {

std::atomic<bool> suspension_wanted = false;
std::atomic<bool> resumed = false;

// While a line is being edited the terminal is in a mode of our own, so Ctrl-Z must wait until that is undone.
class JobControl {
public:
    JobControl() {
        suspension_wanted = resumed = false;
        catch_suspension();
        std::signal(SIGCONT, [](int /*signal*/) { resumed = true; });
    }
    JobControl(const JobControl&) = delete;
    JobControl& operator=(const JobControl&) = delete;
    ~JobControl() {
        release_suspension();
        std::signal(SIGCONT, SIG_DFL);
    }

    // Returns once the shell has resumed the process.
    static void suspend() {
        release_suspension();
        std::raise(SIGTSTP);
        catch_suspension();
    }

private:
    // A shell without job control has the signal ignored, and so it stays.
    static void set_handler(void (*handler)(int)) {
        if (std::signal(SIGTSTP, handler) == SIG_IGN) std::signal(SIGTSTP, SIG_IGN);
    }
    static void catch_suspension() {
        set_handler([](int /*signal*/) { suspension_wanted = true; });
    }
    static void release_suspension() { set_handler(SIG_DFL); }
};

}  // namespace

Prompt::Prompt(std::vector<std::string_view> words, std::function<bool()> interrupted)
    : words_(std::move(words)), interrupted_(std::move(interrupted)) {
    if (!input_.is_terminal() || isatty(STDERR_FILENO) == 0) return;
    std::setlocale(LC_CTYPE, "C.UTF-8");  // libedit encodes by the locale, and everything else here is UTF-8
    editor_ = el_init("bitloom", stdin, stderr, stderr);
    if (editor_ == nullptr) return;
    history_ = history_init();
    HistEvent event;
    history(history_, &event, H_SETSIZE, 1000);
    history(history_, &event, H_SETUNIQUE, 1);
    el_set(editor_, EL_CLIENTDATA, this);
    el_set(editor_, EL_EDITOR, "emacs");
    el_set(editor_, EL_PROMPT, label_for);
    el_set(editor_, EL_GETCFN, read_character);
    el_set(editor_, EL_HIST, history, history_);
    el_wset(editor_, EL_ADDFN, L"complete", L"Complete a command", complete);  // el_set() would leak its copies
    el_set(editor_, EL_BIND, "^I", "complete", nullptr);
    el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
    el_set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
}

Prompt::~Prompt() {
    if (editor_ == nullptr) return;
    el_end(editor_);
    history_end(history_);
}

std::optional<std::string> Prompt::read(std::string label) {
    label_ = std::move(label);
    abandoned_ = false;
    std::optional<std::string> line = editor_ == nullptr ? read_plainly() : read_with_editor();
    if (!line) tell("\n");
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return line;
}

void Prompt::remember(const std::string& line) {
    HistEvent event;
    if (editor_ != nullptr) history(history_, &event, H_ENTER, line.c_str());
}

// Waits in short spells, so that the time limit holds while nobody types.
std::optional<char> Prompt::read_byte() {
    try {
        while (taken_ == unread_.size() && !(abandoned_ = interrupted_())) {
            follow_job_control();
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

std::optional<std::string> Prompt::read_plainly() {
    tell(label_);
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

// The shell has had the terminal meanwhile: it has reset the mode, and written over the line.
void Prompt::follow_job_control() {
    if (!suspension_wanted && !resumed) return;
    el_set(editor_, EL_PREP_TERM, 0);
    if (suspension_wanted.exchange(false)) JobControl::suspend();
    el_set(editor_, EL_PREP_TERM, 1);
    resumed = false;
    el_resize(editor_);
    el_set(editor_, EL_REFRESH);
}

std::optional<std::string> Prompt::read_with_editor() {
    const JobControl job_control;
    el_resize(editor_);
    int count = 0;
    const char* const line = el_gets(editor_, &count);
    return line == nullptr || count <= 0 || abandoned_ ? std::nullopt : std::optional<std::string>(line);
}

Prompt& Prompt::owner(EditLine* editor) {
    void* prompt = nullptr;
    el_get(editor, EL_CLIENTDATA, &prompt);
    return *static_cast<Prompt*>(prompt);
}

char* Prompt::label_for(EditLine* editor) { return owner(editor).label_.data(); }

int Prompt::read_character(EditLine* editor, wchar_t* character) {
    constexpr std::size_t longest_character = 4;
    std::string bytes;
    while (const auto byte = owner(editor).read_byte()) {
        if (starts_character(*byte) || bytes.size() == longest_character) bytes.clear();
        bytes += *byte;
        if (const auto whole = first_character(bytes)) {
            *character = static_cast<wchar_t>(whole->code);
            return 1;
        }
    }
    return 0;
}

// Extends the last word as far as all its completions agree, and lists them if that is no further.
unsigned char Prompt::complete(EditLine* editor, int /*key*/) {
    const LineInfo* const line = el_line(editor);
    std::string_view typed(line->buffer, line->cursor - line->buffer);
    typed.remove_prefix(typed.rfind(' ') + 1);
    std::vector<std::string_view> matches = owner(editor).words_;
    std::erase_if(matches, [&](std::string_view word) { return !word.starts_with(typed); });
    if (matches.empty()) return CC_ERROR;

    std::string common(matches.front());
    std::string list;
    for (const std::string_view word : matches) {
        while (!word.starts_with(common)) common.pop_back();
        list += std::string(word) + "  ";
    }
    if (matches.size() == 1) common += ' ';
    if (common.size() > typed.size()) {
        el_insertstr(editor, common.c_str() + typed.size());
        return CC_REFRESH;
    }
    tell("\n" + list + "\n");
    return CC_REDISPLAY;
}

}  // namespace bitloom::cli
