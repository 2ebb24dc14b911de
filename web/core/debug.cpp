#include "debug.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "encode.hpp"

namespace bitloom::web {
namespace {

// The panel's own items, which say most, and then the cells asked for that it leaves out.
Json look_at_tape(const TapeView& tape, Panel panel, std::int64_t first, std::int64_t count) {
    const std::int64_t last = std::min(first + count - 1, tape.last.value_or(INT64_MAX));
    for (std::int64_t index = std::max(first, tape.first.value_or(INT64_MIN)); index <= last; ++index) {
        Item cell = tape.cell(index);
        const auto is_cell = [&](const Item& item) { return item.label == cell.label; };
        if (std::none_of(panel.items.begin(), panel.items.end(), is_cell)) panel.items.push_back(std::move(cell));
    }
    return {{"panel", encode(panel)},
            {"low", tape.first ? Json(*tape.first) : Json()},
            {"high", tape.last ? Json(*tape.last) : Json()}};
}

}  // namespace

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
    if (news.contains("watches")) set_watches(news["watches"]);
    debugger.timeline.add_input(request.bytes);
    if (news.value("endInput", false)) debugger.timeline.end_input();
    if (news.contains("motion")) debugger.begin(motions.at(news["motion"]), news.value("count", std::uint64_t{1}));
    return snapshot(debugger.advance(slice_seconds));
}

void DebugSession::set_breakpoints(const Json& places) {
    debugger::Traps& traps = debugger_->traps;
    while (!traps.breakpoints().empty()) traps.remove(traps.breakpoints().back().number);
    for (const Json& place : places) {
        const auto column = place.contains("column") ? std::optional(place["column"].get<std::size_t>()) : std::nullopt;
        // A place with no command after it has nothing to stop at.
        attempt(loaded_->source, [&] { traps.add_breakpoint(place.at("line"), column); });
    }
}

// Those that stay are left alone, since each belongs to the call in which it was set.
void DebugSession::set_watches(const std::vector<std::string>& names) {
    debugger::Traps& traps = debugger_->traps;
    std::vector<std::string> fresh = names;
    for (const debugger::Watch& watch : std::vector(traps.watches())) {
        if (std::erase(fresh, watch.name) == 0) traps.remove(watch.number);
    }
    // look() tells what is wrong with a name.
    for (const std::string& name : fresh) {
        attempt(loaded_->source, [&] { traps.add_watch(debugger_->timeline.machine(), name); });
    }
}

Message DebugSession::snapshot(const Stop& stop) const {
    constexpr std::array reasons{"busy", "input", "arrived", "trapped", "ended", "failed"};
    Message reply{encode(loaded_->source, stop.failure)};
    reply.json["reason"] = reasons.at(static_cast<std::size_t>(stop.reason));
    reply.json["moment"] = nullptr;
    reply.json["changes"] = Json::array();
    for (const debugger::Hit& trap : stop.hits) {
        if (!trap.is_watch()) continue;
        reply.json["changes"].push_back({{"name", trap.watched}, {"before", trap.before}, {"after", trap.after}});
    }
    if (!debugger_) return reply;
    const debugger::Timeline& timeline = debugger_->timeline;
    const std::optional<Span> next = timeline.machine().next();
    reply.json["moment"] = {{"steps", timeline.steps()},
                            {"printed", timeline.printed()},
                            {"depth", timeline.machine().depth()},
                            {"prompt", timeline.prompt()},
                            {"next", next ? encode(loaded_->source, *next) : Json()}};
    return reply;
}

Message DebugSession::look(const Json& request) const {
    const Machine& machine = debugger_.value().timeline.machine();
    StateView view = machine.describe(request.at("most"));
    Message reply{{{"tape", nullptr}, {"watches", Json::array()}}};
    if (const auto tape = machine.view_tape()) {
        reply.json["tape"] = look_at_tape(*tape, std::move(view.front()), request.at("first"), request.at("count"));
        view.erase(view.begin());
    }
    reply.json["view"] = encode(view);
    for (const Json& name : request.at("watches")) reply.json["watches"].push_back(look_at_watch(name));
    return reply;
}

Json DebugSession::look_at_watch(const std::string& name) const {
    const Machine& machine = debugger_->timeline.machine();
    const auto& watches = debugger_->traps.watches();
    const bool elsewhere = std::any_of(watches.begin(), watches.end(), [&](const debugger::Watch& watch) {
        return watch.name == name && watch.frame != machine.frame();
    });
    std::string value = "in another call";
    const Result result = attempt(loaded_->source, [&] {
        if (!elsewhere) value = machine.inspect(name);
    });
    return {
        {"name", name}, {"value", value}, {"error", result.error ? encode(loaded_->source, *result.error) : Json()}};
}

}  // namespace bitloom::web
