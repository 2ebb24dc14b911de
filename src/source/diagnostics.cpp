#include "source/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <new>
#include <utility>

#include "source/text.hpp"

namespace bitloom {
namespace {

constexpr std::size_t max_nesting = 100'000;
constexpr std::size_t max_warnings = 100;

struct SeverityStyle {
    std::string_view word;
    std::string_view colour;
};

constexpr std::array<SeverityStyle, 3> severity_styles{{{"note:", "1;36"}, {"warning:", "1;35"}, {"error:", "1;31"}}};

// How a file was saved or copied can add commands that its author never sees.
void blame_origin(const Source& source, std::string& hints) {
    if (source.encoding() == Encoding::windows_1252) {
        append_hint(hints,
                    "this file is not UTF-8, so it was read as Windows-1252: if it is in another encoding, half "
                    "of a character may have become a command, so save it as UTF-8");
    }
    if (const std::size_t escape = source.text().find('\x1b'); escape != std::string_view::npos) {
        const Position at = source.position(static_cast<std::uint32_t>(escape));
        append_hint(hints, fmt::format("this file holds a terminal's escape sequences, the first at {}:{}, and their "
                                       "characters count as code",
                                       at.line, at.column));
    }
}

}  // namespace

void append_hint(std::string& hints, std::string_view hint) {
    if (!hints.empty() && !hint.empty()) hints += "; ";
    hints += hint;
}

std::string Diagnostic::format(bool colour) const {
    const auto paint = [colour](std::string_view code, std::string_view text) {
        return colour ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
    };
    const SeverityStyle& style = severity_styles.at(static_cast<std::size_t>(severity));
    const std::string place = printable(file) + (line == 0 ? ":" : fmt::format(":{}:{}:", line, column));
    std::string text =
        fmt::format("{} {} {}\n", paint("1", place), paint(style.colour, style.word), paint("1", printable(message)));
    if (!marker.empty()) text += fmt::format("  {}\n  {}\n", excerpt, paint("1;32", marker));
    if (!hint.empty()) text += fmt::format("{} {}\n", paint("1;36", "hint:"), printable(hint));
    return text;
}

Diagnostic locate(const Source& source, Severity severity, const Problem& problem) {
    Diagnostic diagnostic{
        .severity = severity, .file = source.name(), .message = problem.message, .hint = problem.hint};
    if (problem.span) {
        const Position position = source.position(problem.span->offset);
        const Position end = source.position(std::min(problem.span->end(), source.size()));
        Excerpt excerpt = source.excerpt(*problem.span);
        diagnostic.line = position.line;
        diagnostic.column = position.column;
        diagnostic.end_line = end.line;
        diagnostic.end_column = end.column;
        diagnostic.excerpt = std::move(excerpt.text);
        diagnostic.marker = std::move(excerpt.marker);
    }
    return diagnostic;
}

void fault(std::optional<Span> span, std::string message, std::string hint, std::optional<Fix> fix) {
    throw Error(Status::fault, {span, std::move(message), std::move(hint), std::move(fix)});
}

void misuse(std::string message, std::string hint) {
    throw Error(Status::usage, {std::nullopt, std::move(message), std::move(hint)});
}

void check_source_size(std::uint64_t bytes) {
    if (bytes <= max_source_bytes) return;
    throw Error(Status::limit, {std::nullopt, fmt::format("source size limit reached: the file is over {} MiB",
                                                          max_source_bytes >> 20U)});
}

void check_nesting(std::size_t depth, Span span) {
    if (depth <= max_nesting) return;
    throw Error(Status::limit, {span, fmt::format("nesting limit reached: brackets go more than {} levels deep",
                                                  with_commas(max_nesting))});
}

Result attempt(const Source& source, const std::function<void()>& work) {
    try {
        work();
        return {};
    } catch (const Error& error) {
        Diagnostic diagnostic = locate(source, Severity::error, error.problem);
        if (error.status == Status::fault) blame_origin(source, diagnostic.hint);
        return {error.status, std::move(diagnostic)};
    } catch (const std::bad_alloc&) {
        return {Status::limit, locate(source, Severity::error,
                                      {std::nullopt, "memory limit reached: the system gives no more",
                                       "raise --max-memory, or the system's own limit if that is lower"})};
    } catch (const std::exception& failure) {
        return {Status::internal_error,
                locate(source, Severity::error,
                       {std::nullopt, fmt::format("internal error: {}", failure.what()),
                        "this is a bug in Bitloom, not in the program; --engine step may work"})};
    }
}

void Warnings::add(std::optional<Span> span, std::string message, std::string hint, std::optional<Fix> fix) {
    if (!full()) problems_.push_back({span, std::move(message), std::move(hint), std::move(fix)});
}

void Warnings::check_quote(const Source& source, std::uint32_t offset) {
    const Span span{offset, 3};
    const std::string_view quote = source.text(span);
    const bool single = quote == "‘" || quote == "’";
    if (full() || !(single || quote == "“" || quote == "”")) return;
    const std::string straight = single ? "'" : "\"";
    add(span, fmt::format("the typographic quote {} is ignored", quote),
        fmt::format("a word processor has probably replaced a straight `{}`", straight),
        Fix{fmt::format("Replace it with `{}`", straight), {{span, straight}}});
}

bool Warnings::full() const { return problems_.size() >= max_warnings; }

std::vector<Diagnostic> Warnings::located(const Source& source) const {
    std::vector<Diagnostic> diagnostics;
    for (const Problem& problem : problems_) diagnostics.push_back(locate(source, Severity::warning, problem));
    std::stable_sort(diagnostics.begin(), diagnostics.end(), [](const Diagnostic& a, const Diagnostic& b) {
        return std::pair(a.line, a.column) < std::pair(b.line, b.column);
    });
    if (full()) {
        diagnostics.push_back(
            locate(source, Severity::note, {std::nullopt, fmt::format("warnings stop at {}", max_warnings)}));
    }
    return diagnostics;
}

}  // namespace bitloom
