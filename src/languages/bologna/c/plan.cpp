// The best loops need a profile: that a scratch cell is always 0 cannot be proved, only seen. So the program is first
// *rehearsed* for a moment. The optimiser then guesses as it does in a run, but there a wrong guess costs one more
// compilation, and here it would cost a visit to the plain machine every time. So each loop that has vanished on a
// guess is distrusted, which turns its closed form into a shortcut with the ordinary loop behind it.

#include "languages/bologna/c/plan.hpp"

#include <map>
#include <stdexcept>

#include "languages/bologna/compiler/observer.hpp"

namespace bitloom::bologna::c {
namespace {

constexpr ir::Target any_processor{
    .registers = 12, .narrowest_promoted = 1, .branch_cost = 6, .short_offset = 0, .vector_bytes = 16, .unrolling = 1};

// The optimiser takes what it leaves out never to come back. A jump to nowhere makes it forget all that it knows.
Code shallow(const Code& original, const Tuning& tuning, Meter& meter) {
    meter.hold(original.size() * sizeof(Command) + original.blocks.size() * sizeof(Block));
    Code code = original;
    for (const Block& block : code.blocks) {
        if (block.depth != tuning.deepest) continue;
        for (std::uint32_t i = block.open; i <= block.close; ++i) {
            const bool first = i == block.open;
            code.commands[i] = {code.commands[i].offset, first ? memory_cells : 0, Operand::Kind::literal,
                                first ? Op::seek : Op::add};
        }
    }
    // Drawing the cells would slow the rehearsal down, and the optimiser knows no difference.
    for (Command& command : code.commands) command.op = command.op == Op::show_cells ? Op::exit : command.op;
    return code;
}

void rehearse(const Code& code, std::string_view input, Profile& profile) {
    std::int64_t steps = profile.tuning.rehearsal;
    Runtime stage({reader_of(input)}, {.max_memory = 256 << 20, .max_output = 1 << 20});
    std::optional<Observer> observer;
    try {
        observer.emplace(code, profile.tuning, stage);
        for (std::optional<engines::Guest::Arrival> arrival; steps > 0 && (arrival = observer->run());)
            steps -= arrival->work;
    } catch (const Error&) {
        // What it has seen before a fault or a limit is as good as any.
        if (!observer) return;
    }
    for (std::uint32_t block = 0; block < code.blocks.size(); ++block) {
        if (!observer->profile.has_record(block)) continue;
        // Which way a branch goes says too much about the one input.
        (profile.record(block) = observer->profile[block]).tests = 0;
    }
    for (std::uint32_t command = 0; command < code.size(); ++command) {
        if (observer->profile.meets_edge(command)) profile.see_edge(command);
    }
}

// Lists the blocks that guesses outside shortcuts are about, each with the block that the guess is in.
void find_guesses(const Body& body, std::uint32_t within, std::vector<std::pair<std::uint32_t, std::uint32_t>>& found) {
    for (const Node& node : body) {
        if (const Loop* const loop = std::get_if<Loop>(&node.what)) find_guesses(loop->body, loop->block, found);
        if (const Effect* const effect = std::get_if<Effect>(&node.what)) {
            for (const Guard& guard : effect->guards) {
                if (guard.block != Block::none) found.emplace_back(guard.block, within);
            }
        }
    }
}

// Returns whether there was any guess. A loop's shortcut needs those inside it to be trusted, so the outermost that has
// vanished is tried first.
bool distrust_guesses(const Body& body, const Code& code, Profile& profile, bool only_outermost) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> guesses;
    find_guesses(body, Block::none, guesses);
    std::vector<std::uint32_t> blamed;
    for (const auto& [about, within] : guesses) {
        const std::size_t before = blamed.size();
        if (about == within && profile.trusts(about)) blamed.push_back(about);
        for (std::uint32_t block = about; block != within; block = code.blocks[block].parent) {
            if (!profile.trusts(block)) continue;
            if (only_outermost) blamed.resize(before);
            blamed.push_back(block);
        }
    }
    if (blamed.empty() && !guesses.empty()) throw std::logic_error("a distrusted loop still has a guess");
    for (const std::uint32_t block : blamed) profile.record(block).failures = profile.tuning.most_failures;
    return !guesses.empty();
}

// A shortcut stays right however the body behind it changes, and the earlier it was found, the more it could see
// through. So a loop keeps its first leap, if it runs long enough to pay for a large one.
void keep_leaps(Body& body, const Profile& profile, std::map<std::uint32_t, Shortcut>& kept) {
    for (Node& node : body) {
        Loop* const loop = std::get_if<Loop>(&node.what);
        if (loop == nullptr) continue;
        keep_leaps(loop->body, profile, kept);
        if (profile[loop->block].mean_rounds() < profile.tuning.rounds_for_first_leap) continue;
        if (loop->shortcut && loop->shortcut->rounds != 1) kept.try_emplace(loop->block, *loop->shortcut);
        if (const auto first = kept.find(loop->block); first != kept.end()) loop->shortcut = first->second;
    }
}

}  // namespace

Plan::Plan(const Code& original, std::string_view input, const Tuning& tuning, Meter& meter)
    : code(shallow(original, tuning, meter)),
      profile(code, tuning, meter),
      workshop(code.rules.cell_bytes, tuning, meter),
      job{code,    {.pointer = code.rules.edge == Edge::stop ? std::optional(0) : std::nullopt},
          profile, any_processor,
          meter,   workshop} {
    rehearse(code, input, profile);
    std::map<std::uint32_t, Shortcut> leaps;
    int pass = 0;
    do {
        body.clear();
        job.lease.resize(0);
        body = optimise(job);
        keep_leaps(body, profile, leaps);
    } while (distrust_guesses(body, code, profile, pass++ < tuning.careful_passes));
}

}  // namespace bitloom::bologna::c
