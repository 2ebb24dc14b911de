#include "engines/tiering.hpp"

#include <algorithm>
#include <list>
#include <utility>

#include "ir/print.hpp"
#include "ir/verify.hpp"

namespace bitloom::engines {
namespace {

// The driver's settings.
struct DriverTuning {
    Tuner tune;
    Prices usual;  // the language's

    Prices prices{tune("price.unit", usual.unit, {0, 300}), tune("price.command", usual.command, {0, 1}),
                  tune("price.advance", usual.advance, {0, 1'000'000}), tune("price.again", usual.again, {0, 5})};
    // The work of entering a unit and leaving it.
    std::int64_t handover = tune("driver.handover", 20, {1, 1000});
    // Each takes a page at least. One more, and all are dropped.
    std::size_t most_units = tune("driver.most_units", 4000U, {1, 8});
    // The work that passes before compiling is tried again, once there has been no memory for it.
    std::int64_t pause = tune("driver.pause", 10'000'000, {0, 1000});
};

// Takes a function from its front end to where an engine can have it.
void prepare(Translation& translation, const Tiering& tiering, const ir::Tuning& passes) {
    ir::Function& function = translation.function;
    if (tiering.show) tiering.show("; " + translation.title + "\n");
    ir::optimise(function, tiering.backend.target, passes);
    if (tiering.show && !tiering.assembly) ir::print(function, tiering.show);
    ir::allocate_registers(function, tiering.backend.target);
    if (passes.verify) ir::verify(function, "allocate_registers");
    if (tiering.show && tiering.assembly) tiering.show(tiering.backend.disassemble(function));
}

class Driver {
public:
    Driver(Guest& guest, Tiering tiering, Meter& meter)
        : guest_(guest),
          tiering_(std::move(tiering)),
          tuning_{tiering_.tuner, guest.prices()},
          passes_{tiering_.tuner},
          sites_(guest.sites(), meter),
          credit_(prices_.advance) {}

    void run() {
        if (!tiering_.may_fall_back && tiering_.backend.engine != Engine::portable) try_backend();
        while (const auto arrival = guest_.interpret()) {
            SiteState& site = sites_[arrival->site];
            credit_ += arrival->work;
            site.heat += arrival->heat;
            if (credit_ >= wanted_ && is_hot(arrival->site)) compile(arrival->site);
            if (site.compiled == nullptr) continue;
            const auto [work, heat, side_exit, outdates_all] =
                site.compiled->unit->run(arrival->site, *site.compiled->code);
            credit_ += work + tuning_.handover;
            site.compiled->left_early = site.compiled->left_early || side_exit;
            site.heat += side_exit ? heat + tuning_.handover : 0;
            if (outdates_all) forget_all();
        }
    }

private:
    struct Compiled {
        std::unique_ptr<Unit> unit;
        std::unique_ptr<Executable> code;
        std::vector<Site> sites;
        std::size_t entrances;  // how many of those still lead here
        std::int64_t price;     // of doing it again, which doubles each time since the last time did not help
        bool left_early = false;
    };

    struct SiteState {
        Compiled* compiled = nullptr;
        std::int64_t heat = 0;
    };

    // Whoever asks for an engine that the system forbids hears so before the program starts.
    void try_backend() {
        static constexpr ir::Helper never_called{"refuel", nullptr};
        ir::Function nothing(*sites_.get_allocator().meter, never_called);
        nothing.blocks.push_back({{{.op = ir::Op::leave, .a = ir::Operand::constant(0)}}});
        if (!tiering_.backend.compile(nothing)) refuse_native();
    }

    std::int64_t price_of(std::int64_t commands) const {
        return tiering_.backend.price_factor * (prices_.unit + prices_.command * commands);
    }

    bool is_hot(Site site) const {
        const auto& [compiled, heat] = sites_[site];
        if (compiled != nullptr) return compiled->left_early && heat >= compiled->price;
        return heat >= prices_.unit && heat >= price_of(guest_.weight(site));
    }

    void compile(Site site) {
        constexpr std::int64_t dearest = std::int64_t{1} << 50U;
        if (units_.size() == tuning_.most_units) {
            // Making the same units again would fill it again, so each wait is twice the last.
            forget_all();
            wait_ = std::min(2 * wait_ + 1, dearest);
            wanted_ = credit_ + wait_;
            return;
        }
        Region region{};
        if (!if_memory_allows([&] { region = guest_.plan(site); })) return give_up(site, prices_.unit);
        const std::int64_t price = price_of(region.commands);
        wanted_ = credit_ < price ? price : 0;
        if (credit_ < price) return;
        credit_ -= price;

        const Compiled* const old = sites_[site].compiled;
        if (old != nullptr) old->unit->retire();
        const std::int64_t again =
            std::max(prices_.again * price + 1, old != nullptr ? std::min(2 * old->price, dearest) : 0);
        if (!if_memory_allows([&] { install(std::move(region), again); })) give_up(site, price);
    }

    // There is no memory for compiling, but the plain machine may manage without.
    void give_up(Site site, std::int64_t price) {
        sites_[site].heat = 0;
        wanted_ = credit_ + tuning_.pause + 100 * price;
    }

    void install(Region region, std::int64_t price) {
        Translation translation = guest_.translate(region, tiering_.backend.target);
        prepare(translation, tiering_, passes_);
        auto code = tiering_.backend.compile(translation.function);
        if (!code) {
            if (!tiering_.may_fall_back) refuse_native();
            tiering_.backend = backend_for(Engine::portable);
            code = tiering_.backend.compile(translation.function);
        }
        const std::size_t entrances = region.sites.size();
        Compiled& compiled = units_.emplace_back(
            Compiled{std::move(translation.unit), std::move(code), std::move(region.sites), entrances, price});
        bool replaces = false;
        for (const Site site : compiled.sites) {
            Compiled* const old = std::exchange(sites_[site], {&compiled}).compiled;
            if (old != nullptr && --old->entrances == 0) replaces = true;
        }
        if (replaces) units_.remove_if([](const Compiled& each) { return each.entrances == 0; });
    }

    void forget_all() {
        for (const Compiled& compiled : units_) {
            for (const Site site : compiled.sites) sites_[site] = {};
        }
        units_.clear();
    }

    Guest& guest_;
    Tiering tiering_;
    DriverTuning tuning_;
    const Prices& prices_ = tuning_.prices;
    ir::Tuning passes_;
    MeteredVector<SiteState> sites_;
    std::list<Compiled> units_;
    std::int64_t credit_;
    std::int64_t wanted_ = 0;  // the credit that the next compiling waits for
    std::int64_t wait_ = 0;    // after all units were last dropped for being too many
};

}  // namespace

Tiering tiering_for(Engine engine) { return {backend_for(engine), engine == Engine::fastest}; }

void run(Guest& guest, const Tiering& tiering, Meter& meter) { Driver(guest, tiering, meter).run(); }

void show_all(Guest& guest, const Tiering& tiering) {
    Translation translation = guest.translate_all(tiering.backend.target);
    prepare(translation, tiering, {tiering.tuner});
}

void dump(Guest& guest, Dump what, Engine engine, Runtime& runtime) {
    if (engine == Engine::step) misuse("--engine step compiles nothing, so there is nothing to dump");
    Tiering tiering = tiering_for(engine);
    tiering.assembly = what == Dump::assembly || what == Dump::hot_assembly;
    if (tiering.assembly && tiering.backend.disassemble == nullptr) {
        misuse("the portable engine has no assembly", "--dump ir shows the compiled program");
    }
    const bool hot = what >= Dump::hot_tree;
    const Show show = [&](std::string_view text) {
        hot ? runtime.remark(Remark::explanation, text) : runtime.output.write(text);
    };
    if (what == Dump::tree || what == Dump::hot_tree) {
        guest.show_trees(show);
    } else {
        tiering.show = show;
    }
    hot ? run(guest, tiering, runtime.meter) : show_all(guest, tiering);
}

}  // namespace bitloom::engines
