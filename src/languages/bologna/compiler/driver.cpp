#include "languages/bologna/compiler/driver.hpp"

#include <algorithm>
#include <map>
#include <memory>

#include "languages/bologna/compiler/lower.hpp"
#include "languages/bologna/compiler/optimise.hpp"

namespace bitloom::bologna {
namespace {

Region whole(const Code& code) { return {0, code.size(), true, 0}; }

class Driver {
public:
    Driver(const Code& code, Runtime& runtime, Engine engine, Thresholds thresholds)
        : code_(code),
          meter_(runtime.meter),
          engine_(engine),
          thresholds_(thresholds),
          machine_(code, runtime),
          state_(machine_.state),
          context_(code, runtime, state_),
          profile_(code, meter_),
          loops_(code.blocks.size(), meter_) {}

    void run() {
        // Without a loop no command runs twice, so only someone who asks for an engine gets one.
        if (code_.size() <= thresholds_.short_program && (engine_ != Engine::fastest || !code_.blocks.empty())) {
            if (const auto unit = compile(whole(code_))) execute(*unit);
        }
        while (state_.command < code_.size()) interpret();
    }

    void dump(Dump what) {
        const Steps steps = optimise(code_, whole(code_), profile_, meter_);
        engines::dump(lower(steps, context_, true).function, what, context_.runtime.output);
    }

private:
    struct Unit {
        Region region;
        std::unique_ptr<engines::Executable> executable;
        MeteredVector<Exit> exits;
        std::int64_t reach;
        std::uint32_t wrong_pointers = 0;
    };

    struct Loop {
        Unit* unit = nullptr;
        std::uint32_t heat = 0;
        bool roams = false;  // it has been entered on different cells
    };

    void interpret() {
        const auto [index, commands_run] = machine_.run_until_event();
        const Command& command = code_.commands[index];
        credit_ += commands_run;
        if (state_.command == code_.size()) return;
        if (!is_bracket(command.op)) {
            profile_.stops[index] = true;
            return;
        }
        profile_.entered[command.value] = true;
        if (command.op != Op::open_query) start_round(static_cast<std::uint32_t>(command.value));
    }

    void start_round(std::uint32_t block) {
        Loop& loop = loops_[block];
        if (loop.unit == nullptr && (++loop.heat < thresholds_.hot || credit_ < 0 || !compile_loop(block))) return;
        Unit& unit = *loop.unit;
        bool outdated = false;
        if (unit.region.pointer.value_or(state_.pointer) != state_.pointer) {
            outdated = loop.roams = ++unit.wrong_pointers >= 2;
        } else if (Exit& exit = execute(unit); exit.command < unit.region.end || exit.last_guarded != 0) {
            outdated = ++exit.taken >= thresholds_.hot && credit_ >= 0;
            if (outdated) fence(exit);
        }
        if (!outdated) return;
        loop.unit = nullptr;
        units_.erase(block);
    }

    // A guard may fail for the sake of a loop that is not even entered.
    void fence(const Exit& exit) {
        for (std::uint32_t i = exit.command; i < exit.last_guarded; ++i) {
            if (opens(code_.commands[i].op)) profile_.fenced[code_.commands[i].value] = true;
        }
    }

    bool compile_loop(std::uint32_t block) {
        constexpr std::size_t most_units = 1000;  // each takes a page at least
        if (units_.size() == most_units) drop_units();
        Region region{code_.blocks[block].open, code_.blocks[block].close + 1};
        if (code_.rules.bounded() && !loops_[block].roams) region.pointer = state_.pointer;
        auto unit = compile(region);
        if (unit) loops_[block].unit = (units_[block] = std::move(unit)).get();
        return loops_[block].unit != nullptr;
    }

    void drop_units() {
        for (const auto& [block, unit] : units_) loops_[block] = {};
        units_.clear();
    }

    // Null if there is no memory for it, since the plain machine may manage without.
    std::unique_ptr<Unit> compile(const Region& region) {
        constexpr std::int64_t overhead = 200;  // commands' worth
        std::unique_ptr<Unit> unit;
        const bool compiled = if_memory_allows([&] {
            const Steps steps = optimise(code_, region, profile_, meter_);
            Lowered lowered = lower(steps, context_, engine_ != Engine::portable && engines::has_native);
            credit_ -= thresholds_.compile_cost *
                       (overhead + static_cast<std::int64_t>(steps.size() + lowered.function.instructions.size()));
            context_.reach = lowered.reach;
            context_.start_at(state_.pointer);
            unit = std::make_unique<Unit>(
                Unit{region, engines::compile(lowered.function, engine_), std::move(lowered.exits), lowered.reach});
        });
        if (!compiled) credit_ -= 100 * (overhead + region.end - region.begin);
        return unit;
    }

    Exit& execute(Unit& unit) {
        constexpr std::int64_t handover_cost = 10;
        credit_ += handover_cost;
        context_.reach = unit.reach;
        context_.start_at(state_.pointer);
        Exit& exit = unit.exits[static_cast<std::size_t>(unit.executable->run(context_))];
        state_.pointer = state_.tape.index_of(context_.pointer) + exit.cell;
        state_.command = exit.command;
        if (code_.rules.bounded() && (state_.pointer < 0 || state_.pointer >= memory_cells)) {
            // A scan ran off the memory. Its last move stops at the edge instead, and its `]` has yet to look there.
            state_.pointer = std::clamp<std::int64_t>(state_.pointer, 0, memory_cells - 1);
            profile_.stops[--state_.command - 1] = true;
        }
        state_.tape.cover(state_.pointer, state_.pointer);
        return exit;
    }

    const Code& code_;
    Meter& meter_;
    Engine engine_;
    Thresholds thresholds_;
    PlainMachine machine_;
    State& state_;
    TapeContext context_;
    Profile profile_;
    MeteredVector<Loop> loops_;  // by block
    std::map<std::uint32_t, std::unique_ptr<Unit>> units_;
    // Compiling may take about as long as the plain machine has, so its total is never the larger part of a run.
    std::int64_t credit_ = 100'000;
};

}  // namespace

void run_compiled(const Code& code, Runtime& runtime, Engine engine, Thresholds thresholds) {
    Driver(code, runtime, engine, thresholds).run();
}

void dump_compiled(const Code& code, Runtime& runtime, Dump what) {
    Driver(code, runtime, Engine::fastest, {}).dump(what);
}

}  // namespace bitloom::bologna
