#include "engines/native/a64/places.hpp"

#include <algorithm>

namespace bitloom::engines::native::a64 {

Place Places::add() {
    labels_.push_back(as_.newLabel());
    return static_cast<Place>(labels_.size() - 1);
}

asmjit::Label Places::label_within(std::size_t reach, Place place) {
    asmjit::Label label = labels_[place];
    if (is_bound(label)) {
        if (as_.offset() - as_.code()->labelOffset(label) <= reach) return label;
        label = as_.newLabel();
    }
    pending_.push_back({label, place, as_.offset() + reach});
    deadline_ = std::min(deadline_, pending_.back().deadline);
    return label;
}

// An island must also stay so small that a bit test in the coming stretch would reach its far end.
bool Places::is_island_due() const {
    const std::size_t room = 2 * longest_stretch + 4 * pending_.size();
    return room >= bit_test_reach || as_.offset() + room >= deadline_;
}

void Places::keep_in_reach() {
    if (!is_island_due()) return;
    std::erase_if(pending_, [&](const Branch& branch) { return is_bound(branch.label); });
    deadline_ = SIZE_MAX;
    for (const Branch& branch : pending_) deadline_ = std::min(deadline_, branch.deadline);
    if (!is_island_due()) return;

    const asmjit::Label beyond = as_.newLabel();
    as_.b(beyond);
    write_veneers();
    as_.bind(beyond);
}

void Places::write_veneers() {
    for (const auto& [label, place, deadline] : pending_) {
        if (is_bound(label)) continue;
        if (label == labels_[place]) labels_[place] = as_.newLabel();
        as_.bind(label);
        as_.b(labels_[place]);
    }
    pending_.clear();
    deadline_ = SIZE_MAX;
}

}  // namespace bitloom::engines::native::a64
