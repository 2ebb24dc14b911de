#include "cli/debug/line_editor.hpp"

#ifdef BITLOOM_LIBEDIT

#include <histedit.h>

#include <atomic>
#include <clocale>
#include <csignal>
#include <cstdio>
#include <utility>

#include "cli/process.hpp"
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

class Libedit final : public LineEditor {
public:
    Libedit(EditLine* editor, std::vector<std::string_view> words, Keyboard keyboard)
        : editor_(editor), words_(std::move(words)), keyboard_(std::move(keyboard)) {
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
    Libedit(const Libedit&) = delete;
    Libedit& operator=(const Libedit&) = delete;
    ~Libedit() override {
        el_end(editor_);
        history_end(history_);
    }

    std::optional<std::string> read(std::string label) override {
        label_ = std::move(label);
        const JobControl job_control;
        el_resize(editor_);
        int count = 0;
        const char* const line = el_gets(editor_, &count);
        return line == nullptr || count <= 0 ? std::nullopt : std::optional<std::string>(line);
    }

    void remember(const std::string& line) override {
        HistEvent event;
        history(history_, &event, H_ENTER, line.c_str());
    }

    // The shell has had the terminal meanwhile: it has reset the mode, and written over the line.
    void follow_job_control() override {
        if (!suspension_wanted && !resumed) return;
        el_set(editor_, EL_PREP_TERM, 0);
        if (suspension_wanted.exchange(false)) JobControl::suspend();
        el_set(editor_, EL_PREP_TERM, 1);
        resumed = false;
        el_resize(editor_);
        el_set(editor_, EL_REFRESH);
    }

private:
    static Libedit& owner(EditLine* editor) {
        void* self = nullptr;
        el_get(editor, EL_CLIENTDATA, &self);
        return *static_cast<Libedit*>(self);
    }

    static char* label_for(EditLine* editor) { return owner(editor).label_.data(); }

    static int read_character(EditLine* editor, wchar_t* character) {
        constexpr std::size_t longest_character = 4;
        std::string bytes;
        while (const auto byte = owner(editor).keyboard_()) {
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
    static unsigned char complete(EditLine* editor, int /*key*/) {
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

    EditLine* editor_;
    History* history_ = history_init();
    std::vector<std::string_view> words_;
    Keyboard keyboard_;
    std::string label_;
};

}  // namespace

std::unique_ptr<LineEditor> LineEditor::open(const std::vector<std::string_view>& words, const Keyboard& keyboard) {
    std::setlocale(LC_CTYPE, "C.UTF-8");  // libedit encodes by the locale, and everything else here is UTF-8
    EditLine* const editor = el_init("bitloom", stdin, stderr, stderr);
    return editor == nullptr ? nullptr : std::make_unique<Libedit>(editor, words, keyboard);
}

}  // namespace bitloom::cli

#else

namespace bitloom::cli {

std::unique_ptr<LineEditor> LineEditor::open(const std::vector<std::string_view>& /*words*/,
                                             const Keyboard& /*keyboard*/) {
    return nullptr;
}

}  // namespace bitloom::cli

#endif
