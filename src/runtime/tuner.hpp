// Every choice of an optimiser that bears on speed alone is a *setting*. Each optimiser lists its own in one struct:
//
//     struct Tuning {
//         Tuner tune{};
//         bool ladders = tune.transform("ladders");
//         // A shorter one costs less as branches.
//         std::int64_t shortest_ladder = tune("shortest_ladder", 3, {2, 5});
//     };
//
// A run takes the usual values. Tests choose others at random, so that tiny programs cross every boundary and take
// every rare choice; no result may depend on them.

#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>

namespace bitloom {

struct Setting {
    enum class Kind {
        transform,  // 1 or 0
        check,      // the same, but it costs time and finds bugs, so only tests turn it on
        threshold,
    };
    struct Span {
        std::int64_t least;
        std::int64_t most;
    };

    std::string_view name;
    Kind kind;
    std::int64_t usual;
    Span tried;  // what tests choose from, besides the usual value
};

class Tuner {
public:
    Tuner() = default;
    explicit Tuner(std::function<std::int64_t(const Setting&)> choose) : choose_(std::move(choose)) {}

    bool transform(std::string_view name) const { return value_of({name, Setting::Kind::transform, 1, {0, 1}}) != 0; }
    bool check(std::string_view name) const { return value_of({name, Setting::Kind::check, 0, {0, 1}}) != 0; }
    template <typename T>
    T operator()(std::string_view name, T usual, Setting::Span tried) const {
        return static_cast<T>(value_of({name, Setting::Kind::threshold, static_cast<std::int64_t>(usual), tried}));
    }

private:
    [[gnu::noinline]] std::int64_t value_of(const Setting& setting) const {
        return choose_ ? choose_(setting) : setting.usual;
    }

    std::function<std::int64_t(const Setting&)> choose_;
};

}  // namespace bitloom
