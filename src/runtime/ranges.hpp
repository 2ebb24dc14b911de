// The few algorithms on whole containers that the compilers use. Emscripten's standard library has no std::ranges.
// A `key` is a member or a function, and gives the part of an item that counts.

#pragma once

#include <algorithm>
#include <functional>

namespace bitloom::ranges {

struct Itself {
    const auto& operator()(const auto& item) const { return item; }
};

auto find_if(auto&& items, const auto& test) { return std::find_if(items.begin(), items.end(), test); }
bool any_of(const auto& items, const auto& test) { return find_if(items, test) != items.end(); }
bool none_of(const auto& items, const auto& test) { return !any_of(items, test); }
bool all_of(const auto& items, const auto& test) {
    return none_of(items, [&](const auto& item) { return !test(item); });
}

template <typename Key = Itself>
auto find(auto&& items, const auto& value, Key key = {}) {
    return find_if(items, [&](const auto& item) { return std::invoke(key, item) == value; });
}

template <typename Key = Itself>
bool contains(const auto& items, const auto& value, Key key = {}) {
    return find(items, value, key) != items.end();
}

template <typename Key = Itself>
auto lower_bound(auto&& items, const auto& value, Key key = {}) {
    return std::partition_point(items.begin(), items.end(),
                                [&](const auto& item) { return std::invoke(key, item) < value; });
}

// Equal items end up in an order that may differ from one standard library to the next.
template <typename Key = Itself>
void sort(auto& items, Key key = {}) {
    std::sort(items.begin(), items.end(),
              [&](const auto& a, const auto& b) { return std::invoke(key, a) < std::invoke(key, b); });
}

// Moves those that pass the test to the front, keeping the order of both kinds. For short lists.
void put_first(auto& items, const auto& test) {
    auto end = items.begin();
    for (auto item = items.begin(); item != items.end(); ++item) {
        if (test(*item)) std::rotate(end++, item, item + 1);
    }
}

}  // namespace bitloom::ranges
