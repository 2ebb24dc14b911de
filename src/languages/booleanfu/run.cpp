#include "languages/booleanfu/run.hpp"

#include <fmt/core.h>

#include "languages/booleanfu/prose.hpp"
#include "languages/booleanfu/syntax.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

std::string input_title(const Netlist& netlist, std::size_t input) {
    const NameId name = netlist.gates[netlist.inputs[input].wire].name;
    return name == no_name ? fmt::format("input {}", input + 1) : shortened(netlist.names[name]);
}

// Whether anything but white space is at hand without waiting.
bool skip_buffered_space(Available& available) {
    while (available.next != available.end && is_space(*available.next)) ++available.next;
    return available.next != available.end;
}

}  // namespace

bool read_bit(const Netlist& netlist, std::size_t input, const Source& source, Runtime& runtime) {
    while (!skip_buffered_space(runtime.input.available)) {
        runtime.remark(Remark::prompt, fmt::format("{} (0 or 1): ", input_title(netlist, input)));
        if (!runtime.input.refill()) break;
    }
    const int byte = runtime.input.peek();
    if (byte == '0' || byte == '1') return runtime.input.get() == '1';

    const Span span = netlist.inputs[input].span;
    std::string hint = prose_hint(source.text(), span, runtime.meter);
    if (hint.empty()) hint = fmt::format("the program reads {}", counted(netlist.inputs.size(), "bit"));
    fault(span,
          fmt::format("`i` needs a 0 or a 1 for {}; the input {}", input_title(netlist, input),
                      byte == Input::end_of_input ? "has ended" : "has " + describe_byte(byte)),
          hint);
}

void print_bit(bool bit, Output& output) {
    output.put(bit ? '1' : '0');
    output.put('\n');
}

void run_netlist(const Netlist& netlist, const Source& source, Runtime& runtime) {
    const auto read = [&](std::size_t input) { return read_bit(netlist, input, source, runtime); };
    const auto print = [&](const OutputPort& output, std::uint8_t value) {
        if (output.character) return runtime.output.put(value);
        print_bit(value != 0, runtime.output);
    };
    evaluate(netlist, read, print, runtime.meter);
}

}  // namespace bitloom::booleanfu
