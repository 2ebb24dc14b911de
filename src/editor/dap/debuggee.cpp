#include "editor/dap/debuggee.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

namespace bitloom::editor::dap {

Debuggee::Debuggee(std::unique_ptr<Loaded> program, Origin origin, debugger::Write write)
    : loaded(std::move(program)),
      guide(*loaded),
      debugger(*loaded, {}, std::move(write)),
      origin_(origin),
      index_(loaded->source.text()) {}

std::optional<std::uint32_t> Debuggee::line() const {
    const std::optional<Span> next = machine().next();
    return next ? std::optional(index_.position_of(next->offset).line) : std::nullopt;
}

Json Debuggee::source() const {
    const std::filesystem::path path = loaded->source.name();
    return {{"name", path.filename().string()}, {"path", path.string()}};
}

bool Debuggee::is_at(const std::string& path) const {
    std::error_code ignored;
    return path == loaded->source.name() || std::filesystem::equivalent(path, loaded->source.name(), ignored);
}

Json Debuggee::place(std::uint32_t offset) const {
    const auto [line, unit] = index_.position_of(offset);
    return {{"line", line + origin_.line}, {"column", unit + origin_.column}};
}

Json Debuggee::range(Span span) const {
    Json range = place(span.offset);
    const Json end = place(span.end());
    range.update({{"endLine", end["line"]}, {"endColumn", end["column"]}});
    return range;
}

std::uint32_t Debuggee::offset(std::uint32_t line, std::optional<std::uint32_t> column) const {
    const Source& source = loaded->source;
    if (line < origin_.line || line - origin_.line > index_.position_of(source.size()).line) {
        misuse(fmt::format("there is no line {}", line));
    }
    return offset_of(source.text(),
                     {line - origin_.line, std::max(column.value_or(0), origin_.column) - origin_.column});
}

}  // namespace bitloom::editor::dap
