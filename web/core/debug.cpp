#include "debug.hpp"

#include <array>
#include <map>
#include <utility>

#include "encode.hpp"

namespace bitloom::web {

using debugger::Motion;
using debugger::Stop;

Message DebugSession::start(Message request) {
    const Limits limits = limits_of(request.json);
    debugger_.reset();
    loaded_ = load_request(std::move(request), Lint::no);
    if (!loaded_->program) {
        return snapshot({.reason = Stop::Reason::failed, .failure = {loaded_->status, loaded_->diagnostics.back()}});
    }
    debugger_.emplace(*loaded_, limits, write_to_page);
    return snapshot({});
}

// Whatever has happened on the page since the last slice comes with the request for the next.
Message DebugSession::advance(const Message& request) {
    constexpr double slice_seconds = 0.04;
    const std::map<std::string, Motion> motions{{"step", Motion::step},     {"next", Motion::next},
                                                {"finish", Motion::finish}, {"forward", Motion::forward},
                                                {"back", Motion::back},     {"reverse", Motion::reverse}};
    const Json& news = request.json;
    debugger::Debugger& debugger = debugger_.value();
    if (news.contains("breakpoints")) set_breakpoints(news["breakpoints"]);
    debugger.timeline.add_input(request.bytes);
    if (news.value("endInput", false)) debugger.timeline.end_input();
    if (news.contains("motion")) debugger.begin(motions.at(news["motion"]), news.value("count", 1U));
    return snapshot(debugger.advance(slice_seconds));
}

void DebugSession::set_breakpoints(const Json& places) {
    debugger_->traps.clear();
    for (const Json& place : places) {
        const auto column = place.contains("column") ? std::optional(place["column"].get<std::size_t>()) : std::nullopt;
        // A place with no command after it has nothing to stop at.
        attempt(loaded_->source, [&] { debugger_->traps.add_breakpoint(place.at("line"), column); });
    }
}

Message DebugSession::snapshot(const Stop& stop) const {
    constexpr std::array reasons{"busy", "input", "arrived", "trapped", "ended", "failed"};
    Message reply{encode(loaded_->source, stop.failure)};
    reply.json["reason"] = reasons.at(static_cast<std::size_t>(stop.reason));
    reply.json["moment"] = nullptr;
    if (!debugger_) return reply;
    const debugger::Timeline& timeline = debugger_->timeline;
    const std::optional<Span> next = timeline.machine().next();
    reply.json["moment"] = {{"steps", timeline.steps()},
                            {"printed", timeline.printed()},
                            {"depth", timeline.machine().depth()},
                            {"prompt", timeline.prompt()},
                            {"next", next ? encode(loaded_->source, *next) : Json()},
                            {"view", encode(timeline.machine().describe(view_items))}};
    return reply;
}

}  // namespace bitloom::web
