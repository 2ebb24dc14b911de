// The process's side of a run: standard streams, signals and the exit code. The library leaves all of that to us.

#pragma once

#include <bitloom/bitloom.hpp>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace bitloom::cli {

// Thrown to end a command whose error the user has already been shown.
struct Reported {
    Status status;
};

// Does the work, reports an Error from it under the tool's name, and returns the exit code. Cancelled work ends the
// process by the signal that cancelled it, as shells expect.
int run_process(const std::string& tool, const std::function<Status()>& work);

// Applies the limits to the whole process, and returns them with one deadline for everything and with Ctrl-C as their
// way to cancel. A process that overruns the deadline ends on the spot, with an error under this name.
Limits enforce(Limits limits, const std::string& name);
// Promises that this will no longer happen.
void let_finish();

// Throws if Ctrl-C or the deadline has come. For waits that the library knows nothing of.
void check_interruption();
// Lets a last piece of work through, whether or not they have come. A second Ctrl-C still ends the process.
void forget_interruption();

// Writes to standard output; throws if that fails.
void print(std::string_view text);
// Writes to standard error.
void tell(std::string_view text);
// Whether to colour what goes to this file descriptor.
bool wants_colour(int descriptor);

void report(const Diagnostic& diagnostic);
// Reports the result's error, if any, and returns its status.
Status report(const Result& result);
// Reports what loading a program found. Throws Reported if it did not load.
void report_loading(Status status, const std::vector<Diagnostic>& diagnostics);

}  // namespace bitloom::cli
