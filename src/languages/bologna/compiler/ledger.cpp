#include "languages/bologna/compiler/ledger.hpp"

#include <algorithm>

namespace bitloom::bologna {

Ledger Ledger::all_zero() {
    Ledger ledger;
    ledger.others_are_zero_ = true;
    return ledger;
}

Polynomial Ledger::value(Offset cell) const {
    if (const Entry* const found = find(cell)) return found->value;
    return others_are_zero_ ? Polynomial{} : Polynomial::cell(cell);
}

std::optional<std::uint32_t> Ledger::known(Offset cell) const {
    if (const Entry* const found = find(cell)) return found->value.value();
    return others_are_zero_ ? std::optional(0U) : std::nullopt;
}

bool Ledger::apply(const Algebra& algebra, const Effect& effect) {
    if (count_changes() + effect.size() > most_assignments) return false;
    Effect updates;
    for (const auto& [cell, new_value] : effect) {
        auto combined = algebra.substitute(new_value, [&](Offset read) { return value(read); });
        if (!combined) return false;
        updates.push_back({cell, std::move(*combined)});
    }
    for (auto& [cell, new_value] : updates) entry(cell).value = std::move(new_value);
    return true;
}

Effect Ledger::changes() const {
    Effect effect;
    for (const Entry& each : entries_) {
        if (each.changed()) effect.push_back({each.cell, each.value});
    }
    return effect;
}

Effect Ledger::take_changes() {
    Effect effect = changes();
    for (const Assignment& assignment : effect) learn(assignment.cell, assignment.value.value());
    if (!others_are_zero_) std::erase_if(entries_, [](const Entry& each) { return !each.stored; });
    return effect;
}

void Ledger::learn(Offset cell, std::optional<std::uint32_t> value) {
    if (!value && !others_are_zero_ && find(cell) == nullptr) return;
    entry(cell) = {cell, value ? Polynomial{*value} : Polynomial::cell(cell), value};
}

const Ledger::Entry* Ledger::find(Offset cell) const {
    const auto found =
        std::find_if(entries_.begin(), entries_.end(), [cell](const Entry& each) { return each.cell == cell; });
    return found == entries_.end() ? nullptr : &*found;
}

// Searches are linear, so the oldest knowledge makes way for new.
Ledger::Entry& Ledger::entry(Offset cell) {
    if (const Entry* const found = find(cell)) return entries_[found - entries_.data()];
    Entry added{cell, value(cell), known(cell)};
    if (entries_.size() == 2 * most_assignments) {
        entries_.erase(
            std::find_if(entries_.begin(), entries_.end(), [](const Entry& each) { return !each.changed(); }));
        others_are_zero_ = false;
    }
    return entries_.emplace_back(std::move(added));
}

std::size_t Ledger::count_changes() const {
    return std::count_if(entries_.begin(), entries_.end(), [](const Entry& each) { return each.changed(); });
}

}  // namespace bitloom::bologna
