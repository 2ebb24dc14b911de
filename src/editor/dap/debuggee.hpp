// The program that has been launched, and how the client names its places.

#pragma once

#include <memory>
#include <string>

#include "debugger/debugger.hpp"
#include "editor/json.hpp"
#include "editor/positions.hpp"
#include "tools/guide.hpp"

namespace bitloom::editor::dap {

// What the client calls its first line and its first column.
struct Origin {
    std::uint32_t line = 1;
    std::uint32_t column = 1;
};

class Debuggee {
public:
    // `program` has loaded, and is named by its absolute path.
    Debuggee(std::unique_ptr<Loaded> program, Origin origin, debugger::Write write);

    const Machine& machine() const { return debugger.timeline.machine(); }
    // The line of the next command, if there is one.
    std::optional<std::uint32_t> line() const;

    // The protocol's Source.
    Json source() const;
    bool is_at(const std::string& path) const;
    // `line` and `column`; for a range, `endLine` and `endColumn` too.
    Json place(std::uint32_t offset) const;
    Json range(Span span) const;
    // Throws wrong usage if there is no such line.
    std::uint32_t offset(std::uint32_t line, std::optional<std::uint32_t> column) const;

    std::unique_ptr<Loaded> loaded;
    tools::Guide guide;
    debugger::Debugger debugger;

private:
    Origin origin_;
    PositionIndex index_;
};

}  // namespace bitloom::editor::dap
