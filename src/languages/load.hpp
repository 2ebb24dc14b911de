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
};

enum class Lint { no, yes };

std::unique_ptr<Loaded> load(std::string bytes, const LoadOptions& options, Lint lint = Lint::no);

// Does `work` for a loaded program under the limits, and delivers the output whatever happens.
Result perform(const Loaded& loaded, const Streams& streams, const Limits& limits,
               const std::function<void(Runtime&)>& work);

}  // namespace bitloom
