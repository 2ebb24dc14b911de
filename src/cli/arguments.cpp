// The values of options. They are apart from their parser, which an executable made by `bitloom build` does without.

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "cli/command.hpp"
#include "source/diagnostics.hpp"
#include "source/text.hpp"

namespace bitloom::cli {

std::optional<std::string> Arguments::value(std::string_view key) const {
    if (!has(key)) return std::nullopt;
    return given.find(key)->second.back();
}

std::vector<std::string> Arguments::values(std::string_view key) const {
    return has(key) ? given.find(key)->second : std::vector<std::string>{};
}

std::optional<std::uint64_t> Arguments::number(std::string_view key) const {
    const auto text = value(key);
    if (!text) return std::nullopt;
    if (const auto number = parse_number(*text)) return number;
    misuse(fmt::format("{} takes a whole number, not `{}`", key, *text));
}

std::optional<std::uint64_t> Arguments::size(std::string_view key) const {
    const auto text = value(key);
    if (!text) return std::nullopt;
    std::string_view digits = *text;
    std::size_t shift = 0;
    if (const auto unit = std::string_view("KkMmGg").find(digits.empty() ? ' ' : digits.back());
        unit != std::string_view::npos) {
        shift = 10 * (unit / 2 + 1);
        digits.remove_suffix(1);
    }
    if (const auto number = parse_number(digits); number && *number <= UINT64_MAX >> shift) return *number << shift;
    misuse(fmt::format("{} takes a size, not `{}`", key, *text), "give bytes, or a whole number and K, M or G: 64M");
}

std::optional<double> Arguments::seconds(std::string_view key) const {
    const auto text = value(key);
    if (!text) return std::nullopt;
    double seconds = 0;
    const char* const end = text->data() + text->size();
    const auto [stop, error] = std::from_chars(text->data(), end, seconds);
    if (error == std::errc{} && stop == end && std::isfinite(seconds) && seconds > 0) return seconds;
    misuse(fmt::format("{} takes a number of seconds above 0, not `{}`", key, *text));
}

}  // namespace bitloom::cli
