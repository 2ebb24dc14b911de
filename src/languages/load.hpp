// From a file's bytes to a parsed program, and from that to a finished run.

#pragma once

#include <bitloom/bitloom.hpp>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "languages/language.hpp"

namespace bitloom {

// The outcome of loading. It stays where it is made, since the program refers to the source.
struct Loaded {
    Source source;
    Language language;                       // nameless if none could be chosen
    std::unique_ptr<ParsedProgram> program;  // null unless the status is ok
    Status status = Status::ok;
    std::vector<Diagnostic> diagnostics;  // the error, if any, is the last
    std::uint64_t footprint = 0;          // the bytes that source and program occupy
    std::vector<Problem> fixable;         // what lies behind those diagnostics that have a fix
};

// By its name or its short name, in any letter case. Throws wrong usage if there is none.
Language language_named(std::string_view name);

// Decodes a file, whose text stays held on the meter. Throws if it is too large, or no text at all.
Source read_source(std::string bytes, const std::string& name, Meter& meter);

// The one that is asked for, or else the one that the source's name and text tell. Throws wrong usage if there is none.
Language language_of(const Source& source, std::string_view asked, Meter& meter);

enum class Lint { no, yes };

// Hears now and then of the warnings so far, while a program that has no syntax error is linted.
using LintProgress = std::function<void(const Source&, const Warnings&, double seconds_elapsed)>;

std::unique_ptr<Loaded> load(std::string bytes, const LoadOptions& options, Lint lint = Lint::no,
                             const LintProgress& progress = {});

// Throws if the limits allow no further step after this many.
void check_step_limit(const Language& language, const Limits& limits, std::uint64_t steps);

// Runs a loaded program to its end: by the engine, or on its plain machine if the steps must be counted.
void run_loaded(const Loaded& loaded, Runtime& runtime, Engine engine);

// Does `work` for a loaded program under the limits, and delivers the output whatever happens.
Result perform(const Loaded& loaded, const Streams& streams, const Limits& limits,
               const std::function<void(Runtime&)>& work);

}  // namespace bitloom
