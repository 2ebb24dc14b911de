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
#include <memory>

#include "cli/files.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::cli {
namespace {

// Signal handlers can reach nothing but globals.
std::atomic<bool> interrupted = false;
std::atomic<int> interrupting_signal = SIGINT;
std::atomic<bool> overdue = false;

void on_interrupt(int signal) {
    interrupting_signal = signal;
    interrupted = true;
}

void on_alarm(int /*signal*/) { overdue = true; }

// Without SA_RESTART, so that the signal also ends a system call that waits.
void handle(int signal, void (*handler)(int), int flags) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler == SIG_IGN && signal != SIGALRM) return;
    action.sa_handler = handler;
    action.sa_flags = flags;
    sigaction(signal, &action, nullptr);
}

[[noreturn]] void die_by(int signal) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
    std::_Exit(128 + signal);
}

// The meter ends a run on time by itself. The alarm, a little later, is for a process stuck on a pipe.
void set_alarm(double timeout) {
    const auto microseconds = static_cast<std::int64_t>((std::min(timeout, 1e8) + 0.04) * 1e6);
    const itimerval timer{.it_interval = {0, 20'000}, .it_value = {microseconds / 1'000'000, microseconds % 1'000'000}};
    handle(SIGALRM, on_alarm, 0);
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

void show_remark(Remark kind, std::string_view text, bool typed_input) {
    switch (kind) {
        case Remark::prompt:
            if (typed_input) tell(text);
            break;
        case Remark::progress:
            if (isatty(STDERR_FILENO) != 0) tell(fmt::format("\r\x1b[K{}", text));
            break;
        case Remark::explanation: tell(text); break;
    }
}

}  // namespace

void check_interruption() {
    if (interrupted) throw Error(Status::cancelled, {std::nullopt, "cancelled"});
    if (overdue) throw Error(Status::limit, {std::nullopt, "time limit reached (--timeout) while waiting on a pipe"});
}

int run_process(const std::string& tool, const std::function<Status()>& work) {
    std::signal(SIGXFSZ, SIG_IGN);  // so that passing `ulimit -f` is an error like a full disk
    Status status = Status::ok;
    Result result;
    try {
        result = attempt(Source(tool), [&] { status = work(); });
    } catch (const Reported& reported) {
        status = reported.status;
    } catch (const std::exception& failure) {
        result = {Status::usage, Diagnostic{.file = tool, .message = failure.what()}};
    }
    if (result.error) status = report(result);
    if (status == Status::cancelled) die_by(interrupting_signal);
    return static_cast<int>(status);
}

Limits enforce(Limits limits) {
    // A second Ctrl-C finds the default action again.
    for (const int signal : {SIGINT, SIGTERM}) handle(signal, on_interrupt, static_cast<int>(SA_RESETHAND));
    if (limits.timeout) set_alarm(*limits.timeout);
    cap_memory(limits.max_memory);
    limits.cancel = &interrupted;
    limits.since = std::chrono::steady_clock::now();
    return limits;
}

Streams standard_streams(const std::optional<std::string>& input_file) {
    const auto input = std::make_shared<InputFile>(input_file.value_or("-"));
    return {.read = [input](std::span<char> buffer) { return input->read_some(buffer); },
            .write = print,
            .remark = [input](Remark kind, std::string_view text) { show_remark(kind, text, input->is_terminal()); }};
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
