// A language's plain machine takes one command at a time. It is the language's definition, the `step` engine, the
// debugger's engine, and the oracle that every fast path is tested against.

#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "languages/tally.hpp"
#include "source/diagnostics.hpp"
#include "source/panel.hpp"
#include "source/source.hpp"

namespace bitloom {

// A row of numbered cells with a pointer on it. It holds until its machine changes.
struct TapeView {
    std::optional<std::int64_t> first;  // nothing on a side that has no end
    std::optional<std::int64_t> last;
    std::int64_t pointer;
    std::function<Item(std::int64_t)> cell;  // any from the first to the last, labelled with its number
};

class Machine {
public:
    virtual ~Machine() = default;

    // The command that step() will run, with its operand; nothing once the program has ended.
    virtual std::optional<Span> next() const = 0;
    virtual bool has_ended() const { return !next(); }
    // Runs one command, and passes the comments and skipped stretches after it. If it throws, the machine is as before.
    virtual void step() = 0;
    // Takes that many steps, or fewer if the program ends, and counts each that succeeds and the cells that it uses.
    virtual void run_counted(Tally& tally, std::uint64_t most) {
        count_steps(*this, tally, most, [] { return 0; });
    }
    // A copy on the same Runtime. All that a machine allocates is held on that runtime's meter, a copy's share too.
    virtual std::unique_ptr<Machine> clone() const = 0;

    // How many calls, loops or scopes are open, in constant time: `next` and `finish` run until it has come back down.
    virtual std::size_t depth() const = 0;
    // The commands that opened the innermost of them, innermost first.
    virtual std::vector<Span> backtrace(std::size_t most) const = 0;
    // Where each call has cells of its own: which of the open calls is running. A watch stays with its frame.
    virtual std::size_t frame() const { return 0; }
    // A copy to look at, in which an outer frame is running again.
    virtual std::unique_ptr<Machine> caller(std::size_t /*frame*/) const { return clone(); }

    // At most `most` items a panel, chosen round the current one.
    virtual StateView describe(std::size_t most) const = 0;
    // In constant time, the whole of the tape, if that is what the first panel shows a part of.
    virtual std::optional<TapeView> view_tape() const { return std::nullopt; }
    // The value of the cell, or whatever else, that a user calls `name`: text that changes whenever the value does.
    // Throws wrong usage, saying which names there are, if `name` can never be one.
    virtual std::string inspect(std::string_view name) const = 0;
    // Gives it a value, as a user writes one. If it throws, as it does for wrong usage, the machine is as before.
    virtual void assign(std::string_view name, std::string_view value) = 0;
};

// For a machine whose values are single bits.
inline bool bit_to_assign(std::string_view value) {
    if (value != "0" && value != "1") misuse("a bit is 0 or 1, not `" + std::string(value) + "`");
    return value == "1";
}

}  // namespace bitloom
