// Loops that run for too long for a plain machine.

#include <gmock/gmock.h>

#include <algorithm>

#include "generators/bologna/shapes.hpp"
#include "support/engines.hpp"

namespace bitloom::test {
namespace {

// The array starts too short for a trail to pay, and grows by a cell in each of 65,025 rounds.
TEST(Profiles, AreTakenAgainInALongRun) {
    const Trial trial{"-[>-[>>[>]+[<]<-]<-]>>>[>]#", {.language = "brainfuck", .options = {{"hash", ""}}}};
    for (const int reprofiling : {1, 0}) {
        Settings settings = at_price(100, 1);
        settings["reprofiling"] = reprofiling;
        std::string listing;
        const Outcome outcome = tiered_outcome(trial, engines::backend_for(Engine::fastest), settings, &listing);
        EXPECT_THAT(outcome.output, testing::HasSubstr("  65027  65028  65029  65030  65031  65032\n"
                                                       "      1      1      1      1      1      1     [0]     0 "));
        EXPECT_EQ(listing.find("jump along a trail") != std::string::npos, reprofiling == 1);
    }
}

struct Job {
    const char* name;
    std::string (Assembler::*write)();
    std::uint64_t (*result)(std::uint64_t x, std::uint64_t y);
};

// No plain machine counts this far, so the answers come from arithmetic. A loop that is not summed up runs out of time.
TEST(ClosedForms, TakeNoTimeInAnyStyle) {
    const std::vector<Job> jobs{
        {"divide", &Assembler::divide, [](auto x, auto y) { return x / y; }},
        {"divide by subtracting", &Assembler::divide_by_subtracting, [](auto x, auto y) { return x / y; }},
        {"subtract", &Assembler::subtract, [](auto x, auto y) { return x - y; }},
        {"minimum", &Assembler::minimum, [](auto, auto y) { return y; }},
        {"less", &Assembler::less, [](auto, auto) { return std::uint64_t{1}; }},
        {"halve", &Assembler::halve, [](auto x, auto) { return x / 2; }},
        {"multiply", &Assembler::multiply, [](auto x, auto y) { return x * y; }},
        {"triangle", &Assembler::triangle, [](auto x, auto) { return (x + 1) / 2 * x; }}};
    Dice dice(1);
    for (const Job& job : jobs) {
        for (int style = 0; style < 6; ++style) {
            Assembler assembler(dice, static_cast<Assembler::Style>(std::min(style, 4)));
            const std::string code = "-----" + assembler.at(Assembler::y, "+++++++") + (assembler.*job.write)() +
                                     assembler.at(Assembler::result, "#");
            const Trial trial{
                code,
                {.language = "brainfuck", .options = {{"cell-bits", "64"}, {"hash", ""}}, .limits = {.timeout = 5}}};
            for (const engines::Backend& backend : engines::all_backends()) {
                const Outcome outcome = tiered_outcome(trial, backend, at_price(2000, 100));
                EXPECT_THAT(outcome.output,
                            testing::HasSubstr("[" + std::to_string(job.result(UINT64_MAX - 4, 7)) + "]"))
                    << job.name << " in style " << style << " on " << backend.name << ": " << code;
            }
        }
    }
}

}  // namespace
}  // namespace bitloom::test
