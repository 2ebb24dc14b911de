#include "languages/boolshit/strings.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "source/text.hpp"

namespace bitloom::boolshit {
namespace {

// The input's string number, modulo `modulus`. The number is one less than the input read with a 1 on top.
std::uint64_t number_modulo(const Bits& input, std::uint64_t modulus, Meter& meter) {
    std::uint64_t rest = 1 % modulus;
    for (std::uint64_t index = input.size(); index-- > 0;) {
        meter.spend();
        rest = 2 * rest + (input[index] ? 1 : 0);
        if (rest >= modulus) rest -= modulus;
    }
    return (rest + modulus - 1) % modulus;
}

// Goes on from string to string, until the one numbered `number` or the first that starts at or after `cell`.
Reading read_on_to(const Fate& fate, Reading reading, std::uint64_t number, std::uint64_t cell, Meter& meter) {
    for (std::uint64_t start = reading.string.start;; start = reading.string.end, ++reading.number) {
        const std::optional<Stretch> string = settled_string(fate, start, meter);
        if (!string) {
            const bool known = fate.sequel != Fate::Sequel::unknown;
            return {known ? Reading::Kind::never : Reading::Kind::undecided, {start, start}, reading.number};
        }

        reading.string = *string;
        if (reading.number == number || start >= cell) return reading;
    }
}

}  // namespace

Bits read_input(Runtime& runtime) {
    runtime.remark(Remark::prompt, "input bits, then Enter and Ctrl-D: ");
    Bits input(runtime.meter);
    while (runtime.input.peek_past_space() != Input::end_of_input) {
        const int byte = runtime.input.get();
        if (byte != '0' && byte != '1') {
            fault(
                std::nullopt,
                fmt::format("the input has {} at byte {}", describe_byte(byte), with_commas(runtime.input.position())),
                "a Boolshit program takes only `0`, `1` and white space");
        }
        input.push_back(byte == '1');
    }
    return input;
}

std::uint64_t string_number(const Bits& input) {
    return input.size() < 64 ? (std::uint64_t{1} << input.size()) - 1 + input.word_at(0) : UINT64_MAX;
}

Bits input_for(std::uint64_t number, Meter& meter) {
    Bits input(meter);
    for (; number > 0; number = (number - 1) / 2) input.push_back(number % 2 == 0);
    return input;
}

std::string input_text(std::uint64_t number) {
    std::string text = number == 0 ? "(empty)" : "";
    for (; number > 0; number = (number - 1) / 2) text += number % 2 == 0 ? '1' : '0';
    return text;
}

std::optional<Stretch> settled_string(const Fate& fate, std::uint64_t start, Meter& meter) {
    if (fate.sequel != Fate::Sequel::repeats) return string_at(fate, start, fate.settled.size(), meter);
    // Within two repeats, a string has met every cell that could close it.
    return string_at(fate, start, std::max(start, fate.settled.size()) + 2 * fate.repeat.size(), meter);
}

// A reader of the tape is at a data cell or it is not. With only those two states, it is in step with a repeating tape
// after one repeat, and from there on the strings recur every two.
Reading read_fate(const Fate& fate, const Bits& input, Meter& meter) {
    const std::uint64_t number = string_number(input);
    const std::uint64_t repeat = fate.repeat.size();
    const Reading first = read_on_to(fate, {Reading::Kind::answer, {}, 0}, number, fate.settled.size() + repeat, meter);
    if (first.kind != Reading::Kind::answer || first.number == number) return first;
    const Reading again = read_on_to(fate, first, number, first.string.start + 2 * repeat, meter);
    if (again.kind != Reading::Kind::answer || again.number == number) return again;

    const std::uint64_t period = again.number - first.number;
    const std::uint64_t offset = (number_modulo(input, period, meter) + period - first.number % period) % period;
    return read_on_to(fate, first, first.number + offset, UINT64_MAX, meter);
}

}  // namespace bitloom::boolshit
