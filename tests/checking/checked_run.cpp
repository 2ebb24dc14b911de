#include "checking/checked_run.hpp"

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "checking/reference.hpp"
#include "ir/print.hpp"

namespace bitloom::test {
namespace {

// The plain machine that runs alongside.
class Shadow {
public:
    Shadow(const Trial& trial, const Loaded& loaded)
        : runtime_({reader_of(trial.input)}, {.timeout = 30}), machine_(loaded.program->start(runtime_)) {}

    void catch_up(const Guest& guest, const Runtime& runtime, const std::string& after) {
        const std::pair ours(runtime.input.position(), runtime.output.position());
        Difference closest{"the place, after input byte", static_cast<std::int64_t>(ours.first)};
        do {
            const std::optional<Difference> difference = guest.difference_from(*machine_);
            if (difference && difference->depth < std::max(closest.depth, 1)) continue;
            if (ours != std::pair(runtime_.input.position(), runtime_.output.position())) continue;
            if (!difference) return;
            closest = *difference;
        } while (step());
        throw std::logic_error(fmt::format("after {}, the state is never the plain machine's; at best, {} {} differs",
                                           after, closest.part, closest.index));
    }

private:
    bool step() {
        try {
            if (machine_->has_ended()) return false;
            machine_->step();
            return true;
        } catch (const Error&) {
            return false;
        }
    }

    Runtime runtime_;
    std::unique_ptr<Machine> machine_;
};

// Stands between the driver and a guest.
class CheckedGuest final : public engines::Guest {
public:
    CheckedGuest(bitloom::Guest& guest, const Runtime& runtime, Shadow& shadow, std::string& ran)
        : guest_(guest), runtime_(runtime), shadow_(shadow), ran_(ran) {}

    std::optional<Arrival> interpret() override { return guest_.interpret(); }
    std::size_t sites() const override { return guest_.sites(); }
    engines::Prices prices() const override { return guest_.prices(); }
    std::int64_t weight(engines::Site site) const override { return guest_.weight(site); }
    engines::Region plan(engines::Site site) override { return guest_.plan(site); }
    engines::Translation translate_all(const ir::Target& target) override { return guest_.translate_all(target); }

    engines::Translation translate(const engines::Region& region, const ir::Target& target) override {
        shadow_.catch_up(guest_, runtime_, "interpreting");
        engines::Translation translation = guest_.translate(region, target);
        translation.unit = std::make_unique<CheckedUnit>(*this, std::move(translation.unit), translation.title);
        return translation;
    }

private:
    struct CheckedUnit final : engines::Unit {
        CheckedUnit(CheckedGuest& owner, std::unique_ptr<Unit> unit, std::string title)
            : owner(owner), unit(std::move(unit)), title(std::move(title)) {}

        Run run(engines::Site site, engines::Executable& code) override {
            if (!std::exchange(has_run, true)) owner.ran_ += "; " + title + "\n";
            const Run run = unit->run(site, code);
            owner.shadow_.catch_up(owner.guest_, owner.runtime_, title);
            if (run.outdates_all) owner.ran_ += "; all outdated\n";
            return run;
        }
        void retire() override {
            owner.ran_ += "; retired\n";
            unit->retire();
        }

        CheckedGuest& owner;
        std::unique_ptr<Unit> unit;
        std::string title;
        bool has_run = false;
    };

    bitloom::Guest& guest_;
    const Runtime& runtime_;
    Shadow& shadow_;
    std::string& ran_;
};

class WatchedCode final : public engines::Executable {
public:
    WatchedCode(ir::Function function, const Guest& guest, std::string& ran)
        : function_(std::move(function)),
          watch_{[&guest](std::int64_t address, std::int64_t bytes) { return guest.owns(address, bytes); }},
          listed_(function_.blocks.size()),
          ran_(ran) {
        function_.lease.resize(0);
    }

private:
    std::int64_t execute(ir::Context& context) override {
        const std::int64_t result = run_plainly(function_, context, &watch_);
        for (std::size_t id = 0; listed_ != watch_.ran; ++id) {
            if (listed_[id] == watch_.ran[id]) continue;
            listed_[id] = true;
            for (const ir::Instruction& instruction : function_.blocks[id].instructions) {
                if (!ir::ends_block(instruction.op)) ran_ += ir::line_of(function_, instruction);
            }
        }
        return result;
    }

    ir::Function function_;
    Watch watch_;
    std::vector<bool> listed_;  // by block
    std::string& ran_;
};

Outcome with_guest(const Trial& trial, const Settings& settings,
                   const std::function<void(const Loaded&, Runtime&, Guest&)>& work) {
    return outcome_of(trial, [&](const Loaded& loaded, Runtime& runtime) {
        const auto guest = loaded.program->guest(runtime, tuner_for(settings));
        guest ? work(loaded, runtime, *guest) : loaded.program->run(runtime, Engine::fastest);
    });
}

Outcome check(const Trial& trial, const Settings& settings, std::string& ran,
              const std::function<engines::Backend(const Guest&)>& backend_for) {
    return with_guest(trial, settings, [&](const Loaded& loaded, Runtime& runtime, Guest& guest) {
        Shadow shadow(trial, loaded);
        CheckedGuest checked(guest, runtime, shadow, ran);
        engines::run(checked, {.backend = backend_for(guest), .tuner = tuner_for(settings)}, runtime.meter);
    });
}

}  // namespace

Outcome tiered_outcome(const Trial& trial, const engines::Backend& backend, const Settings& settings,
                       std::string* listing) {
    engines::Tiering tiering{.backend = backend, .tuner = tuner_for(settings)};
    if (listing != nullptr) tiering.show = [&](std::string_view text) { *listing += text; };
    return with_guest(trial, settings, [&](const Loaded&, Runtime& runtime, Guest& guest) {
        engines::run(guest, tiering, runtime.meter);
    });
}

Outcome checked_outcome(const Trial& trial, const engines::Backend& backend, const Settings& settings) {
    std::string ran;
    return check(trial, settings, ran, [&](const Guest&) { return backend; });
}

Outcome reference_outcome(const Trial& trial, const ir::Target& target, const Settings& settings, std::string& ran) {
    return check(trial, settings, ran, [&](const Guest& guest) {
        const auto compile = [&](const ir::Function& code) { return std::make_unique<WatchedCode>(code, guest, ran); };
        return engines::Backend{"reference", Engine::portable, target, compile};
    });
}

}  // namespace bitloom::test
