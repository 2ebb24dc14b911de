// The debug adapter's life: requests, events, and the running of the program in slices between them.

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "editor/connection.hpp"
#include "editor/dap/breakpoints.hpp"
#include "editor/dap/inspector.hpp"
#include "editor/servers.hpp"
#include "source/text.hpp"

namespace bitloom::editor {
namespace dap {
namespace {

using debugger::Motion;
using debugger::Stop;

constexpr int thread_id = 1;
constexpr double slice_seconds = 0.02;

Json adapter_capabilities() {
    return {{"supportsConfigurationDoneRequest", true}, {"supportsStepBack", true},
            {"supportsDataBreakpoints", true},          {"supportsBreakpointLocationsRequest", true},
            {"supportsSteppingGranularity", true},      {"supportsSetVariable", true},
            {"supportsEvaluateForHovers", true},        {"supportsExceptionInfoRequest", true},
            {"supportsDelayedStackTraceLoading", true}, {"supportsTerminateRequest", true}};
}

std::optional<Motion> motion_named(std::string_view command) {
    if (command == "continue") return Motion::forward;
    if (command == "next") return Motion::next;
    if (command == "stepIn") return Motion::step;
    if (command == "stepOut") return Motion::finish;
    if (command == "stepBack") return Motion::back;
    return command == "reverseContinue" ? std::optional(Motion::reverse) : std::nullopt;
}

// All but a last character that more bytes may yet complete.
std::size_t whole_characters(std::string_view bytes) {
    for (std::size_t back = 1; back <= std::min<std::size_t>(3, bytes.size()); ++back) {
        const std::string_view last = bytes.substr(bytes.size() - back);
        if (starts_character(last.front())) return bytes.size() - (first_character(last) ? 0 : back);
    }
    return bytes.size();
}

class Adapter {
public:
    Adapter(const Streams& streams, const ReadFile& read_file) : read_file_(read_file), connection_(streams) {}

    void serve() {
        while (!disconnected_) {
            if (phase_ == Phase::running && !connection_.ready()) {
                run_slice();
            } else if (const auto incoming = connection_.receive()) {
                handle(*incoming);
                // A step has ended before the next request is read, however soon that comes.
                if (phase_ == Phase::running) run_slice();
            } else {
                return;
            }
            send_events();
        }
    }

private:
    enum class Phase { configuring, stopped, running, over };

    // Requests.

    void handle(const Incoming& incoming) {
        const Json& request = incoming.message;
        const Json& command = field(request, "command");
        if (!field(request, "seq").is_number_integer()) {
            return say("important", (incoming.error.empty() ? "a message needs a `seq`" : incoming.error) + "\n");
        }
        Json body;
        const Result result = attempt(Source(), [&] {
            if (field(request, "type") != "request") misuse("`type` must be \"request\"");
            body = answer(text_field(request, "command"), field(request, "arguments"));
        });
        Json response{{"type", "response"},
                      {"request_seq", field(request, "seq")},
                      {"command", command.is_string() ? command : Json("")},
                      {"success", !result.error},
                      {"body", body.is_null() ? Json::object() : std::move(body)}};
        if (result.error) response["message"] = with_hint(*result.error);
        send(std::move(response));
    }

    Json answer(const std::string& command, const Json& arguments) {
        if (command == "initialize") return initialize(arguments);
        if (command == "threads") return {{"threads", Json::array({{{"id", thread_id}, {"name", "program"}}})}};
        if (command == "setBreakpoints") return breakpoints_.set_in_source(arguments, debuggee_.get());
        if (command == "setDataBreakpoints") return breakpoints_.set_on_data(arguments, debuggee());
        if (command == "breakpointLocations") return breakpoint_locations(arguments, debuggee_.get());
        if (command == "dataBreakpointInfo") return inspector().data_breakpoint_info(arguments);
        if (command == "stackTrace") return inspector().stack_trace(arguments);
        if (command == "scopes") return inspector().scopes(arguments);
        if (command == "variables") return inspector().variables(arguments);
        if (command == "evaluate") return inspector().evaluate(arguments);
        if (command == "exceptionInfo") return exception_info();
        if (command == "setVariable") {
            Json body = inspector().set_variable(arguments);
            failed_at_.reset();
            return body;
        }
        perform(command, arguments);
        return nullptr;
    }

    // The requests whose responses say nothing.
    void perform(const std::string& command, const Json& arguments) {
        if (const auto motion = motion_named(command)) {
            resume(*motion, field(arguments, "granularity") == "line");
        } else if (command == "launch") {
            launch(arguments);
        } else if (command == "configurationDone") {
            configured_ = true;
            start_if_ready();
        } else if (command == "pause") {
            if (phase_ == Phase::running) stop("pause");
        } else if (command == "terminate") {
            terminate();
        } else if (command == "disconnect") {
            disconnected_ = true;
        } else if (command != "setExceptionBreakpoints") {  // a fault always stops the program
            misuse(fmt::format("there is no request `{}`", command));
        }
    }

    Json initialize(const Json& arguments) {
        if (has(arguments, "pathFormat") && text_field(arguments, "pathFormat") != "path") {
            misuse("`pathFormat` must be \"path\"");
        }
        origin_ = {switch_field(arguments, "linesStartAt1", true), switch_field(arguments, "columnsStartAt1", true)};
        announce("initialized");
        return adapter_capabilities();
    }

    void launch(const Json& arguments) {
        if (debuggee_) misuse("a program has been launched already");
        if (text_field(arguments, "program").empty()) misuse("`program` is empty; it is the path of the file to run");
        const LoadOptions options{
            .name = std::filesystem::absolute(text_field(arguments, "program")).lexically_normal(),
            .language = has(arguments, "language") ? text_field(arguments, "language") : "",
            .options = options_field(arguments, "options")};
        const std::string input = has(arguments, "input") ? text_field(arguments, "input") : "";
        may_stop_ = !switch_field(arguments, "noDebug");
        stop_on_entry_ = switch_field(arguments, "stopOnEntry");

        auto loaded = load(read_file_(options.name), options);
        if (!loaded->program) misuse(std::string(trimmed(loaded->diagnostics.back().format())));
        for (const Diagnostic& warning : loaded->diagnostics) say("console", warning.format());
        debuggee_ = std::make_unique<Debuggee>(std::move(loaded), origin_, [this](auto bytes) { output_ += bytes; });
        inspector_ = std::make_unique<Inspector>(*debuggee_);
        debuggee_->debugger.timeline.add_input(input);
        debuggee_->debugger.timeline.end_input();
        for (Json& breakpoint : breakpoints_.plant_pending(*debuggee_)) {
            announce("breakpoint", {{"reason", "changed"}, {"breakpoint", std::move(breakpoint)}});
        }
        start_if_ready();
    }

    Json exception_info() const {
        if (!failure_.error) misuse("the program has not stopped at a fault");
        return {{"exceptionId", failure_.status == Status::fault ? "fault" : "limit"},
                {"description", with_hint(*failure_.error)},
                {"breakMode", "always"}};
    }

    Debuggee& debuggee() {
        if (!debuggee_) misuse("no program has been launched");
        return *debuggee_;
    }

    Inspector& inspector() {
        debuggee();
        return *inspector_;
    }

    // Running.

    void start_if_ready() {
        if (!debuggee_ || !configured_ || phase_ != Phase::configuring) return;
        phase_ = Phase::stopped;
        if (may_stop_ && stop_on_entry_) return stop("entry");
        const auto sprung = debuggee_->debugger.traps.at_start(debuggee_->machine());
        may_stop_ && !sprung.empty() ? stop_at_traps(sprung) : resume(Motion::forward, false);
    }

    void resume(Motion motion, bool by_line) {
        if (phase_ == Phase::configuring) misuse("the program starts after `launch` and `configurationDone`");
        if (phase_ == Phase::over) misuse("the program has ended");
        motion_ = motion == Motion::finish && debuggee_->machine().depth() == 0 ? Motion::forward : motion;
        leaving_line_ = by_line && motion != Motion::finish ? debuggee_->line() : std::nullopt;
        debuggee_->debugger.begin(motion_);
        inspector_->forget();
        failure_ = {};
        phase_ = Phase::running;
    }

    void run_slice() {
        const Stop result = debuggee_->debugger.advance(slice_seconds);
        forward_output(whole_characters(output_));
        switch (result.reason) {
            case Stop::Reason::arrived: return arrive();
            case Stop::Reason::trapped: return may_stop_ ? stop_at_traps(result.sprung) : void();
            case Stop::Reason::ended: return exit(Status::ok);
            case Stop::Reason::failed: return fail(result.failure);
            default: return;
        }
    }

    void arrive() {
        if (debuggee_->debugger.timeline.steps() == 0) return stop(motion_ == Motion::reverse ? "entry" : "step");
        if (leaving_line_ && leaving_line_ == debuggee_->line()) return debuggee_->debugger.begin(motion_);
        stop("step");
    }

    void stop_at_traps(const std::vector<debugger::Sprung>& sprung) {
        Json details{{"hitBreakpointIds", Json::array()}};
        for (const debugger::Sprung& trap : sprung) {
            if (const auto id = breakpoints_.id_of(trap.number)) details["hitBreakpointIds"].push_back(*id);
            if (trap.is_watch())
                details["text"] = fmt::format("{}: {} becomes {}", trap.watched, trap.before, trap.after);
        }
        stop(sprung.front().is_watch() ? "data breakpoint" : "breakpoint", std::move(details));
    }

    // The program stays before the command at fault, to be looked at. Going on from there lets the fault end it.
    void fail(const Result& failure) {
        const std::uint64_t steps = debuggee_->debugger.timeline.steps();
        if (failed_at_ == steps) return exit(failure.status);
        const Diagnostic error = failure.error.value_or(Diagnostic{});
        say("stderr", error.format());
        if (!may_stop_) return exit(failure.status);
        failure_ = failure;
        stop("exception", {{"text", error.message}});
        failed_at_ = steps;
    }

    void stop(std::string_view reason, Json details = Json::object()) {
        phase_ = Phase::stopped;
        failed_at_.reset();
        details.update({{"reason", reason}, {"threadId", thread_id}, {"allThreadsStopped", true}});
        announce("stopped", std::move(details));
    }

    void exit(Status status) {
        forward_output(output_.size());
        announce("exited", {{"exitCode", status}});
        terminate();
    }

    void terminate() {
        if (std::exchange(phase_, Phase::over) != Phase::over) announce("terminated");
    }

    // Events, which wait for the response to the request that causes them.

    void forward_output(std::size_t bytes) {
        if (bytes > 0) say("stdout", output_.substr(0, bytes));
        output_.erase(0, bytes);
    }

    void say(std::string_view category, const std::string& text) {
        announce("output", {{"category", category}, {"output", text}});
    }

    void announce(std::string_view event, Json body = Json::object()) {
        events_.push_back({{"type", "event"}, {"event", event}, {"body", std::move(body)}});
    }

    void send_events() {
        for (Json& event : std::exchange(events_, {})) send(std::move(event));
    }

    void send(Json message) {
        message["seq"] = ++last_sent_;
        connection_.send(message);
    }

    const ReadFile& read_file_;
    Connection connection_;
    std::uint64_t last_sent_ = 0;
    std::vector<Json> events_;
    std::string output_;  // the program's, not yet forwarded

    Origin origin_;
    bool configured_ = false;
    bool stop_on_entry_ = false;
    bool may_stop_ = true;
    bool disconnected_ = false;
    std::unique_ptr<Debuggee> debuggee_;
    std::unique_ptr<Inspector> inspector_;
    Breakpoints breakpoints_;

    Phase phase_ = Phase::configuring;
    Motion motion_ = Motion::forward;
    std::optional<std::uint32_t> leaving_line_;  // a step by lines repeats while the program is on this one
    Result failure_;                             // why the program stands still, if it cannot go on
    std::optional<std::uint64_t> failed_at_;     // the step at which it last stopped, if that was for a failure
};

}  // namespace
}  // namespace dap

void serve_debugger(const Streams& streams, const ReadFile& read_file) { dap::Adapter(streams, read_file).serve(); }

}  // namespace bitloom::editor
