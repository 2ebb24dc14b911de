// What a running program sees of the world: buffered input and output, and the meter.

#pragma once

#include <bitloom/bitloom.hpp>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "runtime/meter.hpp"

namespace bitloom {

// The unread part of the input buffer, or the free part of the output buffer. Compiled code works on it directly, and
// calls refill() or make_room() when `next` meets `end`.
struct Available {
    std::uint8_t* next = nullptr;
    std::uint8_t* end = nullptr;
};

class Output {
public:
    Output(const Streams& streams, Meter& meter);

    void put(std::uint8_t byte) {
        if (available.next == available.end) [[unlikely]] {
            make_room();
        }
        *available.next++ = byte;
    }
    void write(std::string_view bytes);
    void repeat(std::uint8_t byte, std::uint64_t count);
    void flush();
    // Makes a byte available, or throws because the output limit allows no further byte.
    void make_room();

    // How many bytes the program has printed.
    std::uint64_t position() const;
    // Forgets what is not flushed and counts on from `position`, for a debugger that goes back.
    void seek(std::uint64_t position);

    Available available;

private:
    std::size_t room();

    const Streams& streams_;
    Meter& meter_;
    std::unique_ptr<std::uint8_t[]> buffer_;  // NOLINT(modernize-avoid-c-arrays): stays untouched until it is used
    std::uint64_t flushed_ = 0;
};

class Input {
public:
    static constexpr int end_of_input = -1;

    Input(const Streams& streams, Meter& meter, Output& output);

    int peek() { return available.next != available.end || refill() ? *available.next : end_of_input; }
    int get() { return available.next != available.end || refill() ? *available.next++ : end_of_input; }
    // Skips white space, and peeks.
    int peek_past_space();
    // Flushes the output and waits for more input. Returns false at the end, then and ever after.
    bool refill();
    // Makes this text the whole input, in place of the stream. It must outlive the run.
    void replace(std::string_view text) { replacement_ = text; }

    // How many bytes the program has taken.
    std::uint64_t position() const;
    // Forgets what is buffered and counts on from `position`, for a debugger whose stream goes back with it.
    void seek(std::uint64_t position);

    Available available;

private:
    std::size_t read(std::span<char> buffer);

    const Streams& streams_;
    Meter& meter_;
    Output& output_;
    std::optional<std::string_view> replacement_;
    std::unique_ptr<std::uint8_t[]> buffer_;  // NOLINT(modernize-avoid-c-arrays): as in Output
    std::uint64_t received_ = 0;
    bool ended_ = false;
};

// Gives the text as input. The text must outlive the run.
decltype(Streams::read) reader_of(std::string_view text);

class Runtime {
public:
    Runtime(Streams streams, const Limits& limits);

    // Tells the person at the keyboard something, after the output so far.
    void remark(Remark kind, std::string_view text);

private:
    Streams streams_;

public:
    Meter meter;
    Output output;
    Input input;
};

}  // namespace bitloom
