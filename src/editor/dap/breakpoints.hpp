// The client's breakpoints. It may set them before the launch, and each request replaces all of one kind.

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "editor/dap/debuggee.hpp"

namespace bitloom::editor::dap {

class Breakpoints {
public:
    // These take a request's arguments, and give its response's body. `debuggee` is null before the launch.
    Json set_in_source(const Json& arguments, Debuggee* debuggee);
    Json set_on_data(const Json& arguments, Debuggee* debuggee);
    // Plants those that were set before the launch, and gives the protocol's Breakpoint for each.
    std::vector<Json> plant_pending(Debuggee& debuggee);

    // The client's id for one of the debugger's traps.
    std::optional<std::size_t> id_of(std::size_t trap) const;

private:
    struct InSource {
        std::size_t id;
        std::string path;
        std::uint32_t line;
        std::optional<std::uint32_t> column;
        std::size_t trap = 0;  // 0 if it could not be planted
    };

    struct OnData {
        std::size_t id;
        std::string datum;
        bool on_reading;
        std::size_t trap = 0;
    };

    static Json plant(InSource& breakpoint, Debuggee* debuggee);
    static Json plant(OnData& breakpoint, Debuggee* debuggee);

    std::vector<InSource> in_source_;
    std::vector<OnData> on_data_;
    std::size_t last_id_ = 0;
};

// The body for `breakpointLocations`: the commands in a range.
Json breakpoint_locations(const Json& arguments, Debuggee* debuggee);

}  // namespace bitloom::editor::dap
