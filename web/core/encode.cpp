#include "encode.hpp"

#include <array>

#include "source/text.hpp"

namespace bitloom::web {
namespace {

std::uint32_t code_units(std::string_view text) {
    std::uint32_t units = 0;
    for (const char byte : text) {
        if (starts_character(byte)) units += static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
    }
    return units;
}

const char* name_of(auto value, std::initializer_list<const char*> names) {
    return names.begin()[static_cast<std::size_t>(value)];
}

Span span_of(const Source& source, const Diagnostic& diagnostic) {
    const std::uint32_t start = source.offset({diagnostic.line, diagnostic.column}).value_or(source.size());
    const std::uint32_t end = source.offset({diagnostic.end_line, diagnostic.end_column}).value_or(source.size());
    return {start, end - start};
}

}  // namespace

std::uint32_t CodeUnits::at(std::uint32_t offset) {
    units_ += code_units(source_.text({offset_, offset - offset_}));
    offset_ = offset;
    return units_;
}

Json encode(const Source& source, Span span) {
    const std::uint32_t from = code_units(source.text().substr(0, span.offset));
    return {{"from", from}, {"to", from + code_units(source.text(span))}};
}

Json encode(const Source& source, const Diagnostic& diagnostic) {
    return {{"severity", name_of(diagnostic.severity, {"note", "warning", "error"})},
            {"message", diagnostic.message},
            {"hint", diagnostic.hint},
            {"line", diagnostic.line},
            {"column", diagnostic.column},
            {"span", diagnostic.line == 0 ? Json() : encode(source, span_of(source, diagnostic))}};
}

Json encode(const Panel& panel) {
    Json items = Json::array();
    for (const Item& item : panel.items) {
        items.push_back({{"label", item.label},
                         {"value", item.value},
                         {"note", item.note},
                         {"mark", item.mark ? Json(*item.mark) : Json()},
                         {"current", item.current},
                         {"shaded", item.shaded}});
    }
    return {{"title", panel.title},
            {"shape", name_of(panel.shape, {"bits", "tape", "list"})},
            {"items", std::move(items)},
            {"before", panel.hidden_before},
            {"after", panel.hidden_after}};
}

Json encode(const StateView& view) {
    Json panels = Json::array();
    for (const Panel& panel : view) panels.push_back(encode(panel));
    return panels;
}

Json encode(const Source& source, const Result& result) {
    return {{"status", name_of(result.status, {"ok", "fault", "usage", "limit", "never", "cancelled", "internal"})},
            {"error", result.error ? encode(source, *result.error) : Json()}};
}

std::string encode(const Source& source, const std::vector<Token>& tokens) {
    std::string bytes;
    CodeUnits units(source);
    for (const Token& token : tokens) {
        const std::array numbers{units.at(token.span.offset), units.at(token.span.end()),
                                 static_cast<std::uint32_t>(token.kind)};
        bytes.append(reinterpret_cast<const char*>(numbers.data()), sizeof numbers);
    }
    return bytes;
}

}  // namespace bitloom::web
