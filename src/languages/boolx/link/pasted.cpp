#include "languages/boolx/link/pasted.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>

#include "languages/boolx/names.hpp"
#include "source/decode.hpp"
#include "source/rewrite.hpp"
#include "source/text.hpp"

namespace bitloom::boolx {
namespace {

// Files hold these without a stamp, so the list never changes, whatever becomes of lib/boolx.
constexpr std::array<Fingerprint, 11> first_library{{
    {374, 0x856f67aa1eeea078},   // add
    {261, 0x4b60a11f5a54308e},   // compare
    {1193, 0xb9a5417e0c7279df},  // divide
    {555, 0x02c322e0144d315f},   // multiply
    {259, 0x150b4a2fa0709032},   // print_binary
    {1081, 0xdf9e90895aad3666},  // print_decimal
    {478, 0x4438bd1d7ea5ef14},   // read_binary
    {844, 0xe8e256c0f62ebb32},   // read_decimal
    {498, 0x020ae010766c26e5},   // shift_left
    {598, 0x41296a091dedf041},   // shift_right
    {598, 0x69ad541908b36f02},   // subtract
}};

constexpr std::string_view stamp_start = "{ Pasted: ";

std::string stamp_line(Fingerprint routine) {
    return fmt::format("{}{} bytes, hash {:016x} }}\n", stamp_start, routine.bytes, routine.hash);
}

// A routine that some text starts with, and how much of the text it takes with its stamp.
struct Pasted {
    Fingerprint routine;
    std::size_t length;
};

std::optional<Pasted> stamped_routine(std::string_view text) {
    if (!text.starts_with(stamp_start)) return std::nullopt;
    const std::string_view stamp = text.substr(0, text.find('\n') + 1);
    const std::string_view count = text.substr(stamp_start.size());
    const auto bytes = parse_number(count.substr(0, count.find(' ')));
    const std::string_view rest = trimmed(text.substr(stamp.size()));
    if (!bytes || *bytes > rest.size()) return std::nullopt;
    const Fingerprint routine = Fingerprint::of(rest.substr(0, *bytes));
    if (stamp != stamp_line(routine)) return std::nullopt;
    return Pasted{routine, static_cast<std::size_t>(rest.data() - text.data() + *bytes)};
}

// The longest, since one routine may start as another.
std::optional<Pasted> known_routine(std::string_view text, const std::vector<Fingerprint>& known, Meter& meter) {
    std::optional<Pasted> found;
    for (const Fingerprint routine : known) {
        meter.spend(routine.bytes + 1);
        if (routine.bytes > (found ? found->length : 0) && Fingerprint::of(text.substr(0, routine.bytes)) == routine) {
            found = {routine, routine.bytes};
        }
    }
    return found;
}

}  // namespace

// FNV-1a. Stored files hold its values.
Fingerprint Fingerprint::of(std::string_view routine) {
    routine = trimmed(routine);
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const char byte : routine) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
    return {routine.size(), hash};
}

std::string as_stored(const std::string& routine, Encoding encoding) {
    if (encoding != Encoding::windows_1252) return routine;
    return decode(rewritten("", Source("", "", {}, encoding), {Edit{{0, 0}, routine}}), encoding);
}

std::string stamp_for(Fingerprint routine) {
    return std::count(first_library.begin(), first_library.end(), routine) > 0 ? "" : stamp_line(routine);
}

std::vector<Fingerprint> pasted_routines(const Source& source, const Library& library, Meter& meter) {
    const std::size_t divider = source.text().find(library_divider);
    if (divider == std::string_view::npos) return {};
    // Version 1.0 did not stamp a folder's routines either.
    std::vector<Fingerprint> known(first_library.begin(), first_library.end());
    for (const auto& [name, text] : library) known.push_back(Fingerprint::of(as_stored(text, source.encoding())));

    std::vector<Fingerprint> routines;
    for (std::string_view rest = trimmed(source.text().substr(divider + library_divider.size())); !rest.empty();) {
        std::optional<Pasted> found = stamped_routine(rest);
        if (!found) found = known_routine(rest, known, meter);
        if (!found) {
            fault(Span{static_cast<std::uint32_t>(rest.data() - source.text().data()),
                       static_cast<std::uint32_t>(std::min(rest.find('\n'), rest.size()))},
                  "linking would lose what starts here, which is not a routine as it was pasted",
                  fmt::format("move your own code, and any routine that you have changed, above line {}; "
                              "or delete it, and link again",
                              source.position(static_cast<std::uint32_t>(divider)).line));
        }
        meter.spend(found->length);
        append(meter, routines, found->routine);
        rest = trimmed(rest.substr(found->length));
    }
    return routines;
}

}  // namespace bitloom::boolx
