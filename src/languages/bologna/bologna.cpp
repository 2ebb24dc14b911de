#include "languages/bologna/bologna.hpp"

#include <utility>

#include "languages/bologna/annotate.hpp"
#include "languages/bologna/claim.hpp"
#include "languages/bologna/compiler/guest.hpp"
#include "languages/bologna/lexer.hpp"
#include "languages/bologna/lint.hpp"
#include "languages/bologna/machine.hpp"
#include "source/text.hpp"

namespace bitloom::bologna {
namespace {

class BolognaProgram final : public ParsedProgram {
public:
    explicit BolognaProgram(Code code) : code_(std::move(code)) {}

    void run(Runtime& runtime, Engine engine) const override {
        const auto compiled = engine == Engine::step ? nullptr : guest(runtime, {});
        if (!compiled) return PlainMachine(code_, runtime).run();
        engines::run(*compiled, engines::tiering_for(engine), runtime.meter);
    }

    std::unique_ptr<Guest> guest(Runtime& runtime, const Tuner& tuner) const override {
        return code_.rules.overflow_faults ? nullptr : make_guest(code_, runtime, tuner);
    }

    std::unique_ptr<Machine> start(Runtime& runtime) const override {
        return std::make_unique<PlainMachine>(code_, runtime);
    }

    void lint(Warnings& warnings, Meter& meter) const override { bologna::lint(code_, warnings, meter); }

    Outline outline() const override { return outline_of(code_); }
    Annotations annotate(Meter& /*meter*/) const override { return annotations_of(code_); }
    std::string explain(Span command) const override { return explanation_of(code_, command); }

    void compact(const std::function<void(std::string_view)>& piece) const override {
        for (std::uint32_t i = 0; i < code_.size(); ++i) {
            std::string text(code_.source->text(code_.span(i)));
            std::erase_if(text, is_space);
            if (!can_repeat(text.front()) || !can_repeat(text.back())) {
                piece(text);
                continue;
            }
            // A command without an operand would take the `#` of a `#3.` for one.
            const bool before_hash = i + 1 < code_.size() && code_.commands[i + 1].op == Op::print_cell;
            for (std::size_t left = text.size(); left-- > 0;)
                piece(text.substr(0, 1) + (before_hash && left == 0 ? "1" : ""));
        }
    }

    std::string_view appendix() const override { return code_.appendix; }

    std::vector<std::uint32_t> stops() const override {
        std::vector<std::uint32_t> offsets;
        for (const Command& command : code_.commands) {
            if (command.op == Op::show_cells) offsets.push_back(command.offset);
        }
        return offsets;
    }

    const Code& code() const { return code_; }

private:
    Code code_;
};

// What the two dialects have in common.
template <Dialect dialect>
Language in_dialect(Language language) {
    language.shared_extension = ".bf";
    language.claim = [](const Source& source, Meter& meter) { return claim(source, dialect, meter); };
    language.options.push_back({"eof", "what `,` stores at the end", {"unchanged", "0", "-1"}});
    language.parse = [](const Source& source, const OptionValues& options, Warnings& warnings,
                        Meter& meter) -> std::unique_ptr<ParsedProgram> {
        return std::make_unique<BolognaProgram>(parse(source, rules_for(dialect, options), warnings, meter));
    };
    language.tokens = [](const Source& source) { return tokens(source, dialect); };
    return language;
}

}  // namespace

const Code* code_of(const ParsedProgram& program) {
    const auto* const ours = dynamic_cast<const BolognaProgram*>(&program);
    return ours == nullptr ? nullptr : &ours->code();
}

Language language() {
    return in_dialect<Dialect::bologna>({.name = "bologna",
                                         .title = "Bologna",
                                         .extensions = {".bologna"},
                                         .options = {{"unsigned", "cells are 0 to 255, not -128 to 127"},
                                                     {"read", "what `,` reads", {"number", "byte"}}},
                                         .commands = {{"12 # #3", "operands: a number, this cell, cell 3"},
                                                      {">x <x", "move right, left (by 1 without x)"},
                                                      {":x", "go to cell x"},
                                                      {"+x -x", "add, subtract (1 without x)"},
                                                      {"*x /x", "multiply, divide"},
                                                      {"_", "make the cell 0"},
                                                      {".x", "print the cell x times (once without x)"},
                                                      {"#3.", "print cell 3"},
                                                      {",", "read a number"},
                                                      {"[ ]", "repeat while the cell is not 0"},
                                                      {"{ }x", "repeat x times"},
                                                      {"?(x<y){ }", "if; also with >, = and !"},
                                                      {"~", "end the program"},
                                                      {"\" \"", "a comment"}}});
}

Language brainfuck() {
    return in_dialect<Dialect::brainfuck>(
        {.name = "brainfuck",
         .title = "brainfuck",
         .extensions = {".b", ".brainfuck"},
         .options = {{"cell-bits", "the width of a cell", {"8", "16", "32", "64"}},
                     {.name = "tape-size", .help = "only cells 0 to N - 1 exist (no ends)", .number = true},
                     {"tape-edge", "what leaving them does; N is then 30000 unless given", {"fault", "wrap"}},
                     {"overflow",
                      "what passing a cell's range does; fault runs on the slower plain machine",
                      {"wrap", "fault"}},
                     {"bang", "the text after a `!` is the input"},
                     {"hash", "`#` shows the cells, and stops a debugger"}},
         .commands = {{"> <", "move right, left"},
                      {"+ -", "add, subtract 1"},
                      {".", "print the cell as a byte"},
                      {",", "read a byte"},
                      {"[ ]", "repeat while the cell is not 0"}}});
}

}  // namespace bitloom::bologna
