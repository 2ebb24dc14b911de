#include "editor/dap/inspector.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "source/text.hpp"
#include "source/view.hpp"

namespace bitloom::editor::dap {
namespace {

constexpr std::size_t most_variables = 64;
constexpr std::size_t most_frames = 1000;  // in one answer

// Items of several panels have numbers for labels, but the machine knows only those of the first by them.
bool is_known_to(const Machine& machine, std::size_t panel, const std::string& label) {
    if (panel > 0 && parse_integer(label)) return false;
    return !attempt(Source(), [&] { machine.inspect(label); }).error;
}

Json variable(const std::string& name, const std::string& value, bool writable) {
    Json found{{"name", name}, {"value", value}, {"variablesReference", 0}};
    if (!writable) found["presentationHint"]["attributes"].push_back("readOnly");
    return found;
}

std::string value_of(const Item& item) {
    std::string text = marked_value(item);
    if (!item.note.empty()) text += "  " + item.note;
    return item.current ? text + "  ←" : text;
}

}  // namespace

FrameView::FrameView(const Machine& machine, std::size_t frame) : machine_(machine) {
    if (frame > machine.frame()) misuse("that call is not open");
    if (frame < machine.frame()) caller_ = machine.caller(frame);
}

Datum Datum::parse(std::string_view id) {
    const std::size_t slash = id.find('/');
    const auto frame = parse_number(id.substr(0, slash));
    if (!frame || slash == std::string_view::npos) misuse(fmt::format("`{}` is no dataId of this adapter's", id));
    return {static_cast<std::size_t>(*frame), std::string(id.substr(slash + 1))};
}

std::string Datum::id() const { return fmt::format("{}/{}", frame, name); }

// A stack frame's id counts from 1 at the innermost.
Json Inspector::stack_trace(const Json& arguments) {
    const Machine& machine = debuggee_.machine();
    const std::size_t first = has(arguments, "startFrame") ? number_field(arguments, "startFrame") : 0;
    const std::size_t levels = has(arguments, "levels") ? number_field(arguments, "levels") : 0;
    const std::size_t end = first + (levels == 0 ? most_frames : std::min(levels, most_frames));
    std::vector<Span> places = machine.backtrace(end - 1);
    places.insert(places.begin(), machine.next().value_or(Span{debuggee_.loaded->source.size(), 0}));

    Json frames = Json::array();
    for (std::size_t i = first; i < places.size(); ++i) {
        const Section* const section = debuggee_.guide.section_round(places[i].offset);
        frames.push_back(debuggee_.range(places[i]));
        frames.back().update(
            {{"id", i + 1}, {"name", section == nullptr ? "program" : section->name}, {"source", debuggee_.source()}});
    }
    return {{"stackFrames", std::move(frames)}, {"totalFrames", machine.depth() + 1}};
}

Json Inspector::scopes(const Json& arguments) {
    const std::size_t frame = frame_asked(arguments);
    const StateView panels = FrameView(debuggee_.machine(), frame)->describe(most_variables);
    Json list = Json::array();
    for (std::size_t panel = 0; panel < panels.size(); ++panel) {
        scopes_.push_back({frame, panel});
        list.push_back({{"name", panels[panel].title}, {"variablesReference", scopes_.size()}, {"expensive", false}});
    }
    return {{"scopes", std::move(list)}};
}

Json Inspector::variables(const Json& arguments) {
    const Scope scope = scope_asked(arguments);
    const FrameView view(debuggee_.machine(), scope.frame);
    const Panel panel = view->describe(most_variables).at(scope.panel);
    const bool running = scope.frame == debuggee_.machine().frame();
    Json list = Json::array();
    if (panel.hidden_before > 0) list.push_back(variable("before", with_commas(panel.hidden_before) + " more", false));
    for (const Item& item : panel.items) {
        const bool known = is_known_to(*view, scope.panel, item.label);
        list.push_back(variable(item.label, value_of(item), known && running));
        if (known) list.back()["evaluateName"] = item.label;
    }
    if (panel.hidden_after > 0) list.push_back(variable("after", with_commas(panel.hidden_after) + " more", false));
    return {{"variables", std::move(list)}};
}

Json Inspector::set_variable(const Json& arguments) {
    const Datum datum = datum_asked(arguments);
    if (datum.frame != debuggee_.machine().frame()) misuse("only the running call's cells can be changed");
    debuggee_.debugger.timeline.assign(datum.name, std::string(trimmed(text_field(arguments, "value"))));
    return {{"value", debuggee_.machine().inspect(datum.name)}};
}

Json Inspector::evaluate(const Json& arguments) {
    const FrameView view(debuggee_.machine(), frame_asked(arguments));
    return {{"result", view->inspect(trimmed(text_field(arguments, "expression")))}, {"variablesReference", 0}};
}

Json Inspector::data_breakpoint_info(const Json& arguments) {
    Json info;
    const Result result = attempt(Source(), [&] {
        const Datum datum = datum_asked(arguments);
        info = {{"dataId", datum.id()}, {"description", datum.name}, {"accessTypes", Json::array({"write"})}};
    });
    if (result.error) return {{"dataId", nullptr}, {"description", result.error->message}};
    return info;
}

// Loops and scopes share the state of the one frame that there is.
std::size_t Inspector::frame_asked(const Json& arguments) const {
    const Machine& machine = debuggee_.machine();
    const std::size_t id = has(arguments, "frameId") ? number_field(arguments, "frameId") : 1;
    if (id == 0 || id > machine.depth() + 1) misuse(fmt::format("there is no frame {}", id));
    return machine.frame() - std::min(id - 1, machine.frame());
}

Inspector::Scope Inspector::scope_asked(const Json& arguments) const {
    const std::size_t reference = number_field(arguments, "variablesReference");
    if (reference == 0 || reference > scopes_.size()) misuse(fmt::format("there are no variables {}", reference));
    return scopes_[reference - 1];
}

Datum Inspector::datum_asked(const Json& arguments) const {
    const std::string& name = text_field(arguments, "name");
    const Scope scope =
        has(arguments, "variablesReference") ? scope_asked(arguments) : Scope{frame_asked(arguments), 0};
    if (!is_known_to(debuggee_.machine(), scope.panel, name)) {
        misuse(fmt::format("`{}` is nothing that can be watched or changed", name));
    }
    return {scope.frame, name};
}

}  // namespace bitloom::editor::dap
