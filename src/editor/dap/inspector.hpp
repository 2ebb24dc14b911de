// Shows a stopped machine in the protocol's terms: each open call, loop or scope is a stack frame, each panel of the
// state is a scope, and each item is a variable. The methods take a request's arguments, and give its response's body.

#pragma once

#include <vector>

#include "editor/dap/debuggee.hpp"

namespace bitloom::editor::dap {

// The machine as one of its frames sees it.
class FrameView {
public:
    // Throws wrong usage if that frame is not open.
    FrameView(const Machine& machine, std::size_t frame);

    const Machine& operator*() const { return caller_ ? *caller_ : machine_; }
    const Machine* operator->() const { return &**this; }

private:
    const Machine& machine_;
    std::unique_ptr<Machine> caller_;
};

// Something that can be watched. As text it is the protocol's `dataId`.
struct Datum {
    std::size_t frame;
    std::string name;

    static Datum parse(std::string_view id);
    std::string id() const;
};

class Inspector {
public:
    explicit Inspector(Debuggee& debuggee) : debuggee_(debuggee) {}

    Json stack_trace(const Json& arguments);
    Json scopes(const Json& arguments);
    Json variables(const Json& arguments);
    Json set_variable(const Json& arguments);
    Json evaluate(const Json& arguments);
    Json data_breakpoint_info(const Json& arguments);

    // References to variables last only until the program goes on.
    void forget() { scopes_.clear(); }

private:
    struct Scope {
        std::size_t frame;
        std::size_t panel;
    };

    std::size_t frame_asked(const Json& arguments) const;
    Scope scope_asked(const Json& arguments) const;
    // Throws wrong usage if the machine has no name for the variable.
    Datum datum_asked(const Json& arguments) const;

    Debuggee& debuggee_;
    std::vector<Scope> scopes_;  // by `variablesReference`, less 1
};

}  // namespace bitloom::editor::dap
