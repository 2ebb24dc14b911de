#include "fuzz/checks.hpp"

#include <array>
#include <stdexcept>

#include "checking/families.hpp"
#include "source/decode.hpp"
#include "source/text.hpp"

namespace bitloom::test {
namespace {

void check_decoder(std::string_view bytes) {
    const Source source("fuzz", decode(std::string(bytes)));
    require(is_utf8(source.text()), "decoded text is UTF-8");
    require(source.text().find('\r') == std::string_view::npos, "lines end in LF");
    require(decode("\xEF\xBB\xBF" + std::string(source.text())) == source.text(), "marked UTF-8 decodes to itself");
    for (std::uint32_t at = 0; at <= source.size(); at += 1 + source.size() / 16) {
        if (at < source.size() && !starts_character(source.text()[at])) continue;
        require(source.offset(source.position(at)) == at, "a position leads back to its offset");
        const Excerpt excerpt = source.excerpt({at, 1});
        require(is_utf8(excerpt.text) && display_width(excerpt.text) <= 76, "an excerpt is text that fits");
    }
    // The extensions that several languages share have readers of their own.
    for (const char* name : {"fuzz.bf", "fuzz.txt"}) Program::load(std::string(bytes), {.name = name});
}

void check_parser(std::string_view language, std::string_view bytes) {
    const LoadOptions options{.language = std::string(language),
                              .limits = {.max_memory = 64 << 20, .max_output = 1000}};
    const auto loaded = load(std::string(bytes), options, Lint::yes);
    require(loaded->status != Status::internal_error, "loading meets no internal error");
    for (const Diagnostic& diagnostic : loaded->diagnostics)
        require(is_utf8(diagnostic.format()), "a diagnostic is text");
    if (loaded->language.tokens == nullptr) return;
    std::uint32_t end = 0;
    for (const Token& token : loaded->language.tokens(loaded->source)) {
        require(token.span.offset >= end && token.span.end() <= loaded->source.size(), "tokens are in order");
        end = token.span.end();
    }
    if (loaded->status != Status::ok) return;

    std::string compacted = "\xEF\xBB\xBF\n";
    loaded->program->compact([&](std::string_view piece) { compacted += piece; });
    require(load(compacted, options)->status != Status::fault, "a compacted program loads");
    const Result result = perform(*loaded, {}, options.limits, [&](Runtime& runtime) {
        const auto machine = loaded->program->start(runtime);
        for (int step = 0; step < 200 && machine->next(); ++step) machine->step();
        machine->clone()->describe(8);
        require(machine->backtrace(8).size() <= machine->depth(), "a backtrace is no deeper than the machine");
    });
    require(result.status != Status::internal_error, "stepping meets no internal error");
}

// The first byte chooses language and options. After the program come a NUL and its input.
Trial trial_from(std::string_view bytes) {
    const std::array<LoadOptions, 11> choices{
        {{.language = "boolx"},
         {.language = "boolx"},
         {.language = "bologna"},
         {.language = "bologna", .options = {{"read", "byte"}, {"unsigned", ""}}},
         {.language = "brainfuck", .options = {{"eof", "0"}}},
         {.language = "brainfuck", .options = {{"cell-bits", "16"}}},
         {.language = "brainfuck", .options = {{"cell-bits", "32"}, {"eof", "-1"}}},
         {.language = "booleanfu"},
         {.language = "brainfuck", .options = {{"cell-bits", "64"}, {"hash", ""}}},
         {.language = "brainfuck", .options = {{"tape-size", "12"}}},
         {.language = "brainfuck", .options = {{"tape-size", "12"}, {"tape-edge", "wrap"}}}}};
    LoadOptions options = choices.at(static_cast<unsigned char>(bytes[0]) % choices.size());
    options.limits.max_output = 4096;
    const std::size_t nul = std::min(bytes.find('\0', 1), bytes.size());
    return {std::string(bytes.substr(1, nul - 1)), options, std::string(bytes.substr(std::min(nul + 1, bytes.size())))};
}

// If the first byte is under 128, the first two are a seed for the settings, and the rest is a program. Otherwise it
// names a family, and each two bytes after it are a roll of its dice.
void check_engines(std::string_view bytes) {
    static const std::vector<Family> families = all_families();
    if (bytes.size() < 3) return;
    const auto byte = [&](std::size_t at) { return static_cast<std::uint8_t>(bytes[at]); };
    std::vector<std::uint32_t> rolls;
    for (std::size_t at = 1; at + 1 < bytes.size(); at += 2) rolls.push_back(byte(at) + 256U * byte(at + 1));
    const bool written = byte(0) < 128;
    Family family = written ? Family{"", [&](Dice&) { return trial_from(bytes.substr(2)); }, 0, 0, {}}
                            : families[byte(0) % families.size()];
    family.most_steps = written ? 20'000 : 100'000;
    Dice dice = written ? Dice(256U * byte(0) + byte(1)) : Dice(rolls);
    Census census;
    if (const auto report = find_disagreement(family, dice, census, Backends::any_one)) throw std::logic_error(*report);
}

}  // namespace

void require(bool condition, const char* what) {
    if (!condition) throw std::logic_error(what);
}

bool is_utf8(std::string_view text) {
    while (const auto character = first_character(text)) text.remove_prefix(character->bytes);
    return text.empty();
}

void check_bytes(std::string_view target, std::string_view bytes) {
    if (target == "decoder") return check_decoder(bytes);
    if (target == "engines") return check_engines(bytes);
    if (target == "aiger") return check_aiger(bytes);
    if (target == "csv") return check_csv(bytes);
    check_parser(target, bytes);
}

}  // namespace bitloom::test
