#include "languages/booleanfu/ports.hpp"

#include <fmt/core.h>

#include <array>
#include <functional>
#include <utility>

#include "runtime/memory.hpp"

namespace bitloom::booleanfu {
namespace {

class DistinctNames {
public:
    DistinctNames(std::size_t ports, Meter& meter) : meter_(meter), repeats_(meter) {
        for (std::size_t port = 0; port < ports; ++port, meter.spend(8)) append(meter, names_, {});
        repeats_.resize(ports, 1);
    }

    bool has(std::uint32_t port) const { return !names_[port].empty(); }

    // Gives the port this name, or returns the port that has it.
    std::optional<std::uint32_t> offer(std::uint32_t port, const std::string& name) {
        meter_.spend(4 * name.size() + 32);
        const std::size_t hash = std::hash<std::string>()(name);
        const auto matches = [&](std::uint32_t other) { return names_[other] == name; };
        if (const auto owner = table_.find(hash, matches, meter_)) return owner;
        meter_.hold(name.size());
        table_.add(hash, port, meter_);
        names_[port] = name;
        return std::nullopt;
    }

    void insist(std::uint32_t port, const std::string& name) {
        const auto owner = offer(port, name);
        while (!has(port)) offer(port, fmt::format("{}_{}", name, ++repeats_[*owner]));
    }

    std::vector<std::string> take() { return std::move(names_); }

private:
    Meter& meter_;
    std::vector<std::string> names_;
    MeteredVector<std::uint32_t> repeats_;  // the last number tried after each name
    IndexTable table_;
};

}  // namespace

std::vector<std::string> port_names(std::size_t inputs, std::size_t outputs,
                                    const std::function<std::string_view(std::size_t port)>& own, Spelling spell,
                                    Meter& meter) {
    DistinctNames names(inputs + outputs, meter);
    for (std::uint32_t port = 0; port < inputs + outputs; ++port) {
        if (own(port).empty()) continue;
        meter.spend(own(port).size());
        if (const std::string name = spell(own(port)); name == own(port)) names.offer(port, name);
    }
    for (std::uint32_t port = 0; port < inputs + outputs; ++port) {
        if (names.has(port)) continue;
        meter.spend(own(port).size());
        if (!own(port).empty()) {
            names.insist(port, spell(own(port)));
        } else {
            names.insist(port, port < inputs ? fmt::format("in{}", port + 1) : fmt::format("out{}", port - inputs + 1));
        }
    }
    return names.take();
}

std::vector<std::string> port_names(const Netlist& netlist, Spelling spell, Meter& meter) {
    const auto own = [&](std::size_t port) {
        const NameId name = own_name(netlist, port);
        return name == no_name ? std::string_view() : netlist.names[name];
    };
    return port_names(netlist.inputs.size(), netlist.outputs.size(), own, spell, meter);
}

NameId own_name(const Netlist& netlist, std::size_t port) {
    const std::size_t inputs = netlist.inputs.size();
    return port < inputs ? netlist.gates[netlist.inputs[port].wire].name : netlist.outputs[port - inputs].name;
}

std::string character_name(unsigned code) {
    constexpr std::array<const char*, 33> invisible{
        "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT",  "LF",  "VT", "FF", "CR", "SO", "SI", "DLE",
        "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US", "SP"};
    if (code < invisible.size()) return invisible[code];
    return code == 0x7F ? "DEL" : std::string(1, static_cast<char>(code));
}

}  // namespace bitloom::booleanfu
