#include "debugger/traps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace bitloom::debugger {
namespace {

std::optional<std::uint32_t> first_command_from(const Loaded& loaded, std::uint32_t offset) {
    for (const Token& token : loaded.language.tokens(loaded.source)) {
        if (token.kind != Token::Kind::comment && token.span.end() > offset) return std::max(token.span.offset, offset);
    }
    return std::nullopt;
}

std::optional<std::string> watched_value(const Watch& watch, const Machine& machine) {
    return machine.frame() == watch.frame ? std::optional(machine.inspect(watch.name)) : std::nullopt;
}

}  // namespace

const Breakpoint& Traps::add_breakpoint(std::size_t line, std::optional<std::size_t> column) {
    const Source& source = loaded_.source;
    const auto place = source.offset({line, column.value_or(1)});
    if (!place) misuse(fmt::format("there is no line {}", line));
    const auto command = first_command_from(loaded_, *place);
    if (!command) misuse(fmt::format("there is no command from {}:{} on", line, column.value_or(1)));
    const auto length =
        static_cast<std::uint32_t>(std::min(source.text().find('\n', *command), source.text().size()) - *command);
    breakpoints_.push_back({++numbered_, {*command}, column ? std::nullopt : std::optional(Span{*command, length})});
    return breakpoints_.back();
}

const Watch& Traps::add_watch(const Machine& machine, std::string name) {
    std::string value = machine.inspect(name);
    watches_.push_back({++numbered_, std::move(name), machine.frame(), std::move(value)});
    return watches_.back();
}

bool Traps::remove(std::size_t number) {
    const auto has_number = [&](const auto& trap) { return trap.number == number; };
    return std::erase_if(breakpoints_, has_number) + std::erase_if(watches_, has_number) > 0;
}

void Traps::clear() {
    breakpoints_.clear();
    watches_.clear();
}

std::vector<Hit> Traps::at_start(const Machine& machine) const {
    std::vector<Hit> hits;
    const Span command = machine.next().value_or(Span{loaded_.source.size(), 0});
    for (const Breakpoint& breakpoint : breakpoints_) {
        if (command.holds(breakpoint.command.offset)) hits.push_back({breakpoint.number});
    }
    if (!stops_.empty() && stops_.front() == command.offset) hits.emplace_back();
    return hits;
}

void Traps::arm(const Machine& machine) {
    for (Watch& watch : watches_) watch.value = watched_value(watch, machine);
    last_command_ = machine.next();
    last_frame_ = machine.frame();
}

std::vector<Hit> Traps::check(const Machine& machine) {
    std::vector<Hit> hits;
    for (Watch& watch : watches_) {
        const auto before = std::exchange(watch.value, watched_value(watch, machine));
        if (before && watch.value && before != watch.value) {
            hits.push_back({watch.number, watch.name, *before, *watch.value});
        }
    }
    const std::optional<Span> command = machine.next();
    const std::optional<Span> previous = std::exchange(last_command_, command);
    const bool returned = std::exchange(last_frame_, machine.frame()) > machine.frame();
    if (!command || !previous) return hits;
    for (const auto& [number, first, line] : breakpoints_) {
        const bool entered = line && !returned && line->holds(command->offset) && !line->holds(previous->offset);
        if (entered || command->holds(first.offset)) hits.push_back({number});
    }
    if (std::binary_search(stops_.begin(), stops_.end(), command->offset)) hits.emplace_back();
    return hits;
}

}  // namespace bitloom::debugger
