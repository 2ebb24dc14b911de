#include "languages/booleanfu/plain_machine.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "languages/booleanfu/run.hpp"
#include "languages/booleanfu/stack.hpp"
#include "languages/booleanfu/syntax.hpp"
#include "source/text.hpp"

namespace bitloom::booleanfu {
namespace {

enum class Binding : std::uint8_t { zero, one, waiting, unset };

std::string binding_text(Binding binding) {
    if (binding == Binding::unset) return "no value";
    return binding == Binding::waiting ? "waiting" : std::to_string(static_cast<int>(binding));
}

class PlainMachine final : public Machine {
public:
    PlainMachine(const Source& source, const Netlist& netlist, Runtime& runtime)
        : source_(source), netlist_(netlist), runtime_(runtime) {
        bindings_.resize(netlist.names.size(), Binding::unset);
        bindings_[0] = Binding::zero;
        bindings_[1] = Binding::one;
    }

    std::optional<Span> next() const override {
        return command_.symbol == Symbol::end ? std::nullopt : std::optional(command_.span);
    }

    void step() override {
        // Whatever may throw comes before the first change.
        Reader reader = reader_;
        const Command following = reader.next();
        stack_.make_room();
        perform();
        reader_ = reader;
        command_ = following;
    }

    // The stack's places are this language's cells.
    void run_counted(Tally& tally, std::uint64_t most) override {
        count_steps(*this, tally, most, [this] { return std::max<std::size_t>(stack_.size(), 1) - 1; });
    }

    std::unique_ptr<Machine> clone() const override { return std::make_unique<PlainMachine>(*this); }

    std::size_t depth() const override { return scopes_.size(); }

    std::vector<Span> backtrace(std::size_t most) const override {
        return {scopes_.rbegin(), scopes_.rbegin() + static_cast<std::ptrdiff_t>(std::min(most, depth()))};
    }

    StateView describe(std::size_t most) const override {
        StateView view = describe_stack(most);
        view.push_back(describe_names(most));
        return view;
    }

    std::string inspect(std::string_view text) const override {
        const Variable variable = variable_named(text);
        if (variable.name) return binding_text(bindings_[*variable.name]);
        return has_value(variable) ? std::to_string(stack_[variable.place].value) : "no value";
    }

    // Only a value can be changed: whether there is one decides what later commands mean.
    void assign(std::string_view text, std::string_view value) override {
        const Variable variable = variable_named(text);
        const bool bit = bit_to_assign(value);
        if (variable.name && *variable.name < constant_names) misuse(fmt::format("`{}` is a constant", text));
        if (!has_value(variable)) misuse(fmt::format("`{}` has no value to change yet", shortened(text)));
        if (!variable.name) return stack_.set_value(variable.place, bit ? 1 : 0);
        bindings_[*variable.name] = bit ? Binding::one : Binding::zero;
    }

private:
    // A name, or else a place on the stack.
    struct Variable {
        std::optional<NameId> name{};
        std::size_t place = 0;
    };

    struct Waiter {
        NameId name;
        std::uint32_t scope;
    };

    std::uint32_t scope() const { return static_cast<std::uint32_t>(scopes_.size()); }
    bool bit(std::size_t place) const { return place < stack_.size() && stack_[place].value != 0; }
    std::string_view command_operand() const { return operand(source_.text(command_.span)); }

    void perform() {
        switch (command_.symbol) {
            case Symbol::and_gate: return push_result(bit(1) && bit(0));
            case Symbol::or_gate: return push_result(bit(1) || bit(0));
            case Symbol::xor_gate: return push_result(bit(1) != bit(0));
            case Symbol::not_gate: return push_result(!bit(0));
            case Symbol::read: return read();
            case Symbol::print_bit: return print_bit(bit(0), runtime_.output);
            case Symbol::print_character: return print_character();
            case Symbol::open: return scopes_.push_back(command_.span);
            case Symbol::close: return close();
            case Symbol::name: return name();
            case Symbol::move: return move();
            default: return;
        }
    }

    void push_result(bool result, NameId name = no_name) {
        if (!waiters_.empty() && waiters_.back().scope == scope()) {
            name = latest_name_ = waiters_.back().name;
            waiters_.pop_back();
            bindings_[name] = result ? Binding::one : Binding::zero;
        }
        stack_.push({result, name, scope()});
    }

    void read() {
        push_result(read_bit(netlist_, inputs_read_, source_, runtime_));
        ++inputs_read_;
    }

    void print_character() {
        unsigned code = 0;
        for (std::size_t place = character_bits; place-- > 0;) code = 2 * code + (bit(place) ? 1 : 0);
        runtime_.output.put(static_cast<std::uint8_t>(code));
    }

    void close() {
        const std::optional<Stacked> result = stack_.close(scope());
        scopes_.pop_back();
        if (result) push_result(result->value != 0, result->name);
    }

    void name() {
        const NameId name = *netlist_.names.find(command_operand(), runtime_.meter);
        if (bindings_[name] == Binding::unset || command_.role == Command::Role::before_read) {
            waiters_.push_back({name, scope()});
            bindings_[name] = Binding::waiting;
        } else {
            stack_.push({bindings_[name] == Binding::one, name < constant_names ? no_name : name, scope()});
        }
        if (name >= constant_names) latest_name_ = name;
        names_met_ = std::max(names_met_, name + 1);
    }

    void move() { stack_.move_to_top(static_cast<std::size_t>(stack_place(command_operand())), scope()); }

    Panel scope_panel(std::uint32_t scope) const {
        if (scope == 0) return {"Stack", Panel::Shape::tape};
        const Position opened = source_.position(scopes_[scope - 1].offset);
        return {fmt::format("Stack, in the scope at {}:{}", opened.line, opened.column), Panel::Shape::tape};
    }

    // The top values, bottom first, in a panel for each scope that owns some and one for the current scope.
    StateView describe_stack(std::size_t most) const {
        StateView view;
        std::optional<std::uint32_t> last_scope;
        const std::size_t shown = std::min(most, stack_.size());
        for (std::size_t place = shown; place-- > 0;) {
            const Stacked& item = stack_[place];
            if (std::exchange(last_scope, item.scope) != item.scope) view.push_back(scope_panel(item.scope));
            view.back().items.push_back({.label = fmt::format("{{{}}}", place),
                                         .value = std::to_string(item.value),
                                         .note = item.name == no_name ? "" : shortened(netlist_.names[item.name], 10),
                                         .current = place == 0});
        }
        if (last_scope != scope()) view.push_back(scope_panel(scope()));
        view.front().hidden_before = stack_.size() - shown;
        return view;
    }

    Panel describe_names(std::size_t most) const {
        const std::size_t met = names_met_ - constant_names;
        const std::size_t shown = std::min(most, met);
        const std::size_t latest = std::max(latest_name_, constant_names) - constant_names;
        const std::size_t first = std::min(latest - std::min(latest, shown / 2), met - shown);
        Panel panel{.title = "Names", .hidden_before = first, .hidden_after = met - first - shown};
        for (auto name = static_cast<NameId>(constant_names + first); panel.items.size() < shown; ++name) {
            panel.items.push_back({.label = shortened(netlist_.names[name], 24),
                                   .value = binding_text(bindings_[name]),
                                   .current = name == latest_name_});
        }
        return panel;
    }

    Variable variable_named(std::string_view text) const {
        const auto on_stack = [&](std::uint64_t place) {
            return Variable{.place = static_cast<std::size_t>(std::min<std::uint64_t>(place, stack_.size()))};
        };
        const Lexeme lexeme = scan(text, 0);
        const bool whole = lexeme.span.length == text.size();
        if (whole && lexeme.symbol == Symbol::move) return on_stack(stack_place(operand(text)));
        const bool bracketed = whole && lexeme.symbol == Symbol::name;
        const auto name = netlist_.names.find(bracketed ? operand(text) : text, runtime_.meter);
        if (name && (bracketed || *name >= constant_names)) return {name};
        if (const auto place = parse_number(text)) return on_stack(*place);
        misuse(fmt::format("the program has no name `{}`", shortened(text)), what_can_be_inspected());
    }

    bool has_value(const Variable& variable) const {
        return variable.name ? bindings_[*variable.name] <= Binding::one : variable.place < stack_.size();
    }

    std::string what_can_be_inspected() const {
        constexpr NameId most = 8;
        std::string text = "give a place on the stack, such as {0} for the top";
        for (NameId name = constant_names; name < netlist_.names.size(); ++name) {
            if (name == constant_names + most) return text + " …";
            text +=
                fmt::format("{} [{}]", name == constant_names ? ", or a name:" : "", shortened(netlist_.names[name]));
        }
        return text;
    }

    const Source& source_;
    const Netlist& netlist_;
    Runtime& runtime_;
    Reader reader_{source_, runtime_.meter};
    Command command_ = reader_.next();
    Stack stack_{runtime_.meter};
    MeteredVector<Span> scopes_{runtime_.meter};
    MeteredVector<Waiter> waiters_{runtime_.meter};    // oldest first
    MeteredVector<Binding> bindings_{runtime_.meter};  // by name
    std::size_t inputs_read_ = 0;
    NameId names_met_ = constant_names;
    NameId latest_name_ = no_name;
};

}  // namespace

std::unique_ptr<Machine> start_machine(const Source& source, const Netlist& netlist, Runtime& runtime) {
    return std::make_unique<PlainMachine>(source, netlist, runtime);
}

}  // namespace bitloom::booleanfu
