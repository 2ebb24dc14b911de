#include "editor/dap/plain_run.hpp"

#include <chrono>
#include <utility>

namespace bitloom::editor::dap {

PlainRun::PlainRun(std::unique_ptr<Loaded> program, debugger::Write write, debugger::Write explain)
    : loaded_(std::move(program)), write_(std::move(write)), explain_(std::move(explain)) {}

void PlainRun::cancel() {
    const std::lock_guard lock(mutex_);
    cancelled_ = true;
    changed_.notify_all();
}

debugger::Stop PlainRun::advance(double seconds) {
    using Reason = debugger::Stop::Reason;
    if (!thread_.joinable()) thread_ = std::jthread([this] { run(); });
    std::unique_lock lock(mutex_);
    changed_.wait_for(lock, std::chrono::duration<double>(seconds),
                      [this] { return result_ || starved_ || !output_.empty() || !explanation_.empty(); });
    write_(std::exchange(output_, {}));
    if (!explanation_.empty()) explain_(std::exchange(explanation_, {}));
    changed_.notify_all();
    if (!result_) return {starved_ ? Reason::input : Reason::busy};
    return {.reason = result_->error ? Reason::failed : Reason::ended, .failure = *result_};
}

void PlainRun::add_input(std::string_view bytes) {
    const std::lock_guard lock(mutex_);
    input_.erase(0, std::exchange(taken_, 0)) += bytes;
    starved_ = starved_ && bytes.empty();
    changed_.notify_all();
}

void PlainRun::end_input() {
    const std::lock_guard lock(mutex_);
    input_ended_ = true;
    starved_ = false;
    changed_.notify_all();
}

std::string PlainRun::prompt() const {
    const std::lock_guard lock(mutex_);
    return prompt_;
}

void PlainRun::run() {
    const Streams streams{.read = [this](std::span<char> buffer) { return read(buffer); },
                          .write = [this](std::string_view bytes) { pass_on(output_, bytes); },
                          .remark = [this](Remark kind, std::string_view text) { remark(kind, text); }};
    Result result = perform(*loaded_, streams, {.timeout = loaded_->language.default_timeout, .cancel = &cancelled_},
                            [this](Runtime& runtime) {
                                meter_ = &runtime.meter;
                                run_loaded(*loaded_, runtime, Engine::fastest);
                            });
    const std::lock_guard lock(mutex_);
    result_ = std::move(result);
    changed_.notify_all();
}

std::optional<std::size_t> PlainRun::read(std::span<char> buffer) {
    std::unique_lock lock(mutex_);
    starved_ = taken_ == input_.size() && !input_ended_;
    changed_.notify_all();
    const auto asked = std::chrono::steady_clock::now();
    changed_.wait(lock, [this] { return !starved_ || cancelled_; });
    meter_->excuse(std::chrono::steady_clock::now() - asked);  // nobody should have to type against the clock
    if (cancelled_) return std::nullopt;
    const std::size_t count = input_.copy(buffer.data(), buffer.size(), taken_);
    taken_ += count;
    return count;
}

// A program that prints faster than the editor reads waits for it, as on a pipe. So only one piece is ever under way.
void PlainRun::pass_on(std::string& slot, std::string_view text) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return (output_.empty() && explanation_.empty()) || cancelled_; });
    slot = text;
    changed_.notify_all();
}

void PlainRun::remark(Remark kind, std::string_view text) {
    if (kind == Remark::explanation) pass_on(explanation_, text);
    const std::lock_guard lock(mutex_);
    if (kind == Remark::prompt) prompt_ = text;
}

}  // namespace bitloom::editor::dap
