// Answers what an editor asks about a program's text: its outline, its hints, what a command does, where a label or a
// name is used. Every place is a span of the source, so that any editor can turn it into its own kind of position.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "languages/load.hpp"

namespace bitloom::tools {

struct Explanation {
    Span command;
    std::string text;
};

// Each part is worked out when it is first asked for. Of a program that did not load, only the tokens are known.
class Guide {
public:
    // `loaded` outlives the guide. Running into the limits throws.
    explicit Guide(const Loaded& loaded, const Limits& limits = {}) : loaded_(loaded), limits_(limits) {}

    const std::vector<Token>& tokens();
    const Outline& outline();
    const Annotations& annotations();

    // Those that stand in the span or at its end.
    std::span<const InlayHint> hints(Span within);
    // The sections and comments that have more than one line.
    struct Fold {
        Span span;
        const Section* section;  // null for a comment
    };
    std::vector<Fold> folds();
    std::optional<Explanation> explain(std::uint32_t offset);
    // The innermost label, loop or scope whose body holds the command at `offset`; null if there is none.
    const Section* section_round(std::uint32_t offset);

    // The mention at the offset, or else one that ends there; null if there is none.
    const Mention* mention_at(std::uint32_t offset);
    // Of a symbol that is defined more than once: the last definition before the mention.
    const Mention& definition(const Mention& mention);
    std::vector<Mention> references(const Mention& mention);
    // Throws wrong usage if the name is malformed or taken.
    std::vector<Edit> rename(const Mention& mention, std::string_view name);

private:
    std::optional<Explanation> explain_from_summary(std::uint32_t offset);

    const Loaded& loaded_;
    Limits limits_;
    std::optional<std::vector<Token>> tokens_;
    std::optional<Outline> outline_;
    std::optional<Annotations> annotations_;
};

}  // namespace bitloom::tools
