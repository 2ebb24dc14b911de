#include "languages/bologna/compiler/guest.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

#include "languages/bologna/compiler/difference.hpp"
#include "languages/bologna/compiler/lower.hpp"
#include "languages/bologna/compiler/observer.hpp"

namespace bitloom::bologna {
namespace {

using engines::Site;

class LoopUnit final : public engines::Unit {
public:
    LoopUnit(Observer& observer, TapeContext& context, const Region& region, Lowered& lowered)
        : observer_(observer),
          context_(context),
          code_(context.code),
          state_(context.state),
          region_(region),
          handovers_(lowered.handovers.begin(), lowered.handovers.end(), context.runtime.meter),
          reach_(lowered.reach) {}

    // Arrays grow as a program runs, and code that was made for short ones is slow on long ones. So from time to time
    // all is profiled and compiled again, though never so often that this takes more than a few percent of the run.
    Run run(Site site, engines::Executable& code) override {
        Run result = run_code(site, code);
        result.outdates_all = context_.tuning.reprofiling && context_.shelf_life < 0;
        if (result.outdates_all) {
            observer_.profile.age();
            context_.shelf_life = context_.tuning.shelf_life_growth * context_.all_spent;
        }
        return result;
    }

    // A check for missing cells may fail for the sake of a loop that is not even entered.
    void retire() override {
        std::set<std::uint32_t> blamed;
        for (const Handover& handover : handovers_) {
            if (!handover.taken) continue;
            if (handover.blamed != Block::none) blamed.insert(handover.blamed);
            for (std::uint32_t i = handover.command; i < handover.checked_to; ++i) {
                if (opens(code_.commands[i].op))
                    observer_.profile.record(static_cast<std::uint32_t>(code_.commands[i].value)).fenced = true;
            }
        }
        for (const std::uint32_t block : blamed) ++observer_.profile.record(block).failures;
    }

private:
    Run run_code(Site site, engines::Executable& code) {
        constexpr std::int64_t handover_work = 10;  // what getting in and out costs here, in steps
        if (region_.pointer.value_or(state_.pointer) != state_.pointer) {
            observer_.profile.record(site).roams = true;
            return {0, 0, true};
        }
        context_.reach = reach_;
        context_.start_at(state_.pointer);
        context_.patience = context_.tuning.patience;
        context_.counts[0] = state_.counts[code_.blocks[site].depth];
        Handover& handover = handovers_[static_cast<std::size_t>(code.run(context_))];
        context_.settle();
        const std::int64_t work = std::exchange(context_.spent, 0) / context_.tuning.fuel_per_step + handover_work;

        state_.pointer = state_.tape.index_of(context_.pointer) + handover.lag;
        state_.tape.cover(state_.pointer, state_.pointer);
        state_.command = handover.command;
        if (&handover == &handovers_.back()) {
            observer_.skip_to_end(site, work);
            return {work, 0, false};
        }
        handover.taken = true;
        for (std::uint32_t block = handover.block; block != code_.blocks[site].parent;
             block = code_.blocks[block].parent) {
            state_.counts[code_.blocks[block].depth] =
                static_cast<std::int32_t>(context_.counts[region_.depth_of(code_, block)]);
        }
        observer_.skip_into(site, handover.block, work);
        // After a failed guess the code may have been taking slow paths. Other exits cost only what the machine then
        // does.
        return {work, handover.blamed != Block::none ? work : 0, true};
    }

    Observer& observer_;
    TapeContext& context_;
    const Code& code_;
    State& state_;
    Region region_;
    MeteredVector<Handover> handovers_;
    std::int64_t reach_;
};

class TapeGuest final : public Guest {
public:
    TapeGuest(const Code& code, Runtime& runtime, const Tuner& tuner)
        : code_(code),
          tuning_{tuner},
          observer_(code, tuning_, runtime),
          context_(code, tuning_, runtime, observer_.machine.state) {}

    std::optional<Arrival> interpret() override {
        const std::optional<Arrival> arrival = observer_.run();
        if (arrival) context_.shelf_life += tuning_.shelf_life_per_step * arrival->work;
        return arrival;
    }
    std::size_t sites() const override { return code_.blocks.size(); }
    engines::Prices prices() const override { return {.unit = 10'000, .command = 70, .advance = 100'000, .again = 5}; }
    std::int64_t weight(Site site) const override { return observer_.profile[site].commands; }
    engines::Region plan(Site site) override { return {{site}, weight(site)}; }

    engines::Translation translate(const engines::Region& planned, const ir::Target& target) override {
        const Site loop = planned.sites.front();
        const bool knows_pointer =
            code_.rules.edge == Edge::stop && tuning_.known_pointer && !observer_.profile[loop].roams;
        const Position start = code_.source->position(code_.commands[code_.blocks[loop].open].offset);
        return translate({loop, knows_pointer ? std::optional(context_.state.pointer) : std::nullopt}, target,
                         fmt::format("the loop at {}:{}", start.line, start.column));
    }

    engines::Translation translate_all(const ir::Target& target) override {
        return translate({.pointer = code_.rules.edge == Edge::stop ? std::optional(0) : std::nullopt}, target,
                         "the whole program");
    }

    void show_trees(const engines::Show& show) override { show_tree_ = show; }

    std::optional<Difference> difference_from(const Machine& plain) const override {
        return difference_between(context_.state, static_cast<const PlainMachine&>(plain), code_);
    }
    bool owns(std::int64_t address, std::int64_t bytes) const override {
        return context_.state.tape.stores(address, bytes) || lies_in(&context_, sizeof context_, address, bytes);
    }

private:
    engines::Translation translate(const Region& region, const ir::Target& target, const std::string& title) {
        Meter& meter = context_.runtime.meter;
        // A job that fails takes the workshop with it, since that may hold much memory, or half-done work.
        std::unique_ptr<Workshop> workshop =
            workshop_ ? std::move(workshop_) : std::make_unique<Workshop>(code_.rules.cell_bytes, tuning_, meter);
        Job job{code_, region, observer_.profile, target, meter, *workshop};
        const Body tree = optimise(job);
        if (show_tree_) {
            show_tree_("; " + title + "\n");
            print_tree(tree, job, show_tree_);
        }
        Lowered lowered = lower(tree, job, context_);
        // If the tape cannot reach that far, the plain machine may still manage.
        context_.reach = lowered.reach;
        context_.start_at(context_.state.pointer);
        if (workshop->algebra.size() <= tuning_.most_formulas) workshop_ = std::move(workshop);
        context_.shelf_life += tuning_.shelf_life_per_instruction * static_cast<std::int64_t>(lowered.function.size());
        auto unit = std::make_unique<LoopUnit>(observer_, context_, region, lowered);
        return {title, std::move(lowered.function), std::move(unit)};
    }

    const Code& code_;
    Tuning tuning_;
    Observer observer_;
    TapeContext context_;
    std::unique_ptr<Workshop> workshop_;
    engines::Show show_tree_;
};

}  // namespace

std::unique_ptr<Guest> make_guest(const Code& code, Runtime& runtime, const Tuner& tuner) {
    return std::make_unique<TapeGuest>(code, runtime, tuner);
}

}  // namespace bitloom::bologna
