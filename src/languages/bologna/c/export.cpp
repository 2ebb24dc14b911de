// The file is the settings, support.c, the commands and machine.c if the plain machine is needed, and the program's own
// functions. The two .c files are cut down to the features in use, since judges limit the size of a source.

#include "languages/bologna/c/export.hpp"

#include <algorithm>
#include <utility>

#include "languages/bologna/c/lower.hpp"
#include "languages/bologna/c/pointer.hpp"
#include "languages/bologna/optimiser/copy_loop.hpp"
#include "languages/bologna/optimiser/trails.hpp"
#include "runtime/ranges.hpp"
#include "source/text.hpp"
#include "source/view.hpp"

namespace bitloom::bologna::c {

// The build embeds these files.
std::string_view support_text();
std::string_view machine_text();

namespace {

constexpr std::string_view includes =
    R"(/* Made by `bitloom export --to c`. This is C99, and is best compiled with -O2. */

#include <errno.h>
#if FAULTS
#include <stdarg.h>
#endif
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#if TIMED
#include <time.h>
#endif
#if READS
#if defined __unix__ || defined __APPLE__
#include <unistd.h>
#endif
#endif

)";

constexpr std::string_view command_type = R"(
enum { REPEATS, NUMBER, CURRENT_CELL, CELL };
struct command {
    char op, kind;
    int_least32_t value, partner, line, column;
};
)";

// What any fault's hint adds about how the file was saved.
std::string file_hint(const Source& source) {
    return attempt(source, [] { fault(std::nullopt, ""); }).error->hint;
}

class FileWriter {
public:
    FileWriter(const Code& code, const Settings& settings, Meter& meter)
        : code_(code),
          rules_(code.rules),
          settings_(settings),
          limits_(settings.limits),
          meter_(meter),
          input_(settings.input) {
        if (!code.appendix.empty()) input_ = code.appendix.substr(1);
    }

    std::string write() {
        const Lowered lowered = compiles() ? compile() : Lowered{"", Pointer::longest_lag, true, false, false};
        const Features used = features(lowered);
        std::string text = specialised(includes, used) + definitions(used, lowered.margin) + "\n";
        text += specialised(support_text(), used);
        if (lowered.interprets) text += command_table() + specialised(machine_text(), used);
        return text + lowered.functions +
               fmt::format(
                   "\nint main(void) {{\n#ifdef _WIN32\n  pass_bytes_unchanged();\n#endif\n"
                   "  grow(0, {});\n  {};\n  finish();\n  return 0;\n}}\n",
                   first_cells(rules_, tuning_), compiles() ? "run(low)" : "interpret(low, 0, -1)");
    }

private:
    // As in a run, only the plain machine sees overflows and counts steps.
    bool compiles() const { return !rules_.overflow_faults && !limits_.max_steps; }

    Lowered compile() const {
        // Most programs that read at all can make something of two short numbers.
        Plan plan(code_, input_.value_or("57\n38\n"), tuning_, meter_);
        return lower(code_, plan, limits_.timeout.has_value());
    }

    bool has(Op op) const {
        return ranges::any_of(code_.commands, [&](const Command& command) { return command.op == op; });
    }

    Features features(const Lowered& lowered) const {
        const bool bologna = rules_.dialect == Dialect::bologna;
        return {{"BOLOGNA", bologna},
                {"SIGNED", rules_.signed_cells},
                {"EDGES", rules_.edge != Edge::none},
                {"STOPS", rules_.edge == Edge::stop},
                {"WRAPS", rules_.edge == Edge::wrap},
                {"FALLS_OFF", rules_.edge == Edge::fault},
                {"OVERFLOWS", rules_.overflow_faults},
                {"FAULTS", bologna || rules_.edge == Edge::fault || rules_.overflow_faults},
                {"HASH", has(Op::show_cells)},
                {"SEARCHES", lowered.searches},
                {"TRAILS", lowered.has_trails},
                {"LEAPS", compiles()},
                {"READS", has(Op::read)},
                {"NUMBERS", rules_.reads_numbers},
                {"STORES_AT_END", rules_.at_end_of_input.has_value()},
                {"GIVEN_INPUT", input_.has_value()},
                {"CRLF", settings_.crlf && !input_},
                {"TIMED", limits_.timeout.has_value()},
                {"CAPPED", limits_.max_output.has_value()},
                {"COUNTED", limits_.max_steps.has_value()}};
    }

    std::string definitions(const Features& used, std::int64_t margin) const {
        std::string text = fmt::format("typedef uint{}_t cell;\n", 8 * rules_.cell_bytes);
        const auto define = [&](std::string_view name, const auto& value, std::string_view suffix = "") {
            text += fmt::format("#define {} {}{}\n", name, value, suffix);
        };
        const auto limit = [&](std::string_view what, std::string_view flag, const auto& amount) {
            return literal(fmt::format("{} limit reached (--{} {})", what, flag, amount));
        };
        const std::uint64_t memory = std::min<std::uint64_t>(limits_.max_memory, INT64_MAX / 4) + Meter::free_bytes;
        define("MARGIN", margin);
        define("MOST_CELLS", memory / rules_.cell_bytes, "LL");
        define("MEMORY_LIMIT", limit("memory", "max-memory", size_text(limits_.max_memory)));
        if (used.at("SEARCHES")) define("SEARCH_CELLS", tuning_.search_cells);
        if (used.at("TRAILS")) define("TRAIL_COUNT", most_trails);
        if (used.at("EDGES")) define("TAPE_SIZE", rules_.tape_size, "LL");
        if (used.at("OVERFLOWS")) define("LARGEST", rules_.cell_mask(), "ULL");
        if (rules_.at_end_of_input) define("AT_END", fmt::format("((cell){})", *rules_.at_end_of_input));
        if (limits_.timeout) {
            define("SECONDS", fmt::format("{:e}", *limits_.timeout));
            define("TIME_LIMIT", limit("time", "timeout", *limits_.timeout));
        }
        if (limits_.max_output) {
            define("MOST_OUTPUT", *limits_.max_output, "ULL");
            define("OUTPUT_LIMIT", limit("output", "max-output", size_text(*limits_.max_output)));
        }
        if (limits_.max_steps) {
            define("MOST_STEPS", *limits_.max_steps, "ULL");
            define("STEP_LIMIT", limit("step", "max-steps", *limits_.max_steps));
        }
        text += fmt::format("\nstatic const char file_name[] = {};\n", literal(printable(code_.source->name())));
        if (used.at("FAULTS"))
            text += fmt::format("static const char file_hint[] = {};\n", literal(file_hint(*code_.source)));
        if (used.at("READS") && input_) {
            // Numbers, since C99 promises only 4,095 characters in a string. The last is there because it has no empty
            // arrays either.
            std::vector<std::string> bytes;
            for (const char byte : *input_ + '\0') bytes.push_back(std::to_string(static_cast<unsigned char>(byte)));
            text += fmt::format("static const unsigned char input[] = {};\n", initialiser(bytes));
        }
        return text;
    }

    // A bracket's row, but for its place. The operand of a `[` is what its cell is multiplied by to give its rounds, if
    // it is a copy loop.
    std::tuple<char, Operand, std::uint32_t> bracket(const Command& command) const {
        const Block& block = code_.block(command);
        const auto number = [](std::uint64_t value) {
            return Operand{static_cast<std::int32_t>(value), Operand::Kind::literal};
        };
        const auto single = [&](Operand operand) { return operand.constant() ? number(operand.value) : operand; };
        switch (command.op) {
            case Op::open_while:
                return {'[', number(as_copy_loop(code_, block).value_or(CopyLoop{}).direction), block.close};
            case Op::close_while: return {']', number(0), block.open};
            case Op::open_for: return {'{', single(block.left), block.close};
            case Op::close_for: return {'}', number(0), block.open};
            case Op::close_query: return {')', single(block.right), block.open};
            default: break;
        }
        const char relation = block.relation == '<' ? 'L' : block.relation;
        return {relation == '>' ? 'G' : relation, single(block.left), block.close};
    }

    std::string command_table() const {
        constexpr std::string_view symbols = "+-*/_><:.#,~#";  // in the order of Op
        constexpr std::size_t bytes_per_row = 128;
        const View view(*code_.source, false);
        std::vector<std::string> rows;
        std::vector<std::string> places;
        meter_.hold(bytes_per_row * code_.size());
        for (std::uint32_t i = 0; i < code_.size(); ++i) {
            meter_.spend(256);
            const Command& command = code_.commands[i];
            auto [symbol, operand, partner] =
                is_bracket(command.op)
                    ? bracket(command)
                    : std::tuple(symbols[static_cast<std::size_t>(command.op)], command.operand(), 0U);
            if (command.op == Op::show_cells) {
                const Span span = code_.span(i);
                operand = {static_cast<std::int32_t>(places.size()), Operand::Kind::literal};
                places.push_back(literal(fmt::format("At {}\n{}", view.place(span), view.source_line(span))));
            }
            const Position place = may_fault(command.op) ? code_.source->position(command.offset) : Position{0, 0};
            rows.push_back(fmt::format("{{'{}',{},{},{},{},{}}}", symbol, static_cast<int>(operand.kind), operand.value,
                                       partner, place.line, place.column));
        }
        rows.emplace_back("{0,1,0,0,0,0}");
        std::string text = fmt::format("{}static struct command commands[] = {};\n", command_type, initialiser(rows));
        if (!places.empty()) text += fmt::format("static const char *const places[] = {};\n", initialiser(places));
        return text;
    }

    bool may_fault(Op op) const {
        if (op == Op::add || op == Op::subtract) return rules_.overflow_faults;
        if (op == Op::left || op == Op::right) return rules_.edge == Edge::fault;
        return op == Op::divide || op == Op::seek || op == Op::read;
    }

    const Code& code_;
    const Rules& rules_;
    const Settings& settings_;
    const Tuning tuning_{settings_.tuner};
    const Limits& limits_;
    Meter& meter_;
    std::optional<std::string> input_;  // if it is not standard input
};

}  // namespace

std::string exported(const Code& code, const Settings& settings, Meter& meter) {
    return FileWriter(code, settings, meter).write();
}

}  // namespace bitloom::bologna::c
