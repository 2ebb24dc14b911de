// The shared debugger, driven by requests.

#pragma once

#include <memory>
#include <optional>

#include "debugger/debugger.hpp"
#include "page.hpp"

namespace bitloom::web {

class DebugSession {
public:
    // Each replies with a snapshot: why the debugger stopped, where, and the state.
    Message start(Message request);
    Message advance(const Message& request);

private:
    void set_breakpoints(const Json& places);
    Message snapshot(const debugger::Stop& stop) const;

    std::unique_ptr<Loaded> loaded_;
    std::optional<debugger::Debugger> debugger_;
};

}  // namespace bitloom::web
