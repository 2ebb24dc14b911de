#include "editor/connection.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "source/text.hpp"

namespace bitloom::editor {
namespace {

// The largest source fits even if JSON writes each of its bytes as six.
constexpr std::uint64_t longest_message = 7 * max_source_bytes;

// The last one counts, wherever it stands, which finds the next message after one whose length was wrong.
std::optional<std::uint64_t> content_length(std::string_view header) {
    constexpr std::string_view name = "content-length:";
    const std::size_t found = lower_case(header).rfind(name);
    if (found == std::string::npos) return std::nullopt;
    std::string_view value = header.substr(found + name.size());
    const auto length = parse_number(trimmed(value.substr(0, value.find('\r'))));
    return length <= longest_message ? length : std::nullopt;
}

// An editor's text may hold half of a surrogate pair, which the parser refuses. U+FFFD keeps every position right.
void replace_lone_surrogates(std::string& json) {
    const auto is_half = [&](std::size_t at, std::string_view second_digits) {
        return at + 6 <= json.size() && lower_case(json.substr(at, 3)) == "\\ud" &&
               second_digits.find(json[at + 3]) != std::string_view::npos;
    };
    constexpr std::string_view high = "89abAB";
    constexpr std::string_view low = "cdefCDEF";
    for (std::size_t at = json.find('\\'); at != std::string::npos; at = json.find('\\', at + 2)) {
        if (is_half(at, high) && is_half(at + 6, low)) {
            at += 6;
        } else if (is_half(at, high) || is_half(at, low)) {
            json.replace(at + 2, 4, "fffd");
        }
    }
}

Incoming parsed(std::string body) {
    replace_lone_surrogates(body);
    try {
        return {Json::parse(body)};
    } catch (const Json::exception& failure) {
        constexpr std::size_t enough = 200;
        const std::string_view reason = failure.what();
        return {.error = fmt::format("the message is not JSON: {}", reason.substr(reason.find(']') + 2, enough))};
    }
}

// Cuts a stream of bytes into messages.
class Framer {
public:
    void add(std::string_view bytes) { buffer_ += bytes; }

    std::optional<Incoming> next() {
        if (!length_) {
            constexpr std::string_view blank_line = "\r\n\r\n";
            constexpr std::size_t longest_header = 1 << 16;
            const std::size_t end = buffer_.find(blank_line);
            if (end == std::string::npos) {
                if (buffer_.size() > longest_header) buffer_.erase(0, buffer_.size() - longest_header);
                return std::nullopt;
            }
            length_ = content_length(take(end + blank_line.size()));
            if (!length_) return Incoming{.error = "the message's header has no usable Content-Length"};
        }
        if (buffer_.size() < *length_) return std::nullopt;
        std::string body = take(*length_);
        length_.reset();
        return parsed(std::move(body));
    }

private:
    std::string take(std::size_t bytes) {
        std::string taken = buffer_.substr(0, bytes);
        buffer_.erase(0, bytes);
        return taken;
    }

    std::string buffer_;
    std::optional<std::uint64_t> length_;  // of the body, once its header has been read
};

}  // namespace

Connection::Connection(const Streams& streams, Observer arriving)
    : streams_(streams),
      arriving_(std::move(arriving)),
      reader_([this](const std::stop_token& stop) { read_all(stop); }) {}

void Connection::read_all(const std::stop_token& stop) {
    const Result result = attempt(Source(), [&] {
        Framer framer;
        std::array<char, 1 << 16> bytes{};
        while (!stop.stop_requested()) {
            const std::optional<std::size_t> count = streams_.read(bytes);
            if (count == 0) return;
            framer.add({bytes.data(), count.value_or(0)});
            while (auto incoming = framer.next()) deliver(std::move(*incoming));
        }
    });
    if (result.error) deliver({.error = result.error->message});
    const std::lock_guard lock(mutex_);
    ended_ = true;
    changed_.notify_one();
}

void Connection::deliver(Incoming incoming) {
    const std::lock_guard lock(mutex_);
    if (arriving_) arriving_(incoming.message);
    queue_.push_back(std::move(incoming));
    changed_.notify_one();
}

std::optional<Incoming> Connection::receive() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return ended_ || !queue_.empty(); });
    if (queue_.empty()) return std::nullopt;
    Incoming incoming = std::move(queue_.front());
    queue_.pop_front();
    return incoming;
}

bool Connection::ready() const {
    const std::lock_guard lock(mutex_);
    return ended_ || !queue_.empty();
}

bool Connection::awaits(const std::function<bool(const Json&)>& test) const {
    const std::lock_guard lock(mutex_);
    return std::any_of(queue_.begin(), queue_.end(), [&](const Incoming& waiting) { return test(waiting.message); });
}

// A program's output need not be UTF-8.
void Connection::send(const Json& message) const {
    const std::string body = message.dump(-1, ' ', false, Json::error_handler_t::replace);
    streams_.write(fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body));
}

}  // namespace bitloom::editor
