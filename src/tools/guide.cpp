#include "tools/guide.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <iterator>

namespace bitloom::tools {
namespace {

// The item whose span holds the offset, among items that are in order and do not overlap.
template <typename T>
const T* item_at(const std::vector<T>& items, std::uint32_t offset, const auto& span_of) {
    const auto found = std::partition_point(items.begin(), items.end(),
                                            [&](const T& item) { return std::invoke(span_of, item).end() <= offset; });
    return found != items.end() && std::invoke(span_of, *found).holds(offset) ? &*found : nullptr;
}

}  // namespace

const std::vector<Token>& Guide::tokens() {
    const auto tokenise = loaded_.language.tokens;
    if (!tokens_) tokens_ = tokenise == nullptr ? std::vector<Token>() : tokenise(loaded_.source);
    return *tokens_;
}

const Outline& Guide::outline() {
    if (!outline_) outline_ = loaded_.program ? loaded_.program->outline() : Outline();
    return *outline_;
}

const Annotations& Guide::annotations() {
    if (!annotations_) {
        Meter meter(limits_);
        annotations_ = loaded_.program ? loaded_.program->annotate(meter) : Annotations();
    }
    return *annotations_;
}

std::span<const InlayHint> Guide::hints(Span within) {
    const std::vector<InlayHint>& all = annotations().hints;
    const auto first_from = [&](std::uint32_t offset) {
        const auto before = [&](const InlayHint& hint) { return hint.offset < offset; };
        return static_cast<std::size_t>(std::partition_point(all.begin(), all.end(), before) - all.begin());
    };
    const std::size_t first = first_from(within.offset);
    return {all.data() + first, first_from(within.end() + 1) - first};
}

std::vector<Guide::Fold> Guide::folds() {
    std::vector<Fold> folds;
    for (const Section& section : outline().sections) folds.push_back({section.span, &section});
    for (const Token& token : tokens()) {
        if (token.kind == Token::Kind::comment) folds.push_back({token.span, nullptr});
    }
    std::stable_sort(folds.begin(), folds.end(),
                     [](const Fold& a, const Fold& b) { return a.span.offset < b.span.offset; });

    const std::string_view text = loaded_.source.text();
    std::vector<Fold> tall;
    std::size_t line_end = text.find('\n');
    for (const Fold& fold : folds) {
        if (line_end < fold.span.offset) line_end = text.find('\n', fold.span.offset);
        if (line_end < fold.span.end()) tall.push_back(fold);
    }
    return tall;
}

std::optional<Explanation> Guide::explain(std::uint32_t offset) {
    if (!loaded_.program) return explain_from_summary(offset);
    const Span* const command = item_at(outline().commands, offset, [](Span span) { return span; });
    if (command == nullptr) return std::nullopt;
    return Explanation{*command, loaded_.program->explain(*command)};
}

// While the program has an error, the language's short reference must do.
std::optional<Explanation> Guide::explain_from_summary(std::uint32_t offset) {
    const Token* const token = item_at(tokens(), offset, &Token::span);
    if (token == nullptr || token->kind == Token::Kind::comment) return std::nullopt;
    const char first = loaded_.source.text()[token->span.offset];
    for (const auto& [forms, meaning] : loaded_.language.commands) {
        if (forms.starts_with(first) || forms.find(std::string{' ', first}) != std::string_view::npos) {
            return Explanation{token->span, fmt::format("`{}`: {}", forms, meaning)};
        }
    }
    return std::nullopt;
}

const Section* Guide::section_round(std::uint32_t offset) {
    const std::vector<Section>& sections = outline().sections;
    const auto after = std::partition_point(sections.begin(), sections.end(),
                                            [&](const Section& section) { return section.span.offset <= offset; });
    const auto found = std::find_if(std::make_reverse_iterator(after), sections.rend(), [&](const Section& section) {
        const bool opens_it = section.span.offset == offset && section.kind != Section::Kind::label;
        return section.kind != Section::Kind::condition && section.span.holds(offset) && !opens_it;
    });
    return found == sections.rend() ? nullptr : &*found;
}

const Mention* Guide::mention_at(std::uint32_t offset) {
    const Mention* const mention = item_at(annotations().mentions, offset, &Mention::span);
    return mention != nullptr || offset == 0 ? mention : item_at(annotations().mentions, offset - 1, &Mention::span);
}

const Mention& Guide::definition(const Mention& mention) {
    const Mention* found = nullptr;
    for (const Mention& other : annotations().mentions) {
        if (found != nullptr && other.span.offset > mention.span.offset) break;
        if (other.defines && other.symbol == mention.symbol) found = &other;
    }
    return found == nullptr ? mention : *found;
}

std::vector<Mention> Guide::references(const Mention& mention) {
    const std::vector<Mention>& all = annotations().mentions;
    std::vector<Mention> found;
    std::copy_if(all.begin(), all.end(), std::back_inserter(found),
                 [&](const Mention& other) { return other.symbol == mention.symbol; });
    return found;
}

std::vector<Edit> Guide::rename(const Mention& mention, std::string_view name) {
    const Annotations& known = annotations();
    const Naming& naming = known.naming;
    if (!naming.allows(name)) misuse(fmt::format("`{}` cannot be a name", name), std::string(naming.rule));
    if (known.symbols[mention.symbol].name == name) return {};
    if (std::any_of(known.symbols.begin(), known.symbols.end(), [&](const Symbol& s) { return s.name == name; })) {
        misuse(fmt::format("the name `{}` is taken", name));
    }
    std::vector<Edit> edits;
    for (const Mention& other : references(mention)) {
        if (other.name.length > 0) {
            edits.push_back({other.name, std::string(name)});
        } else if (other.defines) {
            edits.push_back({other.name, fmt::format("{}{}{}", naming.before, name, naming.after)});
        }
    }
    return edits;
}

}  // namespace bitloom::tools
