// The tape over time: a row of cells every so many steps. A first run looks well past the picture's end, to learn when
// each cell changes for the last time; replays then fill the rows.

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "debugger/timeline.hpp"
#include "page.hpp"
#include "settled.hpp"

namespace bitloom::web {
namespace {

constexpr std::uint64_t picture_rows = 500;
constexpr std::int64_t picture_columns = 240;
constexpr std::uint64_t steps_looked_ahead = 1'000'000;

struct Survey {
    struct Changes {
        std::uint64_t first;
        std::uint64_t last;
    };

    std::map<std::int64_t, Changes> changes{};  // of each cell that has any, the steps after which it was new
    std::uint64_t steps = 0;
    std::string_view stop = "more";  // or why the run went no further: "end", "fault" or "input"
};

TapeView tape_of(const debugger::Timeline& timeline) { return timeline.machine().view_tape().value(); }

// By offset, whether the command there can change a cell. It is always the current one.
std::vector<bool> writing_commands(const Loaded& loaded) {
    std::vector<bool> writes(loaded.source.size());
    for (const auto& [span, kind] : loaded.language.tokens(loaded.source)) {
        std::fill_n(writes.begin() + span.offset, span.length, kind == Token::Kind::change || kind == Token::Kind::io);
    }
    return writes;
}

Survey take_survey(const Loaded& loaded, debugger::Timeline& timeline, std::uint64_t horizon) {
    const std::vector<bool> writes = writing_commands(loaded);
    Survey survey;
    try {
        while (timeline.machine().next() && timeline.steps() < horizon) {
            if (!writes[timeline.machine().next()->offset]) {
                timeline.step();
                continue;
            }
            const TapeView tape = tape_of(timeline);
            const std::string before = tape.cell(tape.pointer).value;
            timeline.step();
            if (tape_of(timeline).cell(tape.pointer).value == before) continue;
            const std::uint64_t now = timeline.steps();
            survey.changes.try_emplace(tape.pointer, Survey::Changes{now, now}).first->second.last = now;
        }
        if (!timeline.machine().next()) survey.stop = "end";
    } catch (const debugger::InputWanted&) {
        survey.stop = "input";
    } catch (const Error& error) {
        if (error.status == Status::fault) survey.stop = "fault";
    }
    survey.steps = timeline.steps();
    return survey;
}

// The steps that get a row. The last of a run always does.
std::vector<std::uint64_t> moments_of(const Survey& survey, std::uint64_t from, std::uint64_t stride) {
    std::vector<std::uint64_t> moments{std::min(from, survey.steps)};
    while (moments.size() <= picture_rows && moments.back() < survey.steps) {
        moments.push_back(std::min(moments.back() + stride, survey.steps));
    }
    return moments;
}

void visit_moments(debugger::Timeline& timeline, const std::vector<std::uint64_t>& moments, const auto& visit) {
    timeline.rewind(moments.front());
    for (const std::uint64_t moment : moments) {
        while (timeline.steps() < moment) timeline.step();
        visit(tape_of(timeline));
    }
}

// The first and the last: all that have been in use, or if those are too many, from the leftmost that the pointer is
// on.
std::pair<std::int64_t, std::int64_t> columns_of(const Survey& survey, const std::vector<std::int64_t>& pointers,
                                                 std::uint64_t until) {
    const auto [leftmost, rightmost] = std::minmax_element(pointers.begin(), pointers.end());
    std::int64_t first = std::min<std::int64_t>(*leftmost, 0);
    std::int64_t last = *rightmost;
    for (const auto& [cell, changes] : survey.changes) {
        if (changes.first > until) continue;
        first = std::min(first, cell);
        last = std::max(last, cell);
    }
    if (last - first >= picture_columns) first = std::min(*leftmost, last - picture_columns + 1);
    return {first, std::min(last, first + picture_columns - 1)};
}

}  // namespace

Message tape_history(Message request) {
    const Json asked = request.json;
    const auto loaded = load_runnable(std::move(request));
    debugger::Timeline timeline(*loaded, limits_of(asked), [](std::string_view /*bytes*/) {});
    timeline.add_input(asked.at("input").at("text").get<std::string>());
    if (asked.at("input").at("ended")) timeline.end_input();

    // Unless a stride is asked for, a run that stops is shown whole.
    const std::uint64_t from = asked.at("from");
    std::uint64_t stride = asked.at("stride");
    const Survey survey = take_survey(*loaded, timeline, from + stride * picture_rows + steps_looked_ahead);
    if (stride == 0) stride = survey.stop == "more" ? 2 : std::max<std::uint64_t>(survey.steps, 1) / picture_rows + 1;
    const std::vector<std::uint64_t> moments = moments_of(survey, from, stride);

    std::vector<std::int64_t> pointers;
    visit_moments(timeline, moments, [&](const TapeView& tape) { pointers.push_back(tape.pointer); });
    const std::pair columns = columns_of(survey, pointers, moments.back());
    std::string values;
    visit_moments(timeline, moments, [&](const TapeView& tape) {
        for (std::int64_t cell = columns.first; cell <= columns.second; ++cell) values += tape.cell(cell).value + ' ';
    });

    const bool over = survey.stop == "end" || survey.stop == "fault";
    const std::uint64_t proved = over ? 0 : cells_settled_after(*loaded, survey.steps);
    Json settled = Json::array();
    for (std::int64_t cell = columns.first; cell <= columns.second; ++cell) {
        const auto found = survey.changes.find(cell);
        const std::uint64_t since = found == survey.changes.end() ? 0 : found->second.last;
        settled.push_back(over || (cell >= 0 && static_cast<std::uint64_t>(cell) < proved) ? Json(since) : Json());
    }
    return {{{"stride", stride},
             {"pageSteps", stride * picture_rows},
             {"moments", moments},
             {"pointers", pointers},
             {"firstCell", columns.first},
             {"settled", std::move(settled)},
             {"stop", moments.back() == survey.steps ? survey.stop : "more"}},
            std::move(values)};
}

}  // namespace bitloom::web
