#include "runtime/runtime.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <new>
#include <utility>

#include "source/text.hpp"

namespace bitloom {
namespace {

constexpr std::size_t buffer_bytes = 1 << 16;

// Calls one of the host's streams, turning its exceptions into ours.
auto ask_host(std::string_view to, const auto& call) {
    try {
        return call();
    } catch (const Error&) {
        throw;
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& failure) {
        misuse(fmt::format("cannot {}: {}", to, failure.what()));
    }
}

}  // namespace

Output::Output(const Streams& streams, Meter& meter)
    : streams_(streams), meter_(meter), buffer_(new std::uint8_t[buffer_bytes]) {
    seek(0);
}

void Output::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const std::size_t count = std::min(room(), bytes.size());
        std::memcpy(available.next, bytes.data(), count);
        available.next += count;
        bytes.remove_prefix(count);
    }
}

void Output::repeat(std::uint8_t byte, std::uint64_t count) {
    while (count > 0) {
        const auto part = static_cast<std::size_t>(std::min<std::uint64_t>(room(), count));
        std::memset(available.next, byte, part);
        available.next += part;
        count -= part;
    }
}

void Output::flush() {
    const std::string_view bytes(reinterpret_cast<const char*>(buffer_.get()), available.next - buffer_.get());
    seek(position());
    if (!bytes.empty() && streams_.write) ask_host("write the output", [&] { streams_.write(bytes); });
}

void Output::make_room() {
    flush();
    meter_.poll();
    if (available.next != available.end) return;
    throw Error(Status::limit, {std::nullopt, fmt::format("output limit reached (--max-output {})",
                                                          size_text(*meter_.limits().max_output))});
}

std::uint64_t Output::position() const { return flushed_ + (available.next - buffer_.get()); }

void Output::seek(std::uint64_t position) {
    flushed_ = position;
    const std::uint64_t allowed = meter_.limits().max_output.value_or(UINT64_MAX) - flushed_;
    available = {buffer_.get(), buffer_.get() + std::min<std::uint64_t>(allowed, buffer_bytes)};
}

std::size_t Output::room() {
    if (available.next == available.end) make_room();
    return available.end - available.next;
}

Input::Input(const Streams& streams, Meter& meter, Output& output)
    : streams_(streams), meter_(meter), output_(output), buffer_(new std::uint8_t[buffer_bytes]) {}

int Input::peek_past_space() {
    while (is_space(peek())) ++available.next;
    return peek();
}

bool Input::refill() {
    if (ended_) return false;
    const std::size_t count = read({reinterpret_cast<char*>(buffer_.get()), buffer_bytes});
    available = {buffer_.get(), buffer_.get() + count};
    received_ += count;
    ended_ = count == 0;
    return !ended_;
}

std::size_t Input::read(std::span<char> buffer) {
    if (replacement_) return replacement_->copy(buffer.data(), buffer.size(), static_cast<std::size_t>(received_));
    if (!streams_.read) return 0;
    output_.flush();
    while (true) {
        meter_.poll();
        if (const auto count = ask_host("read the input", [&] { return streams_.read(buffer); })) return *count;
    }
}

std::uint64_t Input::position() const { return received_ - (available.end - available.next); }

void Input::seek(std::uint64_t position) {
    available = {};
    received_ = position;
    ended_ = false;
}

decltype(Streams::read) reader_of(std::string_view text) {
    return [text](std::span<char> buffer) mutable {
        const std::size_t count = text.copy(buffer.data(), buffer.size());
        text.remove_prefix(count);
        return std::optional(count);
    };
}

Runtime::Runtime(Streams streams, const Limits& limits)
    : streams_(std::move(streams)), meter(limits), output(streams_, meter), input(streams_, meter, output) {
    meter.on_tick([this] { output.flush(); });
}

void Runtime::remark(Remark kind, std::string_view text) {
    if (!streams_.remark) return;
    output.flush();
    ask_host("show a remark", [&] { streams_.remark(kind, text); });
}

}  // namespace bitloom
