#include "languages/booleanfu/names.hpp"

#include <functional>

namespace bitloom::booleanfu {
namespace {

std::size_t hash_of(std::string_view text) { return std::hash<std::string_view>()(text); }

}  // namespace

Names::Names(Meter& meter) {
    for (const std::string_view constant : {"0", "1"}) add({constant, hash_of(constant)}, meter);
}

std::optional<NameId> Names::find(std::string_view text, Meter& meter) const {
    return find({text, hash_of(text)}, meter);
}

// Among a million names a look-up misses the cache three times in a row: for the slot, the entry and the text. Taking
// each of those steps for all the mentions before the next lets the misses overlap.
void Names::intern(std::span<Mention> mentions, Meter& meter) {
    for (Mention& mention : mentions) {
        mention.hash = hash_of(mention.text);
        table_.prefetch(mention.hash);
    }
    const auto on_trust = [](NameId /*name*/) { return true; };
    for (Mention& mention : mentions) {
        mention.name = table_.find(mention.hash, on_trust, meter).value_or(no_name);
        __builtin_prefetch(&texts_[mention.name]);
    }
    for (const Mention& mention : mentions) __builtin_prefetch(texts_[mention.name].data());
    for (Mention& mention : mentions) {
        if (texts_[mention.name] == mention.text) continue;
        const auto known = find(mention, meter);
        mention.name = known ? *known : add(mention, meter);
    }
}

std::optional<NameId> Names::find(const Mention& mention, Meter& meter) const {
    const auto matches = [&](NameId name) { return texts_[name] == mention.text; };
    return table_.find(mention.hash, matches, meter);
}

NameId Names::add(const Mention& mention, Meter& meter) {
    table_.add(mention.hash, size(), meter);
    append(meter, texts_, mention.text);
    return size() - 1;
}

}  // namespace bitloom::booleanfu
