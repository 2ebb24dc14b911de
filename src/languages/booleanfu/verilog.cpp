// Ports keep their names as far as Verilog allows. Inner wires are `_12` or `_12_carry`, a form that no port is given.

#include <fmt/core.h>

#include "languages/booleanfu/export.hpp"
#include "languages/booleanfu/ports.hpp"
#include "languages/booleanfu/syntax.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

// Those of SystemVerilog and of Icarus Verilog too, since tools read one language as the other.
constexpr std::string_view keywords =
    " accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind"
    " bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos"
    " config const constraint context continue cover covergroup coverpoint cross deassign default defparam design"
    " disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup"
    " endinterface endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask"
    " enum event eventually expect export extends extern final first_match for force foreach forever fork forkjoin"
    " function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import"
    " incdir include initial inout input inside instance int integer interconnect interface intersect join join_any"
    " join_none large let liblist library local localparam logic longint macromodule mailbox matches medium modport"
    " module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package"
    " packed parameter pmos posedge primitive priority process program property protected pull0 pull1 pulldown pullup"
    " pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg"
    " reject_on release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime"
    " s_until s_until_with scalared semaphore sequence shortint shortreal showcancelled signed small soft solve"
    " specify specparam static string strong strong0 strong1 struct super supply0 supply1 sync_accept_on"
    " sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1"
    " triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var vectored"
    " virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal xnor xor ";

// With `_` for each character that an identifier cannot hold, and well within the length that tools must accept.
std::string identifier_characters(std::string_view name) {
    constexpr std::size_t most_bytes = 200;
    std::string word;
    for (const char c : name.substr(0, most_bytes)) {
        const bool legal = is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
        if (starts_character(c)) word += legal ? c : '_';
    }
    return word;
}

std::string identifier(std::string_view name) {
    const std::string word = identifier_characters(name);
    const std::size_t first = word.find_first_not_of('_');
    if (first == std::string::npos || is_digit(word[first])) return "n" + word;
    return keywords.find(fmt::format(" {} ", word)) == std::string_view::npos ? word : word + "_";
}

class VerilogWriter {
public:
    VerilogWriter(const Netlist& netlist, Runtime& runtime)
        : netlist_(netlist), output_(runtime.output), ports_(port_names(netlist, identifier, runtime.meter)) {}

    void write(std::string_view title) {
        output_.write(fmt::format("module {} (\n", identifier(title)));
        for (std::size_t port = 0; port < ports_.size(); ++port) declare(port);
        output_.write(");\n");
        for (Wire wire = 0; wire < netlist_.gates.size(); ++wire) {
            const Gate& gate = netlist_.gates[wire];
            if (gate.is_logic()) output_.write(fmt::format("    wire {} = {};\n", signal(wire), expression(gate)));
        }
        std::size_t port = netlist_.inputs.size();
        for (const OutputPort& output : netlist_.outputs) {
            output_.write(fmt::format("    assign {} = {};\n", ports_[port++], bus(netlist_.bits(output))));
        }
        output_.write("endmodule\n");
    }

private:
    std::string_view port_kind(std::size_t port) const {
        if (port < netlist_.inputs.size()) return "input  wire";
        return netlist_.outputs[port - netlist_.inputs.size()].character ? "output wire [6:0]" : "output wire";
    }

    void declare(std::size_t port) {
        output_.write(fmt::format("    {} {}{}", port_kind(port), ports_[port], port + 1 < ports_.size() ? "," : ""));
        // The brackets keep a name from being read as a directive to a synthesiser.
        if (const NameId own = own_name(netlist_, port); own != no_name && netlist_.names[own] != ports_[port]) {
            output_.write(fmt::format("  // [{}]", shortened(netlist_.names[own])));
        }
        output_.put('\n');
    }

    std::string signal(Wire wire) const {
        const Gate& gate = netlist_.gates[wire];
        if (gate.kind == Gate::Kind::constant) return fmt::format("1'b{}", wire);
        if (gate.kind == Gate::Kind::input) return ports_[gate.left];
        if (gate.name == no_name) return fmt::format("_{}", wire);
        return fmt::format("_{}_{}", wire, identifier_characters(netlist_.names[gate.name]));
    }

    std::string expression(const Gate& gate) const {
        switch (gate.kind) {
            case Gate::Kind::and_gate: return signal(gate.left) + " & " + signal(gate.right);
            case Gate::Kind::or_gate: return signal(gate.left) + " | " + signal(gate.right);
            case Gate::Kind::xor_gate: return signal(gate.left) + " ^ " + signal(gate.right);
            default: return "~" + signal(gate.left);
        }
    }

    std::string bus(std::span<const Wire> wires) const {
        std::string text = signal(wires.back());
        for (std::size_t place = wires.size() - 1; place-- > 0;) text += ", " + signal(wires[place]);
        return wires.size() == 1 ? text : "{" + text + "}";
    }

    const Netlist& netlist_;
    Output& output_;
    std::vector<std::string> ports_;
};

}  // namespace

void write_verilog(const Netlist& netlist, std::string_view title, Runtime& runtime) {
    VerilogWriter(netlist, runtime).write(title);
}

}  // namespace bitloom::booleanfu
