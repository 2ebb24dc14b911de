// The one interface through which everything above the languages sees them. A language is a folder that provides a
// Language, and a row in table.cpp.

#pragma once

#include <bitloom/bitloom.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "languages/guest.hpp"
#include "languages/machine.hpp"
#include "runtime/runtime.hpp"
#include "source/diagnostics.hpp"
#include "source/outline.hpp"

namespace bitloom {

using engines::Dump;

// A program without syntax errors. It never changes, and it may refer to its Source, which outlives it.
class ParsedProgram {
public:
    virtual ~ParsedProgram() = default;

    // Runs to the end, or throws an Error. The caller flushes the output.
    virtual void run(Runtime& runtime, Engine engine) const = 0;
    // The plain machine, before the first command.
    virtual std::unique_ptr<Machine> start(Runtime& runtime) const = 0;

    // Adds the warnings that only `check` gives. Each must be true of every run.
    virtual void lint(Warnings& warnings, Meter& meter) const = 0;
    virtual Outline outline() const = 0;
    virtual Annotations annotate(Meter& meter) const = 0;
    // What one of the outline's commands does, in a sentence or two.
    virtual std::string explain(Span command) const = 0;
    // Gives the program without comments, in pieces that mean the same with or without line breaks between them.
    virtual void compact(const std::function<void(std::string_view)>& piece) const = 0;
    // What follows the commands and belongs to the program just as it stands, such as its input.
    virtual std::string_view appendix() const { return {}; }
    // The offsets of the commands that ask a debugger to stop before them, in order.
    virtual std::vector<std::uint32_t> stops() const { return {}; }
    // The program before its first command, for the tiering driver to run. Null if it is not compiled.
    virtual std::unique_ptr<Guest> guest(Runtime& /*runtime*/, const Tuner& /*tuner*/) const { return nullptr; }

    void dump(Runtime& runtime, Dump what, Engine engine = Engine::fastest) const {
        const auto compiled = guest(runtime, {});
        if (!compiled) misuse("this language is not compiled, or not with these options, so there is nothing to dump");
        engines::dump(*compiled, what, engine, runtime);
    }
};

// One of a language's own flags.
struct LanguageOption {
    std::string_view name;  // without dashes
    std::string_view help;
    std::vector<std::string_view> choices{};  // the first is the default; none for a switch or a number
    bool number = false;
};

using OptionValues = decltype(LoadOptions::options);

// A stretch of source to highlight.
struct Token {
    enum class Kind { comment, move, change, io, control, open, close, operand, name };

    Span span;
    Kind kind;
};

// A row of a language's short reference.
struct CommandSummary {
    std::string_view command;
    std::string_view meaning;
};

// What a language makes of a file whose extension does not settle the matter.
struct Claim {
    bool accepted = false;
    std::string note{};        // to show when the program loads, if the choice is doubtful
    std::string error_hint{};  // to show with a syntax error
};

struct Language {
    std::string_view name;   // as --lang takes it
    std::string_view title;  // as prose writes it
    // Lower case, with the dot. A file with one of `extensions` is ours; one with `shared_extension` is if we claim it.
    std::vector<std::string_view> extensions;
    std::string_view shared_extension{};
    Claim (*claim)(const Source&, Meter&) = nullptr;

    std::vector<LanguageOption> options{};
    std::optional<double> default_timeout{};
    std::vector<CommandSummary> commands{};

    // Throws the first syntax error, and adds the warnings that `run` gives too. The options are known to be valid.
    // What the result occupies stays held on the meter, though the result must not refer to the meter.
    std::unique_ptr<ParsedProgram> (*parse)(const Source&, const OptionValues&, Warnings&, Meter&) = nullptr;
    // In order and without overlap, for any text at all.
    std::vector<Token> (*tokens)(const Source&) = nullptr;

    bool runs_in_steps = true;      // whether a run is its machine's steps, so that a limit on them means something
    std::string_view short_name{};  // which --lang takes too
};

std::vector<Language> all_languages();

}  // namespace bitloom
