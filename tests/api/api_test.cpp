// The public header, used as a host would use it.

#include <gmock/gmock.h>

#include <bitloom/bitloom.hpp>
#include <csignal>
#include <stdexcept>
#include <thread>

#include "support/support.hpp"

namespace bitloom {
namespace {

using testing::HasSubstr;

constexpr std::array<Engine, 3> engines{Engine::step, Engine::portable, Engine::fastest};

struct Job {
    const char* language;
    const char* source;
    const char* input;
    const char* output;
};

constexpr std::array<Job, 5> jobs{{{"boolx", ":[\"~;]'", "bits", "bits"},
                                   {"bologna", ",{>+2<}#>+59.", "3", "A"},
                                   {"brainfuck", ">,[>,]<[.<]", "abc", "cba"},
                                   {"booleanfu", "iixo", "10", "1\n"},
                                   {"boolshit", ">~[[<]>[>]~]", "", "\n"}}};

TEST(Api, CountsStepsAlikeOnEveryEngine) {
    const Program program = Program::load("+.+.+.", {.language = "BF"});
    for (const Engine engine : engines) {
        EXPECT_EQ(program.run({}, {.max_steps = 6}, engine).status, Status::ok);
        const Result stopped = program.run({}, {.max_steps = 5}, engine);
        EXPECT_EQ(stopped.status, Status::limit);
        EXPECT_EQ(stopped.output, "\1\2");
    }
}

TEST(Api, LoadsOnceAndRunsOnManyThreads) {
    std::vector<std::thread> threads;
    for (const Job& job : jobs) {
        const Program program = Program::load(job.source, {.language = job.language});
        for (const Engine engine : engines) {
            threads.emplace_back([=] {
                for (int i = 0; i < 5; ++i) {
                    EXPECT_EQ(program.run(job.input, {}, engine).output, job.output);
                    EXPECT_EQ(Program::load(job.source, {.language = job.language}).status(), Status::ok);
                }
            });
        }
    }
    for (std::thread& thread : threads) thread.join();
}

TEST(Api, CancelsFromAnotherThreadAndKeepsTheOutput) {
    for (const Job& job : {Job{"boolx", "^]:'", "", "\1"}, Job{"brainfuck", "+.[]", "", "\1"}}) {
        for (const Engine engine : engines) {
            std::atomic<bool> cancel = false;
            std::atomic<bool> printed = false;
            std::thread canceller([&] {
                printed.wait(false);
                cancel = true;
            });
            std::string output;
            const auto write = [&](std::string_view bytes) {
                output += bytes;
                printed = true;
                printed.notify_one();
            };
            const Result result = Program::load(job.source, {.language = job.language})
                                      .stream({.write = write}, {.cancel = &cancel}, engine);
            canceller.join();
            EXPECT_EQ(result.status, Status::cancelled);
            EXPECT_EQ(output, job.output);
        }
    }
}

std::atomic<bool> signalled = false;

TEST(Api, LeavesSignalsToTheHost) {
    const Program program = Program::load("+.[>+<]", {.language = "brainfuck"});
    for (const int signal : {SIGSEGV, SIGALRM, SIGINT}) {
        signalled = false;
        const auto previous = std::signal(signal, [](int) { signalled = true; });
        const Result result = program.stream({.write = [=](std::string_view) { std::raise(signal); }},
                                             {.timeout = 30, .cancel = &signalled});
        EXPECT_EQ(result.status, Status::cancelled);
        std::signal(signal, previous);
    }
}

TEST(Api, ReportsWhatLoadingFound) {
    const Program program = Program::load("“a”\n +.]", {.name = "p.bologna"});
    EXPECT_EQ(program.status(), Status::fault);
    EXPECT_EQ(program.language(), "bologna");
    ASSERT_EQ(program.diagnostics().size(), 3);
    EXPECT_EQ(program.diagnostics()[0].severity, Severity::warning);
    EXPECT_EQ(program.diagnostics()[2].format(),
              "p.bologna:2:4: error: this `]` has no `[` before it\n   +.]\n     ^\n");
    EXPECT_EQ(test::outcome_of(program.run()).place, "2:4");
}

TEST(Api, RefusesUnknownLanguagesAndOptions) {
    EXPECT_EQ(Program::load("+", {.language = "cobol"}).status(), Status::usage);
    EXPECT_EQ(Program::load("+", {.name = "p.b", .options = {{"cell-bits", "7"}}}).status(), Status::usage);
    EXPECT_EQ(Program::load("+", {.name = "p.b", .options = {{"unsigned", ""}}}).status(), Status::usage);
}

TEST(Api, TurnsAStreamsExceptionIntoAResult) {
    const Program program = Program::load("+[.]", {.language = "brainfuck"});
    for (const Engine engine : engines) {
        const Result result =
            program.stream({.write = [](std::string_view) { throw std::runtime_error("no space"); }}, {}, engine);
        EXPECT_EQ(result.status, Status::usage);
        EXPECT_EQ(result.error->message, "cannot write the output: no space");
    }
}

TEST(Api, TimesOutWhileWaitingForInput) {
    const Streams silent{.read = [](std::span<char>) { return std::nullopt; }};
    EXPECT_THAT(Program::load(",", {.name = "p.b"}).stream(silent, {.timeout = 0.01}).error->message,
                HasSubstr("--timeout"));
}

TEST(Api, CountsCollectedOutputAsMemory) {
    const Result result = Program::load("+[.]", {.name = "p.b"}).run("", {.max_memory = 1 << 20});
    EXPECT_THAT(result.error->message, HasSubstr("--max-memory"));
    EXPECT_LE(result.output.size(), 4 << 20);
}

TEST(Api, HoldsLimitsWhileLoading) {
    const std::string large(8 << 20, '[');
    const auto long_ago = std::chrono::steady_clock::now() - std::chrono::seconds(2);
    for (const Job& job : jobs) {
        EXPECT_EQ(Program::load(large, {.language = job.language, .limits = {.max_memory = 1 << 20}}).status(),
                  Status::limit);
        EXPECT_EQ(
            Program::load(large, {.language = job.language, .limits = {.timeout = 1, .since = long_ago}}).status(),
            Status::limit);
    }
}

}  // namespace
}  // namespace bitloom
