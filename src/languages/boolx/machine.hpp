// The definition of BoolX.

#pragma once

#include <deque>

#include "languages/boolx/bits.hpp"
#include "languages/boolx/code.hpp"

namespace bitloom::boolx {

class PlainMachine final : public Machine {
public:
    struct Cell {
        Bits bits;
        std::uint64_t cursor = 0;  // at most the length, where it selects null
    };

    // A running function. Its cells are those of `cells_` from `first` on.
    struct Frame {
        Place place{};
        std::size_t first = 0;
        std::size_t current = 0;
    };

    // Deques grow without moving what they hold, so they can fill the memory limit and never stall.
    template <typename T>
    using Deque = std::deque<T, Metered<T>>;

    PlainMachine(const Source& source, const Code& code, Runtime& runtime);

    void run();

    std::optional<Span> next() const override;
    void step() override;
    std::unique_ptr<Machine> clone() const override { return std::make_unique<PlainMachine>(*this); }
    std::size_t depth() const override { return calls_.size(); }
    std::vector<Span> backtrace(std::size_t most) const override;
    std::size_t frame() const override { return depth(); }
    void run_counted(Tally& tally, std::uint64_t most) override;
    std::unique_ptr<Machine> caller(std::size_t frame) const override;
    StateView describe(std::size_t most) const override;
    std::string inspect(std::string_view name) const override;
    void assign(std::string_view name, std::string_view value) override;

    // The main program's has depth 0.
    const Frame& frame_at(std::size_t depth) const { return depth < calls_.size() ? calls_[depth] : frame_; }
    const Deque<Cell>& cells() const { return cells_; }
    const Deque<Bits>& queue() const { return queue_; }
    std::int64_t label_cursor() const { return static_cast<std::int64_t>(label_cursor_); }

private:
    Place execute(Op op);
    Place control(Op op);
    void leave();
    void require(bool condition) const;

    Panel describe_cells(std::size_t most) const;
    Panel describe_queue(std::size_t most) const;
    Panel describe_labels(std::size_t most) const;
    Panel describe_calls(std::size_t most) const;
    std::string where(std::uint32_t command) const;

    const Source& source_;
    const Code& code_;
    Runtime& runtime_;
    Frame frame_;
    Deque<Frame> calls_;  // the callers, each at its `@`
    Deque<Cell> cells_;
    Deque<Bits> queue_;
    std::size_t label_cursor_ = 0;
    bool ended_ = false;
};

}  // namespace bitloom::boolx
