#include "cli/process.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "cli/files.hpp"
#include "runtime/meter.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::cli {
namespace {

// Signal handlers can reach nothing but globals.
std::atomic<bool> interrupted = false;
std::atomic<int> interrupting_signal = SIGINT;
std::atomic<bool> overdue = false;
std::atomic<const char*> last_words = nullptr;  // null when the process must be left to end by itself

constexpr int grace_microseconds = 20'000;

void on_interrupt(int signal) {
    interrupting_signal = signal;
    interrupted = true;
}

void on_overtime(int /*signal*/) {
    if (last_words == nullptr) return;
    [[maybe_unused]] const ssize_t ignored = write(STDERR_FILENO, last_words, std::strlen(last_words));
    _exit(static_cast<int>(Status::limit));
}

// A little more processor time, rather than clock time, so that a busy machine never costs a run its own message.
void on_alarm(int /*signal*/) {
    const itimerval grace{.it_interval = {}, .it_value = {0, grace_microseconds}};
    if (!overdue.exchange(true)) setitimer(ITIMER_PROF, &grace, nullptr);
}

// Without SA_RESTART, so that the signal also ends a system call that waits.
void handle(int signal, void (*handler)(int), int flags) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN && (signal == SIGINT || signal == SIGTERM)) return;
    action.sa_handler = handler;
    action.sa_flags = flags;
    sigaction(signal, &action, nullptr);
}

// A process inherits its signal mask, and what is pending behind it. Ignoring a signal discards that.
void handle_timer(int signal, void (*handler)(int), int flags) {
    std::signal(signal, SIG_IGN);
    handle(signal, handler, flags);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, signal);
    sigprocmask(SIG_UNBLOCK, &only, nullptr);
}

[[noreturn]] void die_by(int signal) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
    std::_Exit(128 + signal);
}

// The meter ends a run on time by itself. The alarm, a little later, is for a process that is stuck on a pipe, or is
// still freeing millions of small blocks.
void set_alarm(double timeout, [[maybe_unused]] const std::string& name) {
#ifndef BITLOOM_SANITIZED
    static const std::string message =
        locate(Source(name), Severity::error, time_limit(timeout)).format(wants_colour(STDERR_FILENO));
    last_words = message.c_str();
#endif
    handle_timer(SIGPROF, on_overtime, SA_RESTART);
    const auto microseconds = static_cast<std::int64_t>(std::min(timeout, 1e8) * 1e6) + grace_microseconds / 4;
    const itimerval timer{.it_interval = {0, grace_microseconds},
                          .it_value = {microseconds / 1'000'000, microseconds % 1'000'000}};
    handle_timer(SIGALRM, on_alarm, 0);
    setitimer(ITIMER_REAL, &timer, nullptr);
}

// The meter counts what grows with the job. This bounds the rest too, such as what libraries allocate.
void cap_memory([[maybe_unused]] std::uint64_t max_memory) {
#ifndef BITLOOM_SANITIZED
    constexpr std::uint64_t allowance = 28 << 20;
    rlimit limit{};
    if (getrlimit(RLIMIT_DATA, &limit) != 0 || max_memory >= limit.rlim_cur ||
        limit.rlim_cur - max_memory < allowance) {
        return;
    }
    limit.rlim_cur = max_memory + allowance;
    setrlimit(RLIMIT_DATA, &limit);
#endif
}

}  // namespace

void check_interruption() {
    if (interrupted) throw Error(Status::cancelled, {std::nullopt, "cancelled"});
    if (overdue) throw Error(Status::limit, {std::nullopt, "time limit reached (--timeout) while reading or writing"});
}

void forget_interruption() {
    const itimerval never{};
    setitimer(ITIMER_REAL, &never, nullptr);
    interrupted = false;
    overdue = false;
}

void let_finish() { last_words = nullptr; }

int run_process(const std::string& tool, const std::function<Status()>& work) {
    std::signal(SIGXFSZ, SIG_IGN);  // so that passing `ulimit -f` is an error like a full disk
    Status status = Status::ok;
    Result result;
    try {
        result = attempt(Source(tool), [&] { status = work(); });
    } catch (const Reported& reported) {
        status = reported.status;
    }
    let_finish();
    if (result.error) status = report(result);
    if (status == Status::cancelled) die_by(interrupting_signal);
    return static_cast<int>(status);
}

Limits enforce(Limits limits, const std::string& name) {
    // A second Ctrl-C finds the default action again.
    for (const int signal : {SIGINT, SIGTERM}) handle(signal, on_interrupt, static_cast<int>(SA_RESETHAND));
    if (limits.timeout) set_alarm(*limits.timeout, name);
    cap_memory(limits.max_memory);
    limits.cancel = &interrupted;
    limits.since = std::chrono::steady_clock::now();
    return limits;
}

void print(std::string_view text) {
    const int error = write_all(STDOUT_FILENO, text);
    if (error == EPIPE) die_by(SIGPIPE);
    if (error != 0) misuse(fmt::format("cannot write the output: {}", std::strerror(error)));
}

void tell(std::string_view text) {
    try {
        write_all(STDERR_FILENO, text);
    } catch (const Error&) {
        // Standard error is stuck, so there is nowhere to say so.
    }
}

bool wants_colour(int descriptor) {
    const char* const no_colour = std::getenv("NO_COLOR");
    const char* const terminal = std::getenv("TERM");
    return (no_colour == nullptr || *no_colour == '\0') &&
           (terminal == nullptr || std::strcmp(terminal, "dumb") != 0) && isatty(descriptor) != 0;
}

void report(const Diagnostic& diagnostic) { tell(diagnostic.format(wants_colour(STDERR_FILENO))); }

Status report(const Result& result) {
    if (result.status == Status::limit) let_finish();
    if (result.error && result.status != Status::cancelled) report(*result.error);
    return result.status;
}

void report_loading(Status status, const std::vector<Diagnostic>& diagnostics) {
    if (status != Status::cancelled) {
        for (const Diagnostic& diagnostic : diagnostics) report(diagnostic);
    }
    if (status != Status::ok) throw Reported{status};
}

}  // namespace bitloom::cli
