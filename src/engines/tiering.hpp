// Runs a program on its plain machine, and compiles the parts that prove hot.
//
// A language marks some places as *sites*, where compiled code could take over. The work that the machine does on a
// site's account is its *heat*. Once that would have paid for compiling it, the language plans a region round the site,
// which becomes a *unit*. A unit may hand back to the machine anywhere, by a *side exit*: at a fault, at code that has
// never run, or where a guess has failed. Those make the site hot again, and it is compiled anew with what the machine
// has seen since.
//
// All work earns *credit*, and compiling spends it, so that however many sites are hot it never takes much of a run.

#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engines/engine.hpp"
#include "ir/passes/passes.hpp"

namespace bitloom::engines {

using Site = std::uint32_t;
using Show = std::function<void(std::string_view)>;

// What compiling is reckoned to cost. Like all work here, it is counted in steps of the plain machine.
struct Prices {
    std::int64_t unit;       // whatever its size
    std::int64_t command;    // each that it covers
    std::int64_t advance;    // the credit that a run starts with
    std::int64_t again = 1;  // how many times its price a unit's side exits must cost before it is replaced
};

struct Region {
    std::vector<Site> sites;  // where it can be entered, the hot one first
    std::int64_t commands;
};

// A region's code, with what the language needs to enter and leave it.
class Unit {
public:
    virtual ~Unit() = default;

    struct Run {
        std::int64_t work;  // roughly
        std::int64_t heat;  // how much of that a better unit might have saved
        bool side_exit;
        bool outdates_all = false;  // the language wants to see the program afresh, so every unit is dropped
    };
    // Takes the machine's state from the site to wherever the code leaves it.
    virtual Run run(Site site, Executable& code) = 0;
    // Tells the language's profile where the code has been wrong, before it is compiled again.
    virtual void retire() {}
};

struct Translation {
    std::string title;  // for listings
    ir::Function function;
    std::unique_ptr<Unit> unit;
};

// A running program, as its language presents it to the driver.
class Guest {
public:
    virtual ~Guest() = default;

    struct Arrival {
        Site site;
        std::int64_t work;  // since the machine last stopped
        std::int64_t heat;  // for this site
    };
    // Runs the plain machine to the next site. Nothing once the program has ended.
    virtual std::optional<Arrival> interpret() = 0;

    virtual std::size_t sites() const = 0;
    virtual Prices prices() const = 0;
    // How many commands a site's heat has to pay for.
    virtual std::int64_t weight(Site site) const = 0;
    // The machine is at this site, in both.
    virtual Region plan(Site site) = 0;
    virtual Translation translate(const Region& region, const ir::Target& target) = 0;
    // The whole program, with nothing known of its runs. It is only for reading.
    virtual Translation translate_all(const ir::Target& target) = 0;
    // From now on, each translation shows what the language's optimiser has made of it.
    virtual void show_trees(const Show& /*show*/) {
        misuse("only Bologna and brainfuck are optimised as trees", "--dump ir shows the compiled program");
    }
};

struct Tiering {
    Backend backend;
    bool may_fall_back = false;  // on the portable engine, if the system refuses this one
    // Gets each unit's listing. `assembly` chooses that over IR.
    Show show{};
    bool assembly = false;
    Tuner tuner{};  // for the driver and the passes
};

// `engine` is not Engine::step.
Tiering tiering_for(Engine engine);

void run(Guest& guest, const Tiering& tiering, Meter& meter);

// Gives Tiering::show the whole program's listing.
void show_all(Guest& guest, const Tiering& tiering);

// Does what `--dump` asks for. A hot dump goes to the person at the keyboard, since the program has the output.
void dump(Guest& guest, Dump what, Engine engine, Runtime& runtime);

}  // namespace bitloom::engines
