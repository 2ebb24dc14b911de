#include "languages/booleanfu/booleanfu.hpp"

#include <fmt/core.h>

#include "languages/booleanfu/annotate.hpp"
#include "languages/booleanfu/netlist.hpp"
#include "languages/booleanfu/plain_machine.hpp"
#include "languages/booleanfu/prose.hpp"
#include "languages/booleanfu/run.hpp"
#include "languages/booleanfu/syntax.hpp"

namespace bitloom::booleanfu {
namespace {

class BooleanfuProgram final : public ParsedProgram {
public:
    BooleanfuProgram(const Source& source, Warnings& warnings, Meter& meter)
        : source_(source), netlist_(resolve(source, warnings, meter)) {}

    const Netlist& netlist() const { return netlist_; }

    void run(Runtime& runtime, Engine engine) const override {
        // Each gate runs once, so compiling it could only cost time.
        if (engine != Engine::step) return run_netlist(netlist_, source_, runtime);
        for (const auto machine = start(runtime); machine->next();) machine->step();
    }

    std::unique_ptr<Machine> start(Runtime& runtime) const override {
        return start_machine(source_, netlist_, runtime);
    }

    void lint(Warnings& warnings, Meter& meter) const override { warn_of_prose(source_, warnings, meter); }

    Outline outline() const override { return outline_of(source_); }
    Annotations annotate(Meter& meter) const override { return annotations_of(source_, meter); }
    std::string explain(Span command) const override { return explanation_of(source_, command); }

    void compact(const std::function<void(std::string_view)>& piece) const override {
        for_each_lexeme(source_, [&](Symbol symbol, Span span) {
            const std::string_view text = source_.text(span);
            if (symbol == Symbol::name || symbol == Symbol::move) {
                piece(fmt::format("{}{}{}", text.front(), operand(text), text.back()));
            } else if (symbol != Symbol::comment) {
                piece(text);
            }
        });
    }

private:
    const Source& source_;
    Netlist netlist_;
};

std::unique_ptr<ParsedProgram> parse(const Source& source, const OptionValues& /*options*/, Warnings& warnings,
                                     Meter& meter) {
    return std::make_unique<BooleanfuProgram>(source, warnings, meter);
}

Token::Kind token_kind(Symbol symbol, std::string_view text) {
    switch (symbol) {
        case Symbol::comment: return Token::Kind::comment;
        case Symbol::read:
        case Symbol::print_bit:
        case Symbol::print_character: return Token::Kind::io;
        case Symbol::open: return Token::Kind::open;
        case Symbol::close: return Token::Kind::close;
        case Symbol::move: return Token::Kind::move;
        case Symbol::name:
            return operand(text) == "0" || operand(text) == "1" ? Token::Kind::operand : Token::Kind::name;
        default: return Token::Kind::change;
    }
}

std::vector<Token> tokens(const Source& source) {
    std::vector<Token> found;
    if (source.start() > 0) found.push_back({{0, source.start()}, Token::Kind::comment});
    for_each_lexeme(source, [&](Symbol symbol, Span span) {
        if (symbol != Symbol::malformed) found.push_back({span, token_kind(symbol, source.text(span))});
    });
    return found;
}

}  // namespace

Language language() {
    return {.name = "booleanfu",
            .title = "BooleanFu",
            .extensions = {".bfu"},
            .commands = {{"^", "push the AND of the top two bits"},
                         {"v", "push the OR of the top two bits"},
                         {"x", "push the XOR of the top two bits"},
                         {"¬", "push the NOT of the top bit"},
                         {"i", "read a 0 or a 1 and push it"},
                         {"o", "print the top bit and a newline"},
                         {"U", "print the top seven bits as a character"},
                         {"( )", "a scope: only its topmost value is kept"},
                         {"[name]", "push its value; a new name takes the next result"},
                         {"[0] [1]", "push a constant"},
                         {"{n}", "move the value n places down to the top"},
                         {"#", "a comment, to the end of the line"}},
            .parse = parse,
            .tokens = tokens};
}

const Netlist* netlist_of(const ParsedProgram& program) {
    const auto* const circuit = dynamic_cast<const BooleanfuProgram*>(&program);
    return circuit == nullptr ? nullptr : &circuit->netlist();
}

}  // namespace bitloom::booleanfu
