// "Run Without Debugging": what `bitloom run` does, on a thread of its own so that the adapter can still answer.

#pragma once

#include <atomic>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "debugger/debugger.hpp"

namespace bitloom::editor::dap {

class PlainRun {
public:
    // `program` has loaded. Only advance() calls `write`, with its output, and `explain`, with what an option asks for.
    PlainRun(std::unique_ptr<Loaded> program, debugger::Write write, debugger::Write explain);
    PlainRun(const PlainRun&) = delete;
    PlainRun& operator=(const PlainRun&) = delete;
    ~PlainRun() { cancel(); }

    void cancel();

    // As the debugger's and its timeline's. The first advance() starts the run.
    debugger::Stop advance(double seconds);
    void add_input(std::string_view bytes);
    void end_input();
    std::string prompt() const;

private:
    // These are the run's side.
    void run();
    std::optional<std::size_t> read(std::span<char> buffer);
    void pass_on(std::string& slot, std::string_view text);
    void remark(Remark kind, std::string_view text);

    std::unique_ptr<Loaded> loaded_;
    debugger::Write write_;
    debugger::Write explain_;
    std::atomic<bool> cancelled_ = false;
    Meter* meter_ = nullptr;  // the run's, and only for its thread

    mutable std::mutex mutex_;  // for all below
    std::condition_variable changed_;
    std::string input_;
    std::size_t taken_ = 0;
    bool input_ended_ = false;
    bool starved_ = false;  // whether the program waits for input
    std::string prompt_;
    std::string output_;
    std::string explanation_;
    std::optional<Result> result_;

    std::jthread thread_;  // last, so that it is joined first
};

}  // namespace bitloom::editor::dap
