// Both protocols send JSON after a Content-Length header. A thread reads ahead, so that a server can see what waits
// behind the message that it is working on, and drop work that has been overtaken.

#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "editor/json.hpp"

namespace bitloom::editor {

struct Incoming {
    Json message{};
    std::string error{};  // why there is no message
};

class Connection {
public:
    using Observer = std::function<void(const Json&)>;

    // `arriving` sees each message on the reading thread, in one atomic step with its joining the queue.
    explicit Connection(const Streams& streams, Observer arriving = {});

    // Waits for the next message. Nothing at the end of the input.
    std::optional<Incoming> receive();
    // Whether receive() would return at once.
    bool ready() const;
    // Whether any message in the queue passes the test.
    bool awaits(const std::function<bool(const Json&)>& test) const;

    void send(const Json& message) const;

private:
    void read_all(const std::stop_token& stop);
    void deliver(Incoming incoming);

    const Streams& streams_;
    Observer arriving_;
    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Incoming> queue_;
    bool ended_ = false;
    std::jthread reader_;  // last, so that it starts after the rest and is joined before it
};

}  // namespace bitloom::editor
