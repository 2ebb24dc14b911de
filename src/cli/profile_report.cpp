#include "cli/profile_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>
#include <utility>

#include "source/text.hpp"
#include "source/view.hpp"

namespace bitloom::cli {
namespace {

using tools::Heat;
using tools::Profile;

struct Shade {
    std::string_view mark;
    std::string_view style;
};

// By Heat::level. Each style sets both colours, to be legible on any terminal.
constexpr std::array<Shade, Heat::levels + 1> shades{{{"·", "2"},
                                                      {"░", "38;5;16;48;5;153"},
                                                      {"▒", "38;5;16;48;5;229"},
                                                      {"▓", "38;5;16;48;5;215"},
                                                      {"█", "38;5;231;48;5;160"}}};

// A line of the source, or a part of a long one.
struct Row {
    Span span;
    std::size_t line;
    std::uint64_t steps = 0;  // of the commands that start in it
};

// The heat that lies at least partly in a span.
std::span<const Heat> heat_in(const Profile& profile, Span span) {
    const auto first = std::partition_point(profile.heat.begin(), profile.heat.end(),
                                            [&](const Heat& heat) { return heat.span.end() <= span.offset; });
    return {first,
            std::find_if(first, profile.heat.end(), [&](const Heat& heat) { return heat.span.offset >= span.end(); })};
}

// A row ends with its line, or once it has `width` characters.
std::vector<Row> rows_of(const Source& source, const Profile& profile, std::size_t width) {
    const std::string_view text = source.text();
    std::vector<Row> rows;
    for (std::size_t at = 0, line = 1; at < text.size();) {
        std::size_t end = at;
        for (std::size_t characters = 0; end < text.size() && text[end] != '\n'; ++end) {
            if (starts_character(text[end]) && ++characters > width) break;
        }
        Row& row = rows.emplace_back(Row{{static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(end - at)}, line});
        for (const Heat& heat : heat_in(profile, row.span)) row.steps += heat.steps_in(row.span);
        const bool ends_line = end < text.size() && text[end] == '\n';
        at = end + (ends_line ? 1 : 0);
        line += ends_line ? 1 : 0;
    }
    return rows;
}

std::string share(std::uint64_t part, std::uint64_t whole) {
    return fmt::format("{:5.1f}%", 100 * static_cast<double>(part) / static_cast<double>(whole));
}

class TextReport {
public:
    TextReport(const Source& source, const Profile& profile, bool colour)
        : source_(source), profile_(profile), view_(source, colour), colour_(colour) {}

    std::string summary() const {
        const std::string characters = profile_.characters == profile_.commands
                                           ? ""
                                           : fmt::format(" ({})", counted(profile_.characters, "character"));
        return fmt::format("{}\n  commands  {}{}\n  steps     {}{}\n  cells     {}\n",
                           view_.painted("1", "Profile of " + printable(source_.name())),
                           with_commas(profile_.commands), characters, with_commas(profile_.steps),
                           profile_.finished ? "" : ", without reaching the end", with_commas(profile_.cells));
    }

    std::string hotspots() const {
        if (profile_.hotspots.empty()) return "";
        const std::size_t width = std::max<std::size_t>(steps_width_, 9);
        std::string text = view_.painted("1", fmt::format("\n  {:>{}}   share  with inner  {:>{}}  where", "own steps",
                                                          width, "entries", width)) +
                           "\n";
        for (const auto& [section, steps, own_steps, entries] : profile_.hotspots) {
            text += fitted(fmt::format("  {:>{}}  {}      {}  {:>{}}  {} at {}", with_commas(own_steps), width,
                                       share(own_steps, profile_.steps), share(steps, profile_.steps),
                                       with_commas(entries), width, section.name, view_.place(section.span))) +
                    "\n";
        }
        return text;
    }

    std::string listing(std::size_t most_rows) const {
        std::vector<Row> rows = rows_of(source_, profile_, 80 - margin("", "").size());
        const std::size_t all = rows.size();
        if (all > most_rows) keep_hottest(rows, most_rows);
        std::string text = "\n" + view_.painted("1", margin("steps", "line") + legend()) + "\n";
        const Row* previous = nullptr;
        for (const Row& row : rows) {
            const std::uint32_t expected = previous == nullptr ? 0 : previous->span.end() + 1;
            if (row.span.offset > expected) text += margin("", "") + "…\n";
            const bool continues = previous != nullptr && previous->span.end() == row.span.offset;
            text += shaded(
                row, margin(row.steps == 0 ? "" : with_commas(row.steps), continues ? "" : std::to_string(row.line)));
            previous = &row;
        }
        if (all > most_rows)
            text += fmt::format("These are the hottest of {}; -o OUT writes all.\n", counted(all, "row"));
        return text;
    }

private:
    static void keep_hottest(std::vector<Row>& rows, std::size_t most) {
        std::erase_if(rows, [](const Row& row) { return row.steps == 0; });
        std::stable_sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a.steps > b.steps; });
        rows.resize(std::min(rows.size(), most));
        std::sort(rows.begin(), rows.end(), [](const Row& a, const Row& b) { return a.span.offset < b.span.offset; });
    }

    std::string margin(std::string_view steps, std::string_view line) const {
        return fmt::format("  {:>{}} {:>{}} | ", steps, steps_width_, line, line_width_);
    }

    std::string legend() const {
        std::string text = colour_ ? view_.painted(shades[0].style, "never run") + ", cool " : "· never run, cool ";
        for (const Shade& shade : std::span(shades).subspan(1)) {
            text += colour_ ? view_.painted(shade.style, "  ") : std::string(shade.mark);
        }
        return text + " hot";
    }

    // Without colour, the shades take a line of their own beneath the text.
    std::string shaded(const Row& row, const std::string& left) const {
        std::string text;
        std::string marks;
        std::uint32_t at = row.span.offset;
        const auto add = [&](std::uint32_t end, const Shade& shade) {
            const std::string piece = printable(source_.text({at, end - at}));
            text += view_.painted(shade.style, piece);
            for (std::size_t left = colour_ ? 0 : display_width(piece); left > 0; --left) marks += shade.mark;
            at = end;
        };
        for (const Heat& heat : heat_in(profile_, row.span)) {
            add(std::max(heat.span.offset, at), {" ", ""});
            add(std::min(heat.span.end(), row.span.end()), shades.at(static_cast<std::size_t>(heat.level)));
        }
        text = view_.painted("2", left) + text + printable(source_.text({at, row.span.end() - at})) + "\n";
        return marks.empty() ? text : text + margin("", "") + marks + "\n";
    }

    const Source& source_;
    const Profile& profile_;
    View view_;
    bool colour_;
    std::size_t steps_width_ = std::max<std::size_t>(with_commas(profile_.steps).size(), 5);
    std::size_t line_width_ = std::max<std::size_t>(std::to_string(source_.position(source_.size()).line).size(), 4);
};

}  // namespace

std::string profile_as_text(const Source& source, const Profile& profile, bool colour, std::size_t most_rows) {
    const TextReport report(source, profile, colour);
    return report.summary() + report.hotspots() + report.listing(most_rows);
}

std::string profile_as_json(const Source& source, const Profile& profile) {
    using Json = nlohmann::ordered_json;
    Json hotspots = Json::array();
    for (const auto& [section, steps, own_steps, entries] : profile.hotspots) {
        const Position start = source.position(section.span.offset);
        const Position end = source.position(section.span.end());
        hotspots.push_back({{"name", section.name},
                            {"line", start.line},
                            {"column", start.column},
                            {"end_line", end.line},
                            {"end_column", end.column},
                            {"steps", steps},
                            {"own_steps", own_steps},
                            {"entries", entries}});
    }
    Json lines = Json::array();
    for (const Row& row : rows_of(source, profile, SIZE_MAX)) lines.push_back(row.steps);
    const Json report{
        {"file", source.name()},           {"commands", profile.commands},  {"characters", profile.characters},
        {"steps", profile.steps},          {"cells", profile.cells},        {"finished", profile.finished},
        {"hotspots", std::move(hotspots)}, {"line_steps", std::move(lines)}};
    // A file's name need not be UTF-8.
    return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace bitloom::cli
