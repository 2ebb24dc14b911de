#include "languages/boolshit/boolshit.hpp"

#include <utility>

#include "languages/boolshit/annotate.hpp"
#include "languages/boolshit/lint.hpp"
#include "languages/boolshit/machine.hpp"
#include "source/text.hpp"

namespace bitloom::boolshit {
namespace {

class Parsed final : public ParsedProgram {
public:
    Parsed(const Source& source, Code code, const OptionValues& options)
        : source_(source), code_(std::move(code)), explain_(options.contains("explain")) {
        if (const auto list = options.find("list"); list != options.end()) list_ = parse_number(list->second);
    }

    const Code& code() const { return code_; }

    void run(Runtime& runtime, Engine engine) const override {
        const Decision decision =
            list_ ? list_outcomes(code_, runtime, *list_, engine) : decide(code_, runtime, {.engine = engine});
        if (explain_) runtime.remark(Remark::explanation, decision.explanation);
        if (decision.error) throw Error(*decision.error);
    }

    std::unique_ptr<Machine> start(Runtime& runtime) const override {
        return std::make_unique<PlainMachine>(code_, runtime.meter);
    }

    void lint(Warnings& warnings, Meter& meter) const override { lint_code(code_, warnings, meter); }

    Outline outline() const override { return outline_of(code_); }
    Annotations annotate(Meter& /*meter*/) const override { return annotations_of(source_, code_); }
    std::string explain(Span command) const override {
        return explanation_of(static_cast<Op>(source_.text()[command.offset]));
    }

    void compact(const std::function<void(std::string_view)>& piece) const override {
        for (const Command& command : code_) {
            const char text = static_cast<char>(command.op);
            piece({&text, 1});
        }
    }

private:
    const Source& source_;
    Code code_;
    bool explain_;
    std::optional<std::uint64_t> list_;
};

std::unique_ptr<ParsedProgram> parse(const Source& source, const OptionValues& options, Warnings& /*warnings*/,
                                     Meter& meter) {
    return std::make_unique<Parsed>(source, parse_code(source, meter), options);
}

}  // namespace

Language language() {
    return {.name = "boolshit",
            .title = "Boolshit",
            .extensions = {".bsh"},
            .shared_extension = ".txt",
            .claim = claim,
            .options = {{.name = "explain", .help = "tell how the outcome was proved"},
                        {.name = "list", .help = "print the first N inputs with their outcomes", .number = true}},
            .default_timeout = 10.0,
            .commands = {{"<", "move left; a fault on cell 0"},
                         {">", "move right"},
                         {"~", "flip the cell"},
                         {"[", "if the cell is 0, skip past the matching ]"},
                         {"]", "if the cell is 1, go back to the matching ["}},
            .parse = parse,
            .tokens = tokens,
            .runs_in_steps = false};
}

Decision decide(const ParsedProgram& program, Runtime& runtime, std::size_t view_items) {
    const auto* const parsed = dynamic_cast<const Parsed*>(&program);
    if (parsed == nullptr) misuse("only a Boolshit program has a proof to show");
    return decide(parsed->code(), runtime, {.view_items = view_items});
}

}  // namespace bitloom::boolshit
