#include "languages/boolx/link/link.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "languages/boolx/link/pasted.hpp"
#include "languages/boolx/names.hpp"
#include "source/spelling.hpp"
#include "source/text.hpp"

namespace bitloom::boolx {
namespace {

Code parse_quietly(const Source& source, Meter& meter) {
    Warnings ignored;
    return parse(source, ignored, meter);
}

std::string_view without_trailing_space(std::string_view text) {
    while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
    return text;
}

class Linker {
public:
    Linker(const Source& source, const Library& library, Meter& meter)
        : source_(source),
          library_(library),
          meter_(meter),
          own_(source.name(),
               std::string(without_trailing_space(source.text().substr(0, source.text().find(library_divider))))),
          code_(parse_quietly(own_, meter)),
          label_count_(static_cast<std::uint32_t>(code_.labels.size())) {
        meter.hold(own_.size());
        for (std::uint32_t label = 0; label < label_count_; ++label) define(label);
    }

    std::vector<Edit> link(Warnings& warnings) {
        const std::vector<Fingerprint> present = pasted_routines(source_, library_, meter_);
        std::vector<Edit> edits;
        std::uint64_t size = source_.size();
        const auto change = [&](Edit edit) {
            if (source_.text(edit.span) == edit.text) return;
            size = size + edit.text.size() - edit.span.length;
            if (size > max_source_bytes) refuse_size(edit.span);
            meter_.spend(edit.text.size());
            meter_.hold(edit.text.size());
            append(meter_, edits, std::move(edit));
        };
        for (NamedTransfer& transfer : named_transfers(code_, meter_)) {
            if (!transfer.label) transfer.label = routine_called(name_after(code_, transfer.command));
            if (transfer.misses() && !warnings.full()) warn_of_miss(transfer, warnings);
            change(transfer.recounted());
        }
        Edit ending{{own_.size(), source_.size() - own_.size()}, "\n"};
        if (!pasted_.empty()) ending.text += fmt::format("\n{}{}", library_divider, pasted_);
        if (present != wanted_) warn_of_routines(warnings);
        change(std::move(ending));
        return edits;
    }

private:
    void define(std::uint32_t label) {
        const std::string_view name = name_of_label(code_, label);
        meter_.spend(name.size() + 16);
        if (name.empty()) return;
        const std::uint32_t first = labels_.try_emplace(name, label).first->second;
        if (first == label) return;
        const Position other = own_.position(code_.span(code_.labels[first]).offset);
        fault(with_name(code_, code_.labels[label]), fmt::format("another label is called `{}` already", name),
              fmt::format("it is at {}:{}", other.line, other.column));
    }

    // Its first label. A routine is pasted when it is first asked for.
    std::uint32_t routine_called(Span span) {
        const std::string_view name = own_.text(span);
        const auto routine = library_.find(name);
        if (routine == library_.end()) refuse_name(span);
        const auto [known, is_new] = labels_.try_emplace(name, label_count_);
        if (is_new) {
            const std::string text = as_stored(routine->second, source_.encoding());
            wanted_.push_back(Fingerprint::of(text));
            pasted_ += '\n' + stamp_for(wanted_.back()) + text;
            label_count_ += labels_in(routine->second, span);
        }
        return known->second;
    }

    std::uint32_t labels_in(const std::string& routine, Span call) const {
        const Source source("", routine);
        std::size_t count = 0;
        try {
            count = parse_quietly(source, meter_).labels.size();
        } catch (const Error& error) {
            if (error.status != Status::fault) throw Error(error.status, {call, error.problem.message});
            fault(call, fmt::format("the routine `{}` has a comment that is never closed", own_.text(call)));
        }
        if (count == 0) fault(call, fmt::format("the routine `{}` has no label to call", own_.text(call)));
        return static_cast<std::uint32_t>(count);
    }

    [[noreturn]] void refuse_name(Span span) const {
        constexpr std::size_t longest = 64;  // comparing two names takes quadratic time
        std::vector<std::string_view> known;
        for (const auto& [name, text] : library_) known.push_back(name);
        for (std::uint32_t label = 0; label < code_.labels.size(); ++label) {
            const std::string_view name = name_of_label(code_, label);
            if (!name.empty() && name.size() <= longest) known.push_back(name);
        }
        const std::string guess = span.length <= longest ? suggestion(own_.text(span), known) : "";
        fault(span, fmt::format("no label or library routine is called `{}`", own_.text(span)),
              guess.empty() ? "if this comment is no name, put a space before it" : guess);
    }

    [[noreturn]] static void refuse_size(Span span) {
        throw Error(Status::limit,
                    {span, fmt::format("source size limit reached: the linked program would be over {} MiB",
                                       max_source_bytes >> 20U)});
    }

    void warn_of_miss(const NamedTransfer& transfer, Warnings& warnings) const {
        Problem miss = miss_of(code_, transfer);
        if (transfer.label >= code_.labels.size()) {
            miss.message =
                fmt::format("this is not linked to the routine `{}`", own_.text(name_after(code_, transfer.command)));
        }
        warnings.add(miss.span, std::move(miss.message));
    }

    void warn_of_routines(Warnings& warnings) const {
        const std::size_t divider = source_.text().find(library_divider);
        if (divider == std::string_view::npos) {
            return warnings.add(std::nullopt, "the library routines that the program calls are not pasted in");
        }
        warnings.add(Span{static_cast<std::uint32_t>(divider)},
                     "what follows this line is not what linking would paste there");
    }

    const Source& source_;
    const Library& library_;
    Meter& meter_;
    Source own_;  // the part above the divider, in which offsets are the same
    Code code_;
    std::uint32_t label_count_;                                   // with those that are pasted
    std::unordered_map<std::string_view, std::uint32_t> labels_;  // the program's, and each routine's first
    std::vector<Fingerprint> wanted_;
    std::string pasted_;
};

}  // namespace

std::vector<Edit> link(const Source& source, const Library& library, Warnings& warnings, Meter& meter) {
    return Linker(source, library, meter).link(warnings);
}

}  // namespace bitloom::boolx
