#include "cli/debug/session.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <utility>

#include "cli/debug/operands.hpp"
#include "cli/debug/prompt.hpp"
#include "cli/process.hpp"
#include "cli/streams.hpp"
#include "debugger/debugger.hpp"
#include "source/text.hpp"
#include "source/view.hpp"

namespace bitloom::cli {
namespace {

using debugger::Motion;
using debugger::Stop;

// Ctrl-C pauses the program, where in other commands it ends the process.
std::atomic<bool> pause_wanted = false;

Limits pausing_on_interrupt(Limits limits) {
    std::signal(SIGINT, [](int /*signal*/) { pause_wanted = true; });
    limits.cancel = &pause_wanted;
    return limits;
}

// Side by side where the values are short, and otherwise one a row.
Panel cells_in(Range range, const Machine& machine) {
    constexpr std::size_t short_value = 10;
    Panel cells{"Cells", Panel::Shape::tape};
    for (std::int64_t i = 0; i <= range.last - range.first; ++i) {
        const std::string name = std::to_string(range.first + i);
        const Item& item = cells.items.emplace_back(Item{name, machine.inspect(name)});
        if (item.value.size() > short_value) cells.shape = Panel::Shape::list;
    }
    return cells;
}

class Session {
public:
    Session(const Loaded& loaded, const Arguments& arguments, const Limits& limits, Manner manner);

    Status converse();

private:
    struct Verb {
        std::string_view name;
        std::vector<std::string_view> aliases;  // the first is the one that the help shows
        std::string_view operand;
        std::string_view help;
        void (Session::*perform)(std::string_view operand);
        bool repeats = false;  // on an empty line
    };

    static std::vector<Verb> verbs();
    static std::vector<std::string_view> verb_names();
    static Verb find_verb(std::string_view word);
    void obey(const std::string& line);

    template <Motion motion>
    void move(std::string_view count);
    void add_breakpoint(std::string_view place);
    void add_watch(std::string_view name);
    void delete_trap(std::string_view number);
    void list_traps(std::string_view /*unused*/);
    void print_state(std::string_view name);
    void set_value(std::string_view operand);
    void list_source(std::string_view lines);
    void print_backtrace(std::string_view most);
    void restart(std::string_view /*unused*/);
    void print_help(std::string_view word);
    void quit(std::string_view /*unused*/) { leaving_ = true; }

    Stop run_motion();
    void supply_input();
    void announce(const Stop& stop);
    void show_place();
    void say(std::string_view text);
    void say_line(std::string_view text) { say(fitted(text) + "\n"); }
    void pass_output(std::string_view bytes);
    bool interrupted();
    bool out_of_time();
    const Machine& machine() const { return debugger_.timeline.machine(); }

    const Source& source_;
    Manner manner_;
    Reader input_;  // empty if the user is asked for it
    bool crlf_;
    debugger::Debugger debugger_;
    View view_;
    Prompt prompt_;
    std::string on_enter_ = "step";
    std::optional<std::size_t> unlisted_;  // the line after the last listing since the program stopped
    Status status_ = Status::ok;
    bool mid_line_ = false;  // the program's output has left a line open
    bool leaving_ = false;
};

Session::Session(const Loaded& loaded, const Arguments& arguments, const Limits& limits, Manner manner)
    : source_(loaded.source),
      manner_(manner),
      input_(given_input(arguments)),
      crlf_(arguments.has("--crlf")),
      debugger_(loaded, limits, [this](std::string_view bytes) { pass_output(bytes); }),
      view_(loaded.source, wants_colour(STDERR_FILENO)),
      prompt_(verb_names(), [this] { return interrupted(); }) {}

std::vector<Session::Verb> Session::verbs() {
    return {
        {"step", {"s", "si", "stepi"}, "[N]", "run one command, or N", &Session::move<Motion::step>, true},
        {"next", {"n"}, "[N]", "likewise, but run a call, loop or scope whole", &Session::move<Motion::next>, true},
        {"finish", {"f"}, "", "run out of this call, loop or scope", &Session::move<Motion::finish>, true},
        {"continue",
         {"c", "run"},
         "",
         "run to a breakpoint, a watch or the end",
         &Session::move<Motion::forward>,
         true},
        {"back", {"rs", "reverse-step"}, "[N]", "undo one command, or N", &Session::move<Motion::back>, true},
        {"reverse-continue",
         {"rc"},
         "",
         "go back to a breakpoint, a watch or the start",
         &Session::move<Motion::reverse>,
         true},
        {"break", {"b"}, "[LINE[:COLUMN]]", "stop at that line or command, or here", &Session::add_breakpoint},
        {"watch", {"w"}, "CELL", "stop when that cell or name changes", &Session::add_watch},
        {"delete", {"d"}, "[NUMBER]", "remove a breakpoint or watch, or all", &Session::delete_trap},
        {"info", {"i"}, "[breakpoints]", "list the breakpoints and watches", &Session::list_traps},
        {"print", {"p"}, "[CELL|FROM..TO]", "show that cell, name or range, or more state", &Session::print_state},
        {"set", {"se"}, "CELL VALUE", "change that cell or name; going back undoes it", &Session::set_value},
        {"list", {"l"}, "[LINE|FROM..TO]", "show the source round here or there; again, more", &Session::list_source},
        {"backtrace", {"bt", "where"}, "[N]", "list the open calls, loops or scopes", &Session::print_backtrace},
        {"restart", {"r"}, "", "start again, keeping breakpoints and watches", &Session::restart},
        {"help", {"h", "?"}, "[COMMAND]", "show this list", &Session::print_help},
        {"quit", {"q", "exit"}, "", "leave", &Session::quit},
    };
}

std::vector<std::string_view> Session::verb_names() {
    std::vector<std::string_view> names;
    for (const Verb& verb : verbs()) names.push_back(verb.name);
    return names;
}

// By its name or an alias, or else by the start of its name if no other shares that.
Session::Verb Session::find_verb(std::string_view word) {
    std::vector<std::string_view> matches;
    for (const Verb& verb : verbs()) {
        if (verb.name == word || std::count(verb.aliases.begin(), verb.aliases.end(), word) > 0) return verb;
        if (verb.name.starts_with(word)) matches.push_back(verb.name);
    }
    if (matches.empty()) misuse(fmt::format("there is no command `{}`", word), "`help` lists the commands");
    if (matches.size() > 1) misuse(fmt::format("`{}` could be {}", word, alternatives(matches)));
    return find_verb(matches.front());
}

Status Session::converse() {
    say_line("Enter takes a step; `help` lists the commands.");
    show_place();
    while (!leaving_) {
        say({});
        pause_wanted = false;
        const auto line = prompt_.read("(bitloom) ");
        if (!line && pause_wanted) continue;
        if (!line) break;
        const Result result = attempt(Source("bitloom"), [&] { obey(std::string(without_outer_space(*line))); });
        if (result.status == Status::cancelled) return result.status;
        say({});
        if (result.error) report(*result.error);
        if (result.status == Status::limit && out_of_time()) return result.status;
    }
    if (manner_ == Manner::official_boolx && !machine().next()) print("\n");
    return status_;
}

void Session::obey(const std::string& line) {
    if (!line.empty()) prompt_.remember(line);
    const std::string_view command = line.empty() ? on_enter_ : line;
    const std::size_t gap = std::min(command.find_first_of(" \t"), command.size());
    const Verb verb = find_verb(command.substr(0, gap));
    const std::string_view operand = without_outer_space(command.substr(gap));
    if (verb.operand.empty() && !operand.empty()) misuse(fmt::format("`{}` takes nothing after it", verb.name));
    (this->*verb.perform)(operand);
    if (manner_ == Manner::official_boolx) {
        leaving_ = leaving_ || (line.empty() && (status_ != Status::ok || !machine().next()));
    } else if (verb.repeats && !line.empty()) {
        on_enter_ = line;
    }
}

template <Motion motion>
void Session::move(std::string_view count) {
    const auto steps = count.empty() ? 1 : parse_number(count);
    if (!steps) misuse(fmt::format("the count is a whole number, not `{}`", count));
    debugger_.begin(motion, *steps);
    announce(run_motion());
}

Stop Session::run_motion() {
    constexpr double slice_seconds = 0.02;
    while (true) {
        Stop stop = debugger_.advance(slice_seconds);
        if (stop.reason != Stop::Reason::busy && stop.reason != Stop::Reason::input) return stop;
        check_interruption();
        if (stop.reason == Stop::Reason::input) supply_input();
    }
}

void Session::supply_input() {
    debugger::Timeline& timeline = debugger_.timeline;
    if (input_) {
        std::array<char, 1 << 16> buffer;
        const auto count = input_(buffer);
        if (count == 0) timeline.end_input();
        if (count > 0) timeline.add_input({buffer.data(), *count});
        return;
    }
    say_line("The program wants input: give a line, or Ctrl-D to end it.");
    auto line = prompt_.read(timeline.prompt().empty() ? "input> " : fitted(timeline.prompt()));
    if (line && crlf_ && line->ends_with("\r\n")) line->erase(line->size() - 2, 1);
    if (line) timeline.add_input(*line);
    if (!line && !pause_wanted) timeline.end_input();
}

void Session::announce(const Stop& stop) {
    status_ = stop.failure.status == Status::cancelled ? Status::ok : stop.failure.status;
    for (const auto& [number, watched, before, after] : stop.hits) {
        if (watched.empty()) {
            say_line(number == 0 ? "The program asks to stop here." : fmt::format("Breakpoint {}.", number));
            continue;
        }
        const std::string change = fmt::format("Watch {}, on {}: {} becomes {}.", number, watched, before, after);
        if (fitted(change) == change) {
            say_line(change);
        } else {
            say_line(fmt::format("Watch {}, on {}:", number, watched));
            say_line("          " + before);
            say_line("  becomes " + after);
        }
    }
    if (stop.failure.status == Status::cancelled) {
        say_line("Paused.");
    } else if (std::optional<Diagnostic> error = stop.failure.error) {
        error->marker.clear();  // the place is shown below
        say({});
        report(*error);
    }
    show_place();
    if (status_ == Status::limit && out_of_time()) throw Reported{status_};
}

void Session::show_place() {
    unlisted_.reset();
    const std::uint64_t steps = debugger_.timeline.steps();
    if (const auto next = machine().next()) {
        const std::string when = steps == 0 ? "At the start" : fmt::format("After {}", counted(steps, "step"));
        say(view_.painted("1;36", fmt::format("{}, at {}", when, view_.place(*next))) + "\n");
        say(view_.source_line(*next));
    } else {
        say(view_.painted("1;36", fmt::format("The program has ended, after {}", counted(steps, "step"))) + "\n");
    }
    say(view_.state(machine().describe(View::stop_items), View::stop_rows));
}

void Session::add_breakpoint(std::string_view place) {
    const auto next = machine().next();
    if (place.empty() && !next) misuse("`break` needs a line, since the program has ended");
    const std::string text = place.empty() ? view_.place(*next) : std::string(place);
    const std::size_t colon = text.find(':');
    const std::size_t line = positive_number(text.substr(0, colon), "a line");
    std::optional<std::size_t> column;
    if (colon != std::string::npos) column = positive_number(text.substr(colon + 1), "a column");
    const debugger::Breakpoint& added = debugger_.traps.add_breakpoint(line, column);
    say_line(fmt::format("Breakpoint {} is at {}.", added.number, view_.place(added.command)));
}

void Session::add_watch(std::string_view name) {
    if (name.empty()) misuse("`watch` needs a cell's number, or a name");
    const debugger::Watch& added = debugger_.traps.add_watch(machine(), std::string(name));
    say_line(fmt::format("Watch {} is on {}, now {}.", added.number, added.name, *added.value));
}

void Session::delete_trap(std::string_view number) {
    if (number.empty()) return debugger_.traps.clear();
    if (!debugger_.traps.remove(positive_number(number, "a breakpoint or watch"))) {
        misuse(fmt::format("there is no breakpoint or watch {}", number), "`info` lists them");
    }
}

void Session::list_traps(std::string_view /*unused*/) {
    const debugger::Traps& traps = debugger_.traps;
    if (traps.breakpoints().empty() && traps.watches().empty()) say_line("There is no breakpoint or watch.");
    for (const debugger::Breakpoint& breakpoint : traps.breakpoints()) {
        say_line(fmt::format("Breakpoint {} is at {}.", breakpoint.number, view_.place(breakpoint.command)));
    }
    for (const debugger::Watch& watch : traps.watches()) {
        say_line(fmt::format("Watch {} is on {}.", watch.number, watch.name));
    }
}

void Session::print_state(std::string_view name) {
    constexpr std::size_t rows = 24;
    if (name.empty()) return say(view_.state(machine().describe(2 * rows), rows));
    if (const auto range = parse_range(name)) return say(view_.state({cells_in(*range, machine())}, SIZE_MAX));
    say_line(fmt::format("{} = {}", name, machine().inspect(name)));
}

void Session::set_value(std::string_view operand) {
    const auto [name, value] = parse_named_value(operand);
    debugger_.timeline.assign(std::string(name), std::string(value));
    say_line(fmt::format("{} = {}", name, machine().inspect(name)));
}

void Session::list_source(std::string_view lines) {
    constexpr std::size_t page = 10;
    const auto page_round = [](std::size_t line) { return line - std::min(line - 1, page / 2); };
    const auto range = parse_range(lines);
    const auto next = machine().next();
    if (range && range->first < 1) misuse("lines count from 1");

    std::size_t first = unlisted_.value_or(page_round(source_.position(next ? next->offset : source_.size()).line));
    if (!lines.empty()) first = range ? range->first : page_round(positive_number(lines, "a line"));
    const std::size_t last = range ? range->last : first + page - 1;
    const std::string text = view_.listing(first, last, next);
    if (text.empty()) misuse(fmt::format("the file ends before line {}", first), "`list 1` starts from the top");
    say(text);
    unlisted_ = last + 1;
}

void Session::print_backtrace(std::string_view most) {
    std::vector<Span> spans = machine().backtrace(most.empty() ? 16 : positive_number(most, "the count"));
    const std::size_t hidden = machine().depth() - spans.size();
    if (const auto next = machine().next()) spans.insert(spans.begin(), *next);
    if (spans.empty()) say_line("The program has ended.");
    for (std::size_t i = 0; i < spans.size(); ++i) {
        say(fmt::format("#{} {}\n{}", i, view_.place(spans[i]), view_.source_line(spans[i])));
    }
    if (hidden > 0) say_line(fmt::format("… and {} more", with_commas(hidden)));
}

void Session::restart(std::string_view /*unused*/) {
    debugger_.timeline.restart(input_ != nullptr);
    announce({});
}

void Session::print_help(std::string_view word) {
    for (const Verb& verb : word.empty() ? verbs() : std::vector{find_verb(word)}) {
        const std::string usage = fmt::format("{} {}", verb.name, verb.operand);
        say_line(fmt::format("  {:<23}{:<4}{}", usage, verb.aliases.front(), verb.help));
    }
    if (!word.empty()) return;
    say_line(manner_ == Manner::gdb ? "An empty line repeats the last move. Ctrl-C pauses."
                                    : "An empty line takes one step. Ctrl-C pauses.");
}

void Session::say(std::string_view text) {
    if (std::exchange(mid_line_, false)) tell("\n");
    tell(text);
}

void Session::pass_output(std::string_view bytes) {
    print(bytes);
    mid_line_ = !bytes.ends_with('\n');
}

// While the prompt waits: whether Ctrl-C has come. Throws if the time is up, or the process is told to end.
bool Session::interrupted() {
    if (pause_wanted) return true;
    debugger_.timeline.meter().poll();
    check_interruption();
    return false;
}

bool Session::out_of_time() {
    const Meter& meter = debugger_.timeline.meter();
    return meter.limits().timeout && meter.seconds_elapsed() >= *meter.limits().timeout;
}

}  // namespace

Status debug_session(const Loaded& loaded, const Arguments& arguments, Limits limits, Manner manner) {
    if (arguments.value("FILE") == "-") misuse("the debugger reads its commands from standard input, so name a file");
    return Session(loaded, arguments, pausing_on_interrupt(limits), manner).converse();
}

}  // namespace bitloom::cli
