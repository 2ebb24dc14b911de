#include "languages/boolx/flow.hpp"

#include <algorithm>
#include <vector>

namespace bitloom::boolx {
namespace {

constexpr std::uint32_t no_link = UINT32_MAX;

// Explores every reachable Control, a straight stretch at a time, and carries each function's result back from its
// returns. A result changes at most twice: from no_return to a label to any_label.
class FlowAnalysis {
public:
    FlowAnalysis(const Code& code, Meter& meter, const TransferObserver& observer)
        : code_(code),
          meter_(meter),
          observer_(observer),
          flow_{MeteredVector<std::uint8_t>(code.commands.size(), meter)},
          latest_(code.commands.size(), no_link, meter),
          stretches_(meter),
          links_(meter),
          changed_(meter),
          effort_left_(16 * std::int64_t{100'000} + 16 * static_cast<std::int64_t>(code.commands.size())) {}

    std::optional<Flow> run() {
        stretch_at({});
        for (std::uint32_t explored = 0; explored < stretches_.size(); ++explored) {
            explore(explored);
            while (!changed_.empty()) spread();
            if (effort_left_ < 0) return std::nullopt;
        }
        return std::move(flow_);
    }

private:
    struct Stretch {
        Control start;
        std::uint32_t sibling;  // another stretch that starts at the same command
        std::uint32_t links = no_link;
        LabelCursor result = no_return;
    };

    // Something that depends on a stretch's result: the stretch before it, or a call to it.
    struct Link {
        std::uint32_t from;
        std::optional<Place> after_call;
        std::uint32_t next;
    };

    Control entry_of(LabelCursor label) const { return {{code_.labels[label], 0}, label}; }

    void spend(std::int64_t effort) {
        effort_left_ -= effort;
        meter_.spend(4 * effort);
    }

    std::uint32_t find(Control control) {
        std::uint32_t index = latest_[control.place.command];
        for (; index != no_link && stretches_[index].start != control; index = stretches_[index].sibling) spend(1);
        return index;
    }

    std::uint32_t stretch_at(Control control) {
        constexpr std::size_t most_variants = 16;
        std::uint32_t& latest = latest_[control.place.command];
        std::size_t variants = 0;
        for (std::uint32_t i = latest; i != no_link && variants < most_variants; i = stretches_[i].sibling) ++variants;
        const bool entry = control.cursor != any_label && !code_.labels.empty() && control == entry_of(control.cursor);
        if (variants == most_variants && !entry && find(control) == no_link) control.cursor = any_label;
        if (const std::uint32_t known = find(control); known != no_link) return known;
        stretches_.push_back({control, latest});
        return latest = static_cast<std::uint32_t>(stretches_.size() - 1);
    }

    void explore(std::uint32_t index) {
        for (Control control = stretches_[index].start;;) {
            spend(1);
            const auto [place, cursor] = control;
            const std::optional<Control> next = advance(code_, control);
            flow_.visits[place.command] |= next ? Flow::passes : Flow::faults;
            if (!next) return;
            const Op op = code_.commands[place.command].op;
            if (observer_ && (op == Op::jump || op == Op::call)) observer_(place.command, cursor);
            switch (op) {
                case Op::if_one:
                case Op::if_null:
                    link(index, {Code::when_true(place), cursor});
                    return link(index, {code_.when_false(place), cursor});
                case Op::otherwise:
                case Op::end_if:
                case Op::label: return link(index, *next);
                case Op::jump: return transfer(index, cursor, std::nullopt);
                case Op::call: return transfer(index, cursor, place.following());
                case Op::leave:
                case Op::end_of_file: return merge_result(index, cursor);
                default: control = *next;
            }
        }
    }

    void transfer(std::uint32_t from, LabelCursor cursor, std::optional<Place> after_call) {
        if (cursor != any_label) return link(from, entry_of(cursor), after_call);
        for (LabelCursor label = 0; !all_entered_ && label < code_.labels.size(); ++label) stretch_at(entry_of(label));
        all_entered_ = true;
        deliver({from, after_call, no_link}, any_label);
    }

    void link(std::uint32_t from, Control to, std::optional<Place> after_call = std::nullopt) {
        const std::uint32_t target = stretch_at(to);
        links_.push_back({from, after_call, stretches_[target].links});
        stretches_[target].links = static_cast<std::uint32_t>(links_.size() - 1);
        deliver(links_.back(), stretches_[target].result);
    }

    void deliver(Link dependent, LabelCursor result) {
        if (result == no_return) return;
        if (dependent.after_call) return link(dependent.from, {*dependent.after_call, result});
        merge_result(dependent.from, result);
    }

    void merge_result(std::uint32_t index, LabelCursor result) {
        LabelCursor& known = stretches_[index].result;
        if (known == result || known == any_label) return;
        known = known == no_return ? result : any_label;
        changed_.push_back(index);
    }

    void spread() {
        const Stretch stretch = stretches_[changed_.back()];
        changed_.pop_back();
        for (std::uint32_t i = stretch.links; i != no_link; i = links_[i].next) {
            spend(1);
            deliver(links_[i], stretch.result);
        }
    }

    const Code& code_;
    Meter& meter_;
    const TransferObserver& observer_;
    Flow flow_;
    MeteredVector<std::uint32_t> latest_;  // for each command, the newest stretch that starts there
    MeteredVector<Stretch> stretches_;
    MeteredVector<Link> links_;
    MeteredVector<std::uint32_t> changed_;
    std::int64_t effort_left_;
    bool all_entered_ = false;
};

}  // namespace

std::optional<Control> advance(const Code& code, Control control) {
    const auto [place, cursor] = control;
    const auto unless = [](bool faults, Control next) { return faults ? std::nullopt : std::optional(next); };
    const bool known = cursor != any_label;
    const bool no_labels = code.labels.empty();
    switch (code.commands[place.command].op) {
        case Op::otherwise: return unless(place.open == 0, {code.after_else(place), cursor});
        case Op::second_else: return std::nullopt;
        case Op::end_if: return unless(place.open == 0, {{place.command + 1, place.open - 1}, cursor});
        case Op::next_label:
            return unless(no_labels || cursor + 1 == code.labels.size(),
                          {place.following(), known ? cursor + 1 : cursor});
        case Op::previous_label:
            return unless(no_labels || cursor == 0, {place.following(), known ? cursor - 1 : cursor});
        case Op::first_label: return unless(no_labels, {place.following(), 0});
        case Op::jump:
        case Op::call: return unless(no_labels, control);
        case Op::if_one:
        case Op::if_null:
        case Op::leave:
        case Op::end_of_file: return control;
        default: return Control{place.following(), cursor};
    }
}

std::optional<Flow> analyse_flow(const Code& code, Meter& meter, const TransferObserver& observer) {
    return FlowAnalysis(code, meter, observer).run();
}

std::vector<LabelCursor> destinations(const Code& code, Meter& meter) {
    std::vector<LabelCursor> found(code.commands.size(), never_reached);
    const bool complete = analyse_flow(code, meter, [&](std::uint32_t command, LabelCursor cursor) {
                              LabelCursor& known = found[command];
                              known = known == never_reached || known == cursor ? cursor : any_label;
                          }).has_value();
    if (!complete) found.assign(found.size(), any_label);
    return found;
}

}  // namespace bitloom::boolx
