#include "languages/boolshit/decide.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "languages/boolshit/explain.hpp"
#include "languages/boolshit/view.hpp"
#include "source/text.hpp"

namespace bitloom::boolshit {
namespace {

// Shows how a long search is going, for as long as it lives.
class ProgressLine {
public:
    ProgressLine(Runtime& runtime, const Search& search) : runtime_(runtime), search_(search) {
        runtime.meter.on_tick([this] { tick(); });
    }
    ProgressLine(const ProgressLine&) = delete;
    ProgressLine& operator=(const ProgressLine&) = delete;
    ~ProgressLine() {
        runtime_.meter.on_tick([&output = runtime_.output] { output.flush(); });
    }

    void clear() {
        if (std::exchange(shown_, false)) runtime_.remark(Remark::progress, "");
    }
    // Keeps the line off the screen while `print` adds to the output.
    void make_way(const std::function<void()>& print) {
        clear();
        const double due = std::exchange(due_, std::numeric_limits<double>::infinity());
        print();
        runtime_.output.flush();
        due_ = due;
    }

private:
    void tick() {
        constexpr double seconds_per_update = 0.2;
        const double now = runtime_.meter.seconds_elapsed();
        if (now < due_) return;
        due_ = now + seconds_per_update;
        shown_ = true;
        const Runner& runner = search_.runner();
        runtime_.remark(Remark::progress,
                        fmt::format("looking for a proof: {:.1f} s, {}, {}", now, counted(runner.steps(), "step"),
                                    counted(runner.tape().size(), "cell")));
    }

    Runtime& runtime_;
    const Search& search_;
    double due_ = runtime_.meter.seconds_elapsed() + 0.5;
    bool shown_ = false;
};

// Does the work, and returns the message of the limit on time or memory that cuts it short, if one does.
std::optional<std::string> within_limits(const std::function<void()>& work) {
    try {
        work();
        return std::nullopt;
    } catch (const TimeLimit& limit) {
        return limit.problem.message;
    } catch (const MemoryLimit& limit) {
        return limit.problem.message;
    }
}

// The same for a search, whose progress is shown meanwhile.
std::optional<std::string> search_within_limits(Runtime& runtime, const Search& search,
                                                const std::function<void(ProgressLine&)>& work) {
    ProgressLine progress(runtime, search);
    return within_limits([&] {
        try {
            work(progress);
        } catch (const Error&) {
            progress.clear();
            throw;
        }
        progress.clear();
    });
}

void print_string(const Fate& fate, Stretch string, Output& output) {
    for (std::uint64_t index = 0; index < string.bits(); ++index) {
        output.put(fate[string.cell_of_bit(index)] ? '1' : '0');
    }
    output.put('\n');
}

// The final value of each cell that is known to have one, and the runner's latest for the others.
StateView view_of(const Search& search, std::uint64_t focus, std::size_t most) {
    if (most == 0) return {};
    constexpr std::uint64_t most_beyond_focus = 1 << 16;
    const Bits& tape = search.runner().tape();
    const Fate* const fate = search.best() ? &search.best()->fate : nullptr;
    std::uint64_t settled = fate != nullptr ? fate->settled.size() : 0;
    if (fate != nullptr && fate->sequel == Fate::Sequel::repeats) settled = UINT64_MAX;
    return view({.cell = [&](std::uint64_t cell) { return cell < settled ? (*fate)[cell] : tape[cell]; },
                 .size = std::max(std::min(tape.size(), focus + most_beyond_focus), focus + most),
                 .focus = focus,
                 .settled = settled},
                most);
}

Decision faulted(const Code& code, const Search& search, std::size_t view_items) {
    const Finding& finding = *search.best();
    return {falling_off(code[*finding.fate.fault]), explain_finding(finding), view_of(search, 0, view_items)};
}

Decision undecided(const Search& search, const Bits& input, const std::string& limit, std::size_t view_items) {
    const Guess guess = guess_answer(search, input);
    return {Error(Status::limit, {std::nullopt, "undecided: " + limit, guess.words}),
            (search.best() ? explain_finding(*search.best()) : "") + "No proof was found that decides this input.\n",
            view_of(search, guess.string ? guess.string->start : 0, view_items)};
}

// The rows of --list that have been printed.
class Listing {
public:
    Listing(std::uint64_t count, Runtime& runtime) : count_(count), runtime_(runtime) {}

    std::uint64_t next() const { return next_; }

    // Adds the rows that the fate decides.
    void extend(const Fate& fate) {
        while (next_ < count_) {
            const std::optional<Stretch> string = settled_string(fate, start_, runtime_.meter);
            if (!string) break;
            begin_row(string->bits() == 0 ? "(empty)" : "", string->bits() + 1);
            print_string(fate, *string, runtime_.output);
            start_ = string->end;
        }
        if (fate.sequel != Fate::Sequel::unknown) fill("never answers\n");
    }
    void fill(std::string_view outcome) {
        while (next_ < count_) begin_row(outcome, 0);
    }

private:
    // Time runs out only while room is made. Half a row would read as a wrong answer, so that is done beforehand.
    void begin_row(std::string_view text, std::uint64_t bytes_to_follow) {
        Output& output = runtime_.output;
        const std::string row = fmt::format("{} -> {}", input_text(next_), text);
        if (static_cast<std::uint64_t>(output.available.end - output.available.next) < row.size() + bytes_to_follow) {
            output.make_room();
        }
        output.write(row);
        ++next_;
    }

    std::uint64_t count_;
    Runtime& runtime_;
    std::uint64_t next_ = 0;
    std::uint64_t start_ = 0;  // the cell at which the next string starts
};

}  // namespace

Decision decide(const Code& code, Runtime& runtime, const Manner& manner) {
    const Bits input = read_input(runtime);
    Search search(code, runtime.meter, manner.engine);
    const auto limit = search_within_limits(runtime, search, [&](ProgressLine& /*progress*/) {
        while (!search.deepen(input)) continue;
    });
    if (limit) return undecided(search, input, *limit, manner.view_items);
    const Fate& fate = search.best()->fate;
    if (fate.fault) return faulted(code, search, manner.view_items);

    const Reading reading = read_fate(fate, input, runtime.meter);
    Decision decision{.explanation = explain_finding(*search.best()) + explain_reading(fate, reading, input),
                      .view = view_of(search, reading.string.start, manner.view_items)};
    if (reading.kind == Reading::Kind::answer) {
        print_string(fate, reading.string, runtime.output);
    } else {
        decision.error.emplace(Status::never_answers,
                               Problem{std::nullopt, "the program never answers: " + reason_for_never(fate, reading)});
    }
    return decision;
}

Decision list_outcomes(const Code& code, Runtime& runtime, std::uint64_t count, Engine engine) {
    if (count == 0) return {};
    const Bits last = input_for(count - 1, runtime.meter);
    Search search(code, runtime.meter, engine);
    Listing listing(count, runtime);
    bool decided = false;
    const auto limit = search_within_limits(runtime, search, [&](ProgressLine& progress) {
        while (!decided) {
            decided = search.deepen(last);
            if (!search.best() || search.best()->fate.fault) continue;
            progress.make_way([&] { listing.extend(search.best()->fate); });
        }
    });
    if (limit && decided) return {Error(Status::limit, {std::nullopt, *limit})};
    if (limit) {
        const std::string cause = fmt::format("from input {} on, {}", input_text(listing.next()), *limit);
        Decision decision = undecided(search, input_for(listing.next(), runtime.meter), cause, 0);
        within_limits([&] { listing.fill("undecided\n"); });
        return decision;
    }
    if (search.best()->fate.fault) return faulted(code, search, 0);
    return {.explanation = explain_finding(*search.best())};
}

}  // namespace bitloom::boolshit
