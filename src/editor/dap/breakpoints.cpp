#include "editor/dap/breakpoints.hpp"

#include <algorithm>
#include <utility>

#include "editor/dap/inspector.hpp"

namespace bitloom::editor::dap {
namespace {

std::optional<std::uint32_t> optional_number(const Json& object, const char* name) {
    return has(object, name) ? std::optional(number_field(object, name)) : std::nullopt;
}

// The protocol's Breakpoint: what `planting` says of it, why that failed, or that it has to wait for a debuggee.
Json verdict(std::size_t id, const Debuggee* debuggee, const std::function<Json()>& planting) {
    if (debuggee == nullptr) return {{"id", id}, {"verified", false}, {"reason", "pending"}};
    Json breakpoint;
    const Result result = attempt(Source(), [&] { breakpoint = planting(); });
    if (result.error) breakpoint = {{"message", result.error->message}, {"reason", "failed"}};
    breakpoint.update({{"id", id}, {"verified", !result.error}});
    return breakpoint;
}

}  // namespace

Json Breakpoints::set_in_source(const Json& arguments, Debuggee* debuggee) {
    const std::string& path = text_field(field(arguments, "source"), "path");
    std::vector<InSource> wanted;
    for (const Json& asked : list_field(arguments, "breakpoints")) {
        wanted.push_back({++last_id_, path, number_field(asked, "line"), optional_number(asked, "column")});
    }
    for (const InSource& old : in_source_) {
        if (old.path == path && debuggee != nullptr) debuggee->debugger.traps.remove(old.trap);
    }
    std::erase_if(in_source_, [&](const InSource& old) { return old.path == path; });

    Json verdicts = Json::array();
    for (InSource& breakpoint : wanted) {
        verdicts.push_back(plant(breakpoint, debuggee));
        in_source_.push_back(std::move(breakpoint));
    }
    return {{"breakpoints", std::move(verdicts)}};
}

std::vector<Json> Breakpoints::plant_pending(Debuggee& debuggee) {
    std::vector<Json> verdicts;
    verdicts.reserve(in_source_.size() + on_data_.size());
    for (InSource& breakpoint : in_source_) verdicts.push_back(plant(breakpoint, &debuggee));
    for (OnData& breakpoint : on_data_) verdicts.push_back(plant(breakpoint, &debuggee));
    return verdicts;
}

Json Breakpoints::plant(InSource& breakpoint, Debuggee* debuggee) {
    Json answer = verdict(breakpoint.id, debuggee, [&] {
        if (!debuggee->is_at(breakpoint.path)) misuse("this file is not the program that is being debugged");
        const Position at = debuggee->loaded->source.position(debuggee->offset(breakpoint.line, breakpoint.column));
        const debugger::Breakpoint& planted = debuggee->debugger.traps.add_breakpoint(
            at.line, breakpoint.column ? std::optional(at.column) : std::nullopt);
        breakpoint.trap = planted.number;
        Json found = debuggee->place(planted.command.offset);
        found["source"] = debuggee->source();
        if (!breakpoint.column) found.erase("column");
        return found;
    });
    if (answer["verified"] == true) return answer;
    // Without its place, Helix would move it to the first line.
    answer["line"] = breakpoint.line;
    if (breakpoint.column) answer["column"] = *breakpoint.column;
    return answer;
}

Json Breakpoints::set_on_data(const Json& arguments, Debuggee* debuggee) {
    std::vector<OnData> wanted;
    for (const Json& asked : list_field(arguments, "breakpoints")) {
        wanted.push_back({++last_id_, text_field(asked, "dataId"), field(asked, "accessType") == "read"});
    }
    for (const OnData& old : std::exchange(on_data_, std::move(wanted))) {
        if (debuggee != nullptr) debuggee->debugger.traps.remove(old.trap);
    }
    Json verdicts = Json::array();
    for (OnData& breakpoint : on_data_) verdicts.push_back(plant(breakpoint, debuggee));
    return {{"breakpoints", std::move(verdicts)}};
}

Json Breakpoints::plant(OnData& breakpoint, Debuggee* debuggee) {
    return verdict(breakpoint.id, debuggee, [&] {
        if (breakpoint.on_reading) misuse("only a change of a value can be watched");
        Datum datum = Datum::parse(breakpoint.datum);
        const FrameView view(debuggee->machine(), datum.frame);
        breakpoint.trap = debuggee->debugger.traps.add_watch(*view, std::move(datum.name)).number;
        return Json::object();
    });
}

std::optional<std::size_t> Breakpoints::id_of(std::size_t trap) const {
    if (trap == 0) return std::nullopt;
    for (const InSource& breakpoint : in_source_) {
        if (breakpoint.trap == trap) return breakpoint.id;
    }
    for (const OnData& breakpoint : on_data_) {
        if (breakpoint.trap == trap) return breakpoint.id;
    }
    return std::nullopt;
}

// An editor draws a mark for each, so only the start of a row such as `+++` is offered, and only so many.
Json breakpoint_locations(const Json& arguments, Debuggee* debuggee) {
    constexpr std::size_t most = 200;
    Json places = Json::array();
    if (debuggee == nullptr || !debuggee->is_at(text_field(field(arguments, "source"), "path"))) {
        return {{"breakpoints", places}};
    }
    const std::uint32_t line = number_field(arguments, "line");
    const std::uint32_t start = debuggee->offset(line, optional_number(arguments, "column"));
    const std::uint32_t end = debuggee->offset(optional_number(arguments, "endLine").value_or(line),
                                               optional_number(arguments, "endColumn").value_or(INT32_MAX));
    const Source& source = debuggee->loaded->source;
    const std::vector<Span>& commands = debuggee->guide.outline().commands;
    const auto first =
        std::partition_point(commands.begin(), commands.end(), [&](Span before) { return before.offset < start; });
    for (auto command = first; command != commands.end() && command->offset <= end && places.size() < most; ++command) {
        const bool repeats = command != first && command[-1].end() == command->offset &&
                             source.text(command[-1]) == source.text(*command);
        if (!repeats) places.push_back(debuggee->place(command->offset));
    }
    return {{"breakpoints", std::move(places)}};
}

}  // namespace bitloom::editor::dap
