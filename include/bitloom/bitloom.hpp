// Bitloom runs BoolX, Bologna, brainfuck, BooleanFu and Boolshit. This header is the whole library.
//
//     const auto program = bitloom::Program::load(",[.,]", {.name = "cat.b", .options = {{"eof", "0"}}});
//     const bitloom::Result result = program.run("some input", {.timeout = 2.0});
//     if (result.error) std::cerr << result.error->format();
//     std::cout << result.output;
//
// The library has no global state. It never prints, exits, starts a thread or touches a signal handler, and it
// reports what goes wrong in return values. A Program never changes, so any number of threads may run it at once.

#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace bitloom {

// The library's version, such as "1.0.0".
std::string_view version();

// How loading or running ended. All values but `cancelled` are the command line's exit codes.
enum class Status {
    ok = 0,
    fault = 1,           // a mistake in the program or in its input
    usage = 2,           // an unknown language or option, or input or output that failed
    limit = 3,           // one of the Limits was reached; for Boolshit also: not decided in time
    never_answers = 4,   // Boolshit only: proved never to answer
    cancelled = 5,       // Limits::cancel was set
    internal_error = 6,  // a bug in Bitloom
};

enum class Severity { note, warning, error };

// A message about a program.
struct Diagnostic {
    Severity severity = Severity::error;
    std::string file{};
    std::size_t line = 0;    // counts from 1; 0 when no command is to blame
    std::size_t column = 0;  // counts characters from 1
    std::string message{};
    std::string hint{};     // may be empty
    std::string excerpt{};  // the source line, or a window of it, safe to print on a terminal
    std::string marker{};   // spaces and a caret, to print under the excerpt

    // Where the marked text ends: the place just after its last character. Both are 0 when `line` is.
    std::size_t end_line = 0;
    std::size_t end_column = 0;

    // "FILE:LINE:COLUMN: error: message", then the excerpt, the marker and the hint, each on a line of its own.
    std::string format(bool colour = false) const;
};

// What one load or one run may use.
struct Limits {
    std::optional<double> timeout{};            // seconds; without it there is none, or 10 for a Boolshit run
    std::uint64_t max_memory = 1U << 30U;       // bytes, the loaded program included
    std::optional<std::uint64_t> max_output{};  // this many bytes are delivered, and a further one stops the run

    // Set this flag, from another thread or a signal handler, and the work ends with Status::cancelled.
    const std::atomic<bool>* cancel = nullptr;

    // When the timeout starts to count; by default, at the call. Set it to give a load and a run one deadline.
    std::optional<std::chrono::steady_clock::time_point> since{};

    // A run may take this many steps, as the debugger counts them, so the limit is the same on every machine. It makes
    // every engine as slow as Engine::step, and it does not apply to Boolshit.
    std::optional<std::uint64_t> max_steps{};
};

struct LoadOptions {
    // The name in diagnostics. Its extension chooses the language, unless `language` does.
    std::string name = "<source>";
    // "boolx", "bologna", "brainfuck", "booleanfu" or "boolshit", or "bx", "bf", "bfu" or "bsh"; in any letter case.
    std::string language{};
    // The language's own flags, without their dashes: {{"cell-bits", "16"}}, or {{"unsigned", ""}} for a switch.
    std::map<std::string, std::string, std::less<>> options{};
    Limits limits{};
};

// All engines give the same result. `native` is an error where machine code cannot be had; `fastest` never is.
enum class Engine { fastest, step, portable, native };

// Text for the person at the keyboard, which is no part of the program's output.
enum class Remark {
    prompt,       // what the program is about to wait for, without a newline
    progress,     // one line that replaces the last; an empty one clears it
    explanation,  // whole lines that an option asked for
};

// A run's connection to the world. Any part may be left empty. A std::exception from one ends the run with
// Status::usage and its text.
struct Streams {
    // Fills the start of the buffer and returns how much, or 0 at the end of input. So that the timeout holds while
    // nobody types, wait only briefly and return std::nullopt: the run checks its limits and asks again.
    std::function<std::optional<std::size_t>(std::span<char>)> read{};
    // Gets the output in pieces: promptly, before every read, and before the run ends, however it ends.
    std::function<void(std::string_view)> write{};
    std::function<void(Remark, std::string_view)> remark{};
};

struct Result {
    Status status = Status::ok;
    std::optional<Diagnostic> error{};  // why, unless the status is ok
    std::string output{};               // empty when the output went to Streams::write
};

struct Loaded;

// A program, parsed and ready to run. Copies are cheap.
class Program {
public:
    // Takes a file's bytes in UTF-8, UTF-16, UTF-32 or Windows-1252.
    static Program load(std::string bytes, const LoadOptions& options = {});

    // How loading went. Running a program that did not load gives this status and its error again.
    Status status() const;
    // The notes and warnings from loading, then the error if there was one.
    const std::vector<Diagnostic>& diagnostics() const;
    // The language that the program was taken for; empty if none.
    std::string_view language() const;

    // Runs on the given input and collects the output, which then counts towards Limits::max_memory.
    Result run(std::string_view input = {}, const Limits& limits = {}, Engine engine = Engine::fastest) const;
    // Runs with input and output as streams.
    Result stream(const Streams& streams, const Limits& limits = {}, Engine engine = Engine::fastest) const;

private:
    explicit Program(std::shared_ptr<const Loaded> loaded);

    std::shared_ptr<const Loaded> loaded_;
};

}  // namespace bitloom
