#include "languages/booleanfu/netlist.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "languages/booleanfu/prose.hpp"
#include "languages/booleanfu/stack.hpp"
#include "languages/booleanfu/syntax.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

std::string stack_holds(std::size_t size) {
    if (size == 0) return "the stack is empty";
    return size == 1 ? "the stack holds one" : fmt::format("the stack holds {}", with_commas(size));
}

// All but the results of gates that are neither printed, nor named, nor read by another gate.
MeteredVector<bool> used_wires(const Netlist& netlist, Meter& meter) {
    MeteredVector<bool> used(meter);
    used.reserve(netlist.gates.size());
    for (const Gate& gate : netlist.gates) {
        meter.spend();
        used.push_back(!gate.is_logic() || gate.name != no_name);
        if (gate.is_logic()) used[gate.left] = used[gate.right] = true;
    }
    for (const Wire wire : netlist.printed) {
        meter.spend();
        used[wire] = true;
    }
    return used;
}

class Resolver {
public:
    Resolver(const Source& source, Meter& meter) : source_(source), meter_(meter) {
        for (Wire constant = 0; constant < constant_wires; ++constant) {
            meanings_.push_back(add_gate({Gate::Kind::constant}));
        }
    }

    // Commands are read some way ahead, because names are quicker to look up together.
    void perform_all(const Tracer& tracer = {}) {
        constexpr std::size_t batch = 256;
        std::vector<Command> commands;
        std::vector<Names::Mention> mentions;
        Reader reader(source_, meter_);
        while (!reader.done()) {
            commands.clear();
            mentions.clear();
            while (commands.size() < batch && !reader.done()) {
                const Command& command = commands.emplace_back(reader.next());
                if (command.symbol == Symbol::name) mentions.push_back({operand(source_.text(command.span))});
            }
            netlist_.names.intern(mentions, meter_);
            meanings_.resize(netlist_.names.size(), unset);
            for (const Names::Mention& mention : mentions) __builtin_prefetch(&meanings_[mention.name]);
            auto mention = mentions.begin();
            for (const Command& command : commands) {
                const NameId name = command.symbol == Symbol::name ? (mention++)->name : no_name;
                perform(command, name);
                if (tracer) tracer(command, {stack_.size(), name, name != no_name && meanings_[name] == waiting});
            }
        }
    }

    Netlist finish(Warnings& warnings) {
        if (!scopes_.empty()) fault(scopes_.back(), "this `(` is never closed");
        refuse_waiting("the program");
        const MeteredVector<bool> used = used_wires(netlist_, meter_);
        for (Wire wire = 0; wire < gate_count() && !warnings.full(); ++wire) {
            if (!used[wire]) warn_unused(gate_offsets_[wire], warnings);
        }
        return std::move(netlist_);
    }

private:
    // What a name means while it means no wire.
    static constexpr Wire unset = UINT32_MAX;
    static constexpr Wire waiting = UINT32_MAX - 1;

    struct Waiter {
        NameId name;
        std::uint32_t scope;
        Span span;
    };

    std::uint32_t scope() const { return static_cast<std::uint32_t>(scopes_.size()); }
    Wire gate_count() const { return static_cast<Wire>(netlist_.gates.size()); }
    bool someone_waits() const { return !waiters_.empty() && waiters_.back().scope == scope(); }
    std::string quoted(NameId name) const { return fmt::format("`[{}]`", shortened(netlist_.names[name])); }

    void perform(const Command& command, NameId mentioned) {
        switch (command.symbol) {
            case Symbol::and_gate: return logic(Gate::Kind::and_gate, command.span);
            case Symbol::or_gate: return logic(Gate::Kind::or_gate, command.span);
            case Symbol::xor_gate: return logic(Gate::Kind::xor_gate, command.span);
            case Symbol::not_gate: return logic(Gate::Kind::not_gate, command.span);
            case Symbol::read: return read(command.span);
            case Symbol::print_bit: return print_bit(command.span);
            case Symbol::print_character: return print_character();
            case Symbol::open: return open(command.span);
            case Symbol::close: return close(command.span);
            case Symbol::name: return name(mentioned, command);
            case Symbol::move: return move(command.span);
            default: refuse_bracket(source_.text(), command.span);
        }
    }

    Wire add_gate(Gate gate) {
        append(meter_, netlist_.gates, gate);
        return gate_count() - 1;
    }

    void require(std::size_t values, Span span) const {
        if (stack_.size() >= values) return;
        refuse_short_stack(span,
                           fmt::format("`{}` needs {}", source_.text(span), values == 1 ? "a value" : "two values"),
                           prose_hint(source_.text(), span, meter_));
    }

    // A name that waits in this scope looks as if it had pushed a value, so it is the likely cause.
    [[noreturn]] void refuse_short_stack(Span span, std::string_view need, std::string hint) const {
        if (!someone_waits()) fault(span, fmt::format("{}; {}", need, stack_holds(stack_.size())), std::move(hint));
        const NameId name = oldest_waiter().name;
        const Fix reading{fmt::format("Read {} from the input", quoted(name)),
                          {{{oldest_waiter().span.end(), 0}, "i"}}};
        append_hint(hint, fmt::format("a new name pushes nothing, but waits for the next result: `[{}]i` reads one",
                                      shortened(netlist_.names[name])));
        fault(span, fmt::format("{}; {} has no value yet", need, quoted(name)), std::move(hint), reading);
    }

    void push_result(Wire wire, NameId name = no_name) {
        if (someone_waits()) {
            name = waiters_.back().name;
            waiters_.pop_back();
            meanings_[name] = wire;
            if (netlist_.gates[wire].name == no_name) netlist_.gates[wire].name = name;
        }
        stack_.push({wire, name, scope()});
    }

    void logic(Gate::Kind kind, Span span) {
        const std::size_t operands = kind == Gate::Kind::not_gate ? 1 : 2;
        require(operands, span);
        const Wire wire = add_gate({kind, stack_[operands - 1].value, stack_[0].value});
        gate_offsets_.grow(gate_count());
        gate_offsets_[wire] = span.offset;
        push_result(wire);
    }

    void read(Span span) {
        const Wire wire = add_gate({Gate::Kind::input, static_cast<Wire>(netlist_.inputs.size())});
        append(meter_, netlist_.inputs, {wire, span});
        push_result(wire);
    }

    void add_output(NameId name, bool character) {
        const auto first = static_cast<std::uint32_t>(netlist_.printed.size());
        append(meter_, netlist_.outputs, {first, gate_count(), name, character});
    }

    void print_bit(Span span) {
        require(1, span);
        add_output(stack_[0].name, false);
        append(meter_, netlist_.printed, stack_[0].value);
    }

    void print_character() {
        add_output(no_name, true);
        for (std::size_t place = 0; place < character_bits; ++place) {
            append(meter_, netlist_.printed, place < stack_.size() ? stack_[place].value : 0);
        }
    }

    void open(Span span) {
        check_nesting(scopes_.size() + 1, span);
        scopes_.push_back(span);
    }

    void close(Span span) {
        if (scopes_.empty()) fault(span, "this `)` closes nothing");
        refuse_waiting("its scope");
        const std::optional<Stacked> result = stack_.close(scope());
        scopes_.pop_back();
        if (result) push_result(result->value, result->name);
    }

    void name(NameId name, const Command& command) {
        const Wire meaning = meanings_[name];
        if (meaning == waiting) {
            fault(command.span, fmt::format("{} is still waiting for its value", quoted(name)),
                  "a new name takes the next result of a gate, an `i` or a `)` in its own scope");
        }
        if (command.role == Command::Role::infix && meaning == unset) {
            fault(command.span, fmt::format("{} has no value for the gate before it", quoted(name)));
        }
        if (command.role == Command::Role::before_read && name < constant_names) {
            fault(command.span, fmt::format("`i` cannot read into the constant {}", quoted(name)),
                  "to push the constant and then read, give one of them a scope: `(i)`",
                  Fix{"Give the constant a scope", {{{command.span.offset, 0}, "("}, {{command.span.end(), 0}, ")"}}});
        }
        if (meaning == unset || command.role == Command::Role::before_read) {
            meanings_[name] = waiting;
            waiters_.push_back({name, scope(), command.span});
        } else {
            stack_.push({meaning, name < constant_names ? no_name : name, scope()});
        }
    }

    void move(Span span) {
        const std::string_view digits = operand(source_.text(span));
        const std::uint64_t place = stack_place(digits);
        if (place >= stack_.size()) {
            refuse_short_stack(span, fmt::format("`{{{}}}` reaches past the bottom", shortened(digits)),
                               "places count from 0, which is the top");
        }
        stack_.move_to_top(static_cast<std::size_t>(place), scope());
    }

    // In this scope, where someone must wait.
    const Waiter& oldest_waiter() const {
        return *std::partition_point(waiters_.begin(), waiters_.end(),
                                     [&](const Waiter& waiter) { return waiter.scope < scope(); });
    }

    void refuse_waiting(std::string_view ending) const {
        if (!someone_waits()) return;
        const Waiter& oldest = oldest_waiter();
        fault(
            oldest.span, fmt::format("{} has no value, and gets none before {} ends", quoted(oldest.name), ending),
            "a new name waits for the next result in its own scope; if it is not meant to be new, check its spelling");
    }

    void warn_unused(std::uint32_t offset, Warnings& warnings) const {
        const Span span = scan(source_.text(), offset).span;
        std::string hint = prose_hint(source_.text(), span, meter_);
        if (hint.empty()) hint = "a gate follows its operands; it may stand between them only as in `([A]x[B])`";
        warnings.add(span, fmt::format("the result of this `{}` is never printed, named or used", source_.text(span)),
                     std::move(hint));
    }

    const Source& source_;
    Meter& meter_;
    Netlist netlist_{Names(meter_)};
    Stack stack_{meter_};
    MeteredVector<Span> scopes_{meter_};
    MeteredVector<Waiter> waiters_{meter_};             // oldest first, and so outermost first
    MeteredVector<Wire> meanings_{meter_};              // by name
    GrowingArray<std::uint32_t> gate_offsets_{meter_};  // by wire: where a logic gate is in the source
};

}  // namespace

std::size_t Netlist::printed_bytes() const {
    std::size_t bytes = 0;
    for (const OutputPort& output : outputs) bytes += output.character ? 1 : 2;
    return bytes;
}

Netlist resolve(const Source& source, Warnings& warnings, Meter& meter) {
    Resolver resolver(source, meter);
    resolver.perform_all();
    return resolver.finish(warnings);
}

void trace(const Source& source, Meter& meter, const Tracer& tracer) { Resolver(source, meter).perform_all(tracer); }

}  // namespace bitloom::booleanfu
