// The debug adapter's life: requests, events, and the running of the program in slices between them.

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "editor/connection.hpp"
#include "editor/dap/breakpoints.hpp"
#include "editor/dap/inspector.hpp"
#include "editor/dap/plain_run.hpp"
#include "editor/servers.hpp"
#include "source/text.hpp"

namespace bitloom::editor {
namespace dap {
namespace {

using debugger::Motion;
using debugger::Stop;

constexpr int thread_id = 1;
constexpr double slice_seconds = 0.02;
// A debug console passes on no control keys, so this is typed out.
constexpr std::string_view end_of_typing = "^D";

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

// Helix makes a number of any argument that looks like one.
std::optional<std::string> whole_input(const Json& arguments) {
    if (!has(arguments, "input")) return std::nullopt;
    const Json& input = field(arguments, "input");
    return input.is_number_unsigned() ? input.dump() : text_field(arguments, "input");
}

class Adapter {
public:
    Adapter(const Streams& streams, const ReadFile& read_file) : read_file_(read_file), connection_(streams) {}

    void serve() {
        while (!disconnected_) {
            if (can_advance() && !connection_.ready()) {
                run_slice();
            } else if (const auto incoming = connection_.receive()) {
                handle(*incoming);
                // A step has ended before the next request is read, however soon that comes.
                if (can_advance()) run_slice();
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
                      {"success", !result.error}};
        if (result.error) {
            response["message"] = with_hint(*result.error);
            body = {{"error", {{"id", result.status}, {"format", response["message"]}}}};  // Helix shows only this
        }
        if (!body.is_null()) response["body"] = std::move(body);  // Helix refuses an empty one
        send(std::move(response));
    }

    Json answer(const std::string& command, const Json& arguments) {
        if (command == "initialize") return initialize(arguments);
        if (command == "threads") return {{"threads", Json::array({{{"id", thread_id}, {"name", "program"}}})}};
        if (command == "setBreakpoints") return breakpoints_.set_in_source(arguments, debuggee_.get());
        if (command == "setDataBreakpoints") return breakpoints_.set_on_data(arguments, debuggee_.get());
        if (command == "breakpointLocations") return breakpoint_locations(arguments, debuggee_.get());
        if (command == "dataBreakpointInfo") return inspector().data_breakpoint_info(arguments);
        if (command == "stackTrace") return inspector().stack_trace(arguments);
        if (command == "scopes") return inspector().scopes(arguments);
        if (command == "variables") return inspector().variables(arguments);
        if (command == "evaluate") return is_input(arguments) ? take_line(arguments) : inspector().evaluate(arguments);
        if (command == "exceptionInfo") return exception_info();
        if (command == "setVariable") {
            Json body = inspector().set_variable(arguments);
            failed_at_.reset();
            return body;
        }
        perform(command, arguments);
        return command == "continue" ? Json{{"allThreadsContinued", true}} : Json();
    }

    // The requests that ask for nothing back.
    void perform(const std::string& command, const Json& arguments) {
        if (const auto motion = motion_named(command)) {
            resume(*motion, field(arguments, "granularity") == "line");
        } else if (command == "launch") {
            launch(arguments);
        } else if (command == "configurationDone") {
            configured_ = true;
            start_if_ready();
        } else if (command == "pause") {
            require_debuggee();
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
        if (launched()) misuse("a program has been launched already");
        if (text_field(arguments, "program").empty()) misuse("`program` is empty; it is the path of the file to run");
        const LoadOptions options{
            .name = std::filesystem::absolute(text_field(arguments, "program")).lexically_normal(),
            .language = has(arguments, "language") ? text_field(arguments, "language") : "",
            .options = options_field(arguments, "options")};
        const std::optional<std::string> input = whole_input(arguments);
        const bool debugs = !switch_field(arguments, "noDebug");
        stop_on_entry_ = switch_field(arguments, "stopOnEntry");

        auto loaded = load(read_file_(options.name), options);
        if (!loaded->program) misuse(std::string(trimmed(loaded->diagnostics.back().format())));
        for (const Diagnostic& warning : loaded->diagnostics) say("console", warning.format());
        const auto write = [this](std::string_view bytes) { output_ += bytes; };
        if (debugs) {
            debuggee_ = std::make_unique<Debuggee>(std::move(loaded), origin_, write);
            inspector_ = std::make_unique<Inspector>(*debuggee_);
            for (Json& breakpoint : breakpoints_.plant_pending(*debuggee_)) {
                announce("breakpoint", {{"reason", "changed"}, {"breakpoint", std::move(breakpoint)}});
            }
        } else {
            plain_run_.emplace(std::move(loaded), write, [this](auto text) { say("stderr", std::string(text)); });
        }
        if (input) give_input(*input, true);
        start_if_ready();
    }

    Json exception_info() const {
        if (!failure_.error) misuse("the program has not stopped at a fault");
        return {{"exceptionId", failure_.status == Status::fault ? "fault" : "limit"},
                {"description", with_hint(*failure_.error)},
                {"breakMode", "always"}};
    }

    bool launched() const { return debuggee_ || plain_run_; }

    void require_debuggee() const {
        if (debuggee_) return;
        misuse(plain_run_ ? "the program runs without debugging" : "no program has been launched");
    }

    Inspector& inspector() {
        require_debuggee();
        return *inspector_;
    }

    // Input. What is typed in the debug console is for the program while that runs, or is paused as it waits.

    bool is_input(const Json& arguments) const {
        const bool typed = !has(arguments, "context") || field(arguments, "context") == "repl";
        return typed && !input_ended_ && (phase_ == Phase::running || (phase_ == Phase::stopped && starved_));
    }

    Json take_line(const Json& arguments) {
        std::string line = text_field(arguments, "expression");
        const bool last = line.ends_with(end_of_typing);
        give_input(last ? line.substr(0, line.size() - end_of_typing.size()) : line + '\n', last);
        return {{"result", ""}, {"variablesReference", 0}};
    }

    void give_input(std::string_view bytes, bool last) {
        const auto give = [&](auto& run) {
            run.add_input(bytes);
            if (last) run.end_input();
        };
        plain_run_ ? give(*plain_run_) : give(debuggee_->debugger.timeline);
        input_ended_ = last;
        starved_ = false;
    }

    void ask_for_input() {
        starved_ = true;
        if (!std::exchange(told_how_to_type_, true)) {
            say("console", fmt::format("The program waits for input. Type a line here; the two characters {} end it.\n",
                                       end_of_typing));
        }
        const std::string prompt = plain_run_ ? plain_run_->prompt() : debuggee_->debugger.timeline.prompt();
        if (!prompt.empty()) say("console", prompt + '\n');
    }

    // Running.

    bool can_advance() const { return phase_ == Phase::running && !starved_; }

    void start_if_ready() {
        if (!launched() || !configured_ || phase_ != Phase::configuring) return;
        phase_ = Phase::running;
        if (plain_run_) return;
        if (stop_on_entry_) return stop("entry");
        const auto hits = debuggee_->debugger.traps.at_start(debuggee_->machine());
        hits.empty() ? resume(Motion::forward, false) : stop_at_traps(hits);
    }

    void resume(Motion motion, bool by_line) {
        if (phase_ == Phase::configuring) misuse("the program starts after `launch` and `configurationDone`");
        if (phase_ == Phase::over) misuse("the program has ended");
        require_debuggee();
        motion_ = motion == Motion::finish && debuggee_->machine().depth() == 0 ? Motion::forward : motion;
        leaving_line_ = by_line && motion != Motion::finish ? debuggee_->line() : std::nullopt;
        debuggee_->debugger.begin(motion_);
        inspector_->forget();
        failure_ = {};
        starved_ = false;
        phase_ = Phase::running;
    }

    void run_slice() {
        const Stop result =
            plain_run_ ? plain_run_->advance(slice_seconds) : debuggee_->debugger.advance(slice_seconds);
        forward_output(whole_characters(output_));
        switch (result.reason) {
            case Stop::Reason::input: return ask_for_input();
            case Stop::Reason::arrived: return arrive();
            case Stop::Reason::trapped: return stop_at_traps(result.hits);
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

    void stop_at_traps(const std::vector<debugger::Hit>& hits) {
        Json details{{"hitBreakpointIds", Json::array()}};
        for (const debugger::Hit& trap : hits) {
            if (const auto id = breakpoints_.id_of(trap.number)) details["hitBreakpointIds"].push_back(*id);
            if (trap.is_watch())
                details["text"] = fmt::format("{}: {} becomes {}", trap.watched, trap.before, trap.after);
        }
        stop(hits.front().is_watch() ? "data breakpoint" : "breakpoint", std::move(details));
    }

    // The program stays before the command at fault, to be looked at. Going on from there lets the fault end it.
    void fail(const Result& failure) {
        if (debuggee_ && failed_at_ == debuggee_->debugger.timeline.steps()) return exit(failure.status);
        const Diagnostic error = failure.error.value_or(Diagnostic{});
        say("stderr", error.format());
        if (plain_run_) return exit(failure.status);
        failure_ = failure;
        stop("exception", {{"text", error.message}});
        failed_at_ = debuggee_->debugger.timeline.steps();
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
        if (plain_run_) plain_run_->cancel();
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

    void announce(std::string_view event, Json body = {}) {
        events_.push_back({{"type", "event"}, {"event", event}});
        if (!body.is_null()) events_.back()["body"] = std::move(body);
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
    bool disconnected_ = false;
    std::optional<PlainRun> plain_run_;  // a launch makes either this or the next two
    std::unique_ptr<Debuggee> debuggee_;
    std::unique_ptr<Inspector> inspector_;
    Breakpoints breakpoints_;

    bool input_ended_ = false;
    bool starved_ = false;  // whether the next command waits for input
    bool told_how_to_type_ = false;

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
