#include "languages/bologna/compiler/level.hpp"

#include <algorithm>

namespace bitloom::bologna {

void Level::assign(Offset target, const Polynomial& value) { apply({{target, value}}); }

void Level::apply(const Effect& effect) {
    if (ledger.apply(*algebra_, effect)) return;
    flush();
    ledger.apply(*algebra_, effect);
}

void Level::flush() {
    if (Effect effect = take_changes(); !effect.empty())
        steps_->push_back({.kind = Step::Kind::assign, .effect = std::move(effect)});
}

void Level::emit(Step step) {
    flush();
    steps_->push_back(std::move(step));
}

Effect Level::take_changes() {
    Effect effect = ledger.take_changes();
    for (const Assignment& assignment : effect) note_write(assignment.cell);
    return effect;
}

void Level::overwrite(Offset target) {
    ledger.learn(target, std::nullopt);
    note_write(target);
}

void Level::forget_writes_of(const Level& inner) {
    if (!inner.written_) return forget_all();
    for (const Offset target : *inner.written_) overwrite(target);
}

void Level::forget_all() {
    ledger = {};
    written_.reset();
}

void Level::note_write(Offset target) {
    if (!written_ || std::find(written_->begin(), written_->end(), target) != written_->end()) return;
    written_->push_back(target);
    if (written_->size() > most_assignments) written_.reset();
}

}  // namespace bitloom::bologna
