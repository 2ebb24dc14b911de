// What goes wrong, inside the library. A Problem knows its place as a span; locate() turns it into the Diagnostic that
// people see. Whatever ends a load or a run early is thrown as an Error, and caught at the library's edge.

#pragma once

#include <bitloom/bitloom.hpp>
#include <cstddef>
#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "source/source.hpp"

namespace bitloom {

struct Edit {
    Span span;
    std::string text;  // takes its place
};

// A change that an editor can offer to make.
struct Fix {
    std::string title;
    std::vector<Edit> edits;  // in source order, without overlap
};

struct Problem {
    std::optional<Span> span;  // nothing when no command is to blame
    std::string message;
    std::string hint{};
    std::optional<Fix> fix{};  // does what the hint advises
};

// Adds a further hint to those that there are, unless it is empty.
void append_hint(std::string& hints, std::string_view hint);

Diagnostic locate(const Source& source, Severity severity, const Problem& problem);

struct Error : std::exception {
    Error(Status status, Problem problem) : status(status), problem(std::move(problem)) {}
    const char* what() const noexcept override { return problem.message.c_str(); }

    Status status;
    Problem problem;
};

// Throw a syntax error or a run-time fault, and wrong usage.
[[noreturn]] void fault(std::optional<Span> span, std::string message, std::string hint = {},
                        std::optional<Fix> fix = {});
[[noreturn]] void misuse(std::string message, std::string hint = {});

constexpr std::uint64_t max_source_bytes = 64 << 20;

// Throws if a file of this size is too large to be a source.
void check_source_size(std::uint64_t bytes);
// Throws if the bracket at `span`, being the `depth`th open one, is one too many.
void check_nesting(std::size_t depth, Span span);

// Does the work, and reports any std::exception in the result. One that is neither an Error nor a refused allocation
// is a bug of ours.
Result attempt(const Source& source, const std::function<void()>& work);

// Collects warnings. It keeps the first hundred: nobody reads more, and a hostile file could have millions.
class Warnings {
public:
    void add(std::optional<Span> span, std::string message, std::string hint = {}, std::optional<Fix> fix = {});
    // Warns if a typographic quote starts at `offset`. For languages in which a straight quote is a command.
    void check_quote(const Source& source, std::uint32_t offset);

    bool full() const;
    const std::vector<Problem>& problems() const { return problems_; }
    // In source order.
    std::vector<Diagnostic> located(const Source& source) const;

private:
    std::vector<Problem> problems_;
};

}  // namespace bitloom
