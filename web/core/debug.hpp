// The shared debugger, driven by requests.

#pragma once

#include <memory>
#include <optional>

#include "debugger/debugger.hpp"
#include "page.hpp"

namespace bitloom::web {

class DebugSession {
public:
    // Each replies with a snapshot: why the debugger stopped, and where.
    Message start(Message request);
    Message advance(const Message& request);
    // Replies with as much of the state as the request asks for.
    Message look(const Json& request) const;

private:
    void set_breakpoints(const Json& places);
    void set_watches(const std::vector<std::string>& names);
    Message snapshot(const debugger::Stop& stop) const;
    Json look_at_watch(const std::string& name) const;

    std::unique_ptr<Loaded> loaded_;
    std::optional<debugger::Debugger> debugger_;
};

}  // namespace bitloom::web
