#include "languages/boolx/boolx.hpp"

#include <utility>

#include "languages/boolx/annotate.hpp"
#include "languages/boolx/compiler/guest.hpp"
#include "languages/boolx/lint.hpp"
#include "languages/boolx/machine.hpp"

namespace bitloom::boolx {
namespace {

class BoolxProgram final : public ParsedProgram {
public:
    BoolxProgram(const Source& source, Code code) : source_(source), code_(std::move(code)) {}

    void run(Runtime& runtime, Engine engine) const override {
        if (engine == Engine::step) return PlainMachine(source_, code_, runtime).run();
        engines::run(*guest(runtime, {}), engines::tiering_for(engine), runtime.meter);
    }

    std::unique_ptr<Guest> guest(Runtime& runtime, const Tuner& tuner) const override {
        return make_guest(code_, runtime, tuner);
    }

    std::unique_ptr<Machine> start(Runtime& runtime) const override {
        return std::make_unique<PlainMachine>(source_, code_, runtime);
    }

    void lint(Warnings& warnings, Meter& meter) const override { boolx::lint(code_, warnings, meter); }

    Outline outline() const override { return outline_of(code_); }
    Annotations annotate(Meter& meter) const override { return annotations_of(code_, meter); }
    std::string explain(Span command) const override {
        return explanation_of(static_cast<Op>(source_.text()[command.offset]));
    }

    void compact(const std::function<void(std::string_view)>& piece) const override {
        for (std::uint32_t i = 0; i + 1 < code_.commands.size(); ++i) piece(source_.text(code_.span(i)));
    }

private:
    const Source& source_;
    Code code_;
};

std::unique_ptr<ParsedProgram> parse_program(const Source& source, const OptionValues& /*options*/, Warnings& warnings,
                                             Meter& meter) {
    return std::make_unique<BoolxProgram>(source, parse(source, warnings, meter));
}

}  // namespace

Language language() {
    return {.name = "boolx",
            .title = "BoolX",
            .extensions = {".bx"},
            .commands = {{"> < |", "next, previous, first cell"},
                         {"+ - =", "next, previous, first bit"},
                         {"_ ^", "make the bit 0, 1"},
                         {"*", "cut the value off at this bit"},
                         {"%", "make the cell null"},
                         {"[ ]", "read, print a byte"},
                         {"# &", "copy the cell to the queue, take it from the queue"},
                         {"? \"", "if the bit is 1, if it is null"},
                         {"! ;", "else, end of the condition"},
                         {":", "a label"},
                         {"/ \\ $", "label cursor to the next, previous, first label"},
                         {"' @", "jump to, call the selected label"},
                         {"~", "return"},
                         {"{ }", "a comment; comments nest"}},
            .parse = parse_program,
            .tokens = tokens};
}

}  // namespace bitloom::boolx
