// A body is cut at each node whose move is not known, and one check covers the *stretch* between two cuts. If that
// might meet an edge, the plain machine runs it instead. The optimiser carries no facts over a cut, so whatever has
// happened the C code can go on from there. On a tape with edges, `[>]<+<[…]` becomes
//
//     SCAN(0, 1);                             and a check that it has not run off
//     if (!(p - low >= 2)) { p = interpret(p, 3, 6) + 2; goto resume1; }
//     p[-1] += 1u;
//     resume1:;
//     …

#include "languages/bologna/c/lower.hpp"

#include <span>
#include <utility>

#include "languages/bologna/c/formulas.hpp"
#include "languages/bologna/c/pointer.hpp"
#include "languages/bologna/optimiser/lanes.hpp"
#include "languages/bologna/optimiser/trails.hpp"
#include "runtime/ranges.hpp"

namespace bitloom::bologna::c {
namespace {

std::string all_of(const std::vector<std::string>& conditions) {
    std::string text;
    for (const std::string& condition : conditions) text += (text.empty() ? "" : " && ") + condition;
    return text;
}

class CLowering {
public:
    CLowering(const Code& code, Plan& plan, bool timed)
        : code_(code),
          rules_(code.rules),
          job_(plan.job),
          timed_(timed),
          out_(job_.tuning, job_.meter),
          pointer_(out_, rules_, job_.tuning) {}

    Lowered run(const Body& body) {
        if (rules_.edge == Edge::none && !timed_) trails_ = plan_trails(body, job_);
        lower_stretches(body, Block::none, code_.size());
        return {out_.finish(), pointer_.margin(), interprets_, searches_, !trails_.empty()};
    }

private:
    static constexpr Range here{0, 0};

    Formulas formulas() {
        return {out_, job_.algebra, [this](Offset offset) { return pointer_.cell(offset); }};
    }

    std::string place_of(std::uint32_t command) const {
        const Position position = code_.source->position(code_.commands[command].offset);
        return fmt::format("{}, {}", position.line, position.column);
    }

    // Operands come from the source, since the tree's may rest on facts from before a cut.
    std::string bits_of(Operand operand) {
        return operand.kind == Operand::Kind::cell ? fmt::format("low[{}]", operand.value) : pointer_.cell(0);
    }
    std::string value_of(Operand operand) {
        return operand.constant() ? std::to_string(operand.value) : fmt::format("value({})", bits_of(operand));
    }

    std::string interpreted(const std::string& address, std::uint32_t from, std::int64_t until) {
        interprets_ = true;
        return fmt::format("interpret({}, {}, {})", address, from, until);
    }

    // The block directly inside `within` that a loop is in. That is its own, unless it ends a ladder.
    const Block& outermost(std::uint32_t block, std::uint32_t within) const {
        while (code_.blocks[block].parent != within) block = code_.blocks[block].parent;
        return code_.blocks[block];
    }

    // `end` is where the plain machine hands back after the last stretch.
    void lower_stretches(Nodes nodes, std::uint32_t block, std::uint32_t end) {
        for (std::size_t start = out_.size(); !nodes.empty();) {
            Range visits;
            std::size_t count = 0;
            for (std::int64_t offset = 0; count < nodes.size(); ++count) {
                const Footprint footprint = footprint_of(nodes[count], job_);
                if (!footprint.move) break;
                visits.include(footprint.visits.moved(static_cast<Offset>(offset)));
                offset = std::clamp<std::int64_t>(offset + *footprint.move, -(1 << 30), 1 << 30);
            }
            std::uint32_t until = count < nodes.size() ? nodes[count].command : end;
            // The plain machine may never come to the loop that ends a ladder.
            const Loop* const cut = count < nodes.size() ? std::get_if<Loop>(&nodes[count].what) : nullptr;
            const bool ends_ladder = cut != nullptr && code_.blocks[cut->block].parent != block;
            if (ends_ladder) until = outermost(cut->block, block).close + 1;
            count += ends_ladder ? 1 : 0;

            if (count > 0) lower_stretch(nodes.first(count), visits, until);
            if (!ends_ladder && count < nodes.size()) lower(nodes[count++]);
            nodes = nodes.subspan(count);
            if (out_.outline_if_large(start)) start = out_.size();
        }
    }

    void lower_stretch(Nodes nodes, const Range& visits, std::uint32_t until) {
        const std::size_t start = out_.size();
        const std::string exists = all_of(pointer_.conditions(visits));
        const std::string address = pointer_.address();
        pointer_.facts.existing.include(visits);
        lower_all(nodes);
        keep_up();
        if (exists.empty()) return;
        const std::string call = shifted(interpreted(address, nodes.front().command, until), -pointer_.facts.lag);
        out_.insert(start, fmt::format("if (!({})) {{ p = {}; goto resume{}; }}", exists, call, ++labels_));
        out_.line("resume{}:;", labels_);
        pointer_.facts.existing = here;
    }

    void keep_up() {
        if (std::abs(pointer_.facts.lag) > Pointer::longest_lag) pointer_.set_lag(0);
        pointer_.confine(Pointer::longest_lag, Pointer::longest_lag);
    }

    void lower_all(Nodes nodes) {
        std::size_t start = out_.size();
        for (const Node& node : nodes) {
            lower(node);
            if (out_.outline_if_large(start)) start = out_.size();
        }
    }

    void lower(const Node& node) {
        const auto found = trails_.find(&node);
        const TrailNotes notes = found == trails_.end() ? TrailNotes{} : found->second;
        trim(notes.before);
        if (notes.follows) {
            follow(*notes.follows, sole_effect(std::get<Loop>(node.what).body)->move);
        } else {
            std::visit([&](const auto& what) { this->lower(what, node.command); }, node.what);
        }
        trim(notes.after);
    }

    void trim(const std::vector<Trim>& trims) {
        for (const auto& [trail, keeps, last] : trims) {
            if (keeps == Trim::Keeps::nothing) {
                out_.line("trails[{}].last = 0;", trail);
            } else {
                out_.line("keep_{}({}, {});", keeps == Trim::Keeps::left ? "left" : "right", trail,
                          pointer_.address(last));
            }
        }
    }

    void follow(unsigned trail, Offset stride) {
        keep_up();
        pointer_.touch(0);
        pointer_.touch(2 * stride);
        out_.line("FOLLOW_{}({}, {}, {})", stride > 0 ? "RIGHT" : "LEFT", trail, pointer_.facts.lag, stride);
        pointer_.check_end(stride > 0);
    }

    // The plain machine finds the fault, and does not return.
    void lower(const Effect& effect, std::uint32_t command) {
        const std::size_t start = out_.size();
        Formulas values = formulas();
        if (!effect.guards.empty()) {
            const std::string holds = all_of(values.conditions(effect.guards));
            out_.line("if (!({})) {};", holds, interpreted(pointer_.address(), command, -1));
        }
        values.assign(effect.assignments);
        if (values.declares()) out_.enclose(start);
        pointer_.advance(effect.move);
    }

    void lower(const Print& /*print*/, std::uint32_t command) {
        const Operand operand = code_.commands[command].operand();
        if (code_.commands[command].op == Op::print_cell) return out_.line("put({});", bits_of(operand));
        if (operand.constant() && operand.value == 1) return out_.line("put({});", pointer_.cell(0));
        out_.line("put_many({}, {});", pointer_.cell(0), value_of(operand));
    }

    void lower(Read /*read*/, std::uint32_t command) {
        out_.line("get({}{});", pointer_.address(), rules_.reads_numbers ? ", " + place_of(command) : "");
    }

    void lower(Exit /*exit*/, std::uint32_t command) {
        if (code_.commands[command].op == Op::exit) return out_.line("finish();");
        out_.line("p = {};", shifted(interpreted(pointer_.address(), command, command + 1), -pointer_.facts.lag));
    }

    void lower(const Place& /*place*/, std::uint32_t index) {
        const Command& command = code_.commands[index];
        if (opens(command.op)) {
            out_.line("p = {};", interpreted(pointer_.address(), index, code_.block(command).close + 1));
        } else if (command.op == Op::seek) {
            out_.line("p = sought({}, {});", value_of(command.operand()), place_of(index));
        } else {
            out_.line("p = moved(number_of({}) {} {});", pointer_.address(), command.op == Op::left ? '-' : '+',
                      value_of(command.operand()));
        }
        pointer_.facts = {.existing = here};
    }

    void lower(const Loop& loop, std::uint32_t /*command*/) {
        const Block& block = code_.blocks[loop.block];
        const bool moves = loop.footprint.move != 0;
        if (moves) keep_up();
        const Effect* const round = sole_effect(loop.body);
        const bool searches = round != nullptr && is_long_search(loop, *round);
        if (round != nullptr && !searches && ends_itself(loop, *round)) return lower_sweep(loop, *round);
        if (loop.kind == Loop::Kind::once) return lower_condition(loop);

        if (moves) {
            const std::int64_t leeway = job_.tuning.leeway;
            pointer_.allow(std::max(pointer_.facts.below, leeway), std::max(pointer_.facts.above, leeway));
            pointer_.facts.existing = here;
        }
        const Pointer::Facts head = pointer_.facts;
        if (loop.kind == Loop::Kind::counted) {
            out_.open(fmt::format("for (long long n{0} = {1}; n{0} > 0; n{0}--)", block.depth, value_of(block.left)));
        } else {
            // From C11 on, a compiler may take a loop with a condition in its head to end.
            out_.open("for (;;)");
            out_.line("if (!{}) break;", pointer_.cell(0));
        }
        if (timed_) out_.line("tick();");
        if (searches) {
            lower_search(*loop.bulk, round->move);
            end_round(head);
        } else if (!loop.shortcut || !lower_shortcut(loop, head)) {
            lower_body(loop, block.close);
            end_round(head);
        }
        out_.close();
    }

    void lower_body(const Loop& loop, std::uint32_t end) {
        loop.footprint.move == 0 ? lower_all(loop.body) : lower_stretches(loop.body, loop.block, end);
    }

    void end_round(const Pointer::Facts& head) {
        pointer_.set_lag(head.lag);
        pointer_.confine(head.below, head.above);
        pointer_.facts = head;
    }

    // A `[…]` that has met an edge may come round after all, so the plain machine takes its `]` too.
    void lower_condition(const Loop& loop) {
        const Block& block = code_.blocks[loop.block];
        const Pointer::Facts before = pointer_.facts;
        const char* const relation = block.relation == '=' || block.relation == '!' ? "=" : "";
        out_.open(loop.clears ? fmt::format("if ({})", pointer_.cell(0))
                              : fmt::format("if ({} {}{} {})", value_of(block.left), block.relation, relation,
                                            value_of(block.right)));
        lower_body(loop, block.close + 1);
        pointer_.set_lag(before.lag);
        out_.close();
        pointer_.allow(std::max(before.below, pointer_.facts.below), std::max(before.above, pointer_.facts.above));
        pointer_.facts.existing = loop.footprint.move == 0 ? before.existing : here;
    }

    // Returns whether it stands for every round, so that the body is not needed.
    bool lower_shortcut(const Loop& loop, const Pointer::Facts& head) {
        const auto& [effect, rounds] = *loop.shortcut;
        // Guesses about a loop that has never been seen are too likely to fail, for the little that one round gains.
        if (rounds == 1 && !effect.guards.empty() && job_.profile[loop.block].rounds == 0) return false;
        const std::string count = fmt::format("n{}", code_.blocks[loop.block].depth);
        std::vector<std::string> conditions = pointer_.conditions(effect.visits);
        if (rounds > 1) conditions.push_back(fmt::format("{} > {}", count, rounds));
        const bool suffices = rounds == 1 && conditions.empty() && effect.guards.empty();

        if (!suffices) out_.open(conditions.empty() ? "" : fmt::format("if ({})", all_of(conditions)));
        Formulas values = formulas();
        if (!effect.guards.empty()) out_.open(fmt::format("if ({})", all_of(values.conditions(effect.guards))));
        values.assign(effect.assignments);
        pointer_.advance(effect.move);
        end_round(head);
        if (suffices) return true;
        if (rounds == 1) out_.line("continue;");
        if (rounds > 1) out_.line("{} -= {};", count, rounds);
        if (rounds < 1) out_.line("if (!{}) break;", pointer_.cell(0));
        if (!effect.guards.empty()) out_.close();
        out_.close();
        return false;
    }

    // Whether a sweep only looks for a value, as `[-<+]` does, and is likely to be quicker a word at a time.
    bool is_long_search(const Loop& loop, const Effect& round) const {
        if (!loop.bulk || rules_.edge != Edge::none) return false;
        const Bulk& bulk = *loop.bulk;
        const std::int64_t stride = std::abs(round.move) * std::int64_t{rules_.cell_bytes};
        return bulk.stop && bulk.guards.empty() && bulk.clear_lanes.empty() && bulk.travellers.empty() &&
               bulk.passes.empty() && 4 % stride == 0 && (!bulk.is_scan() || loop.distance == Distance::far);
    }

    void lower_search(const Bulk& bulk, Offset stride) {
        searches_ = true;
        lower(bulk.before, 0);
        out_.line("p += search({}, {}, {}u);", pointer_.address(), stride, *bulk.stop);
        pointer_.stray(stride > 0 ? job_.tuning.search_cells : -job_.tuning.search_cells);
        lower(bulk.after, 0);
    }

    // Whether a sweep is sure to stop at the zeros in the margin, and to have done no harm by then.
    bool ends_itself(const Loop& loop, const Effect& round) const {
        if (loop.kind != Loop::Kind::while_set || !round.guards.empty() || round.move == 0) return false;
        if (rules_.edge != Edge::none) return is_plain_scan(loop);
        return ranges::none_of(round.assignments, [&](const Assignment& each) {
            return each.cell % round.move == 0 && each.cell / round.move > 0 && each.value != Algebra::zero;
        });
    }

    void lower_sweep(const Loop& loop, const Effect& round) {
        const Pointer::Facts head = pointer_.facts;
        const bool rightwards = round.move > 0;
        pointer_.touch(0);
        pointer_.touch(round.move);
        if (round.assignments.empty() && !timed_) {
            out_.line("SCAN({}, {});", head.lag, round.move);
        } else {
            out_.open(fmt::format("while ({})", pointer_.cell(0)));
            if (timed_) out_.line("tick();");
            lower(round, 0);
            pointer_.set_lag(head.lag);
            out_.close();
        }
        pointer_.facts = head;
        pointer_.facts.existing = here;
        if (rules_.edge == Edge::none) return pointer_.check_end(rightwards);
        // If it has run off the tape, the plain machine takes its last round again.
        const Block& block = code_.blocks[loop.block];
        out_.line("if ({} {}) p = {};", pointer_.address(), rightwards ? "> high" : "< low",
                  shifted(interpreted(pointer_.address(-round.move), block.open + 1, block.close + 1), -head.lag));
    }

    const Code& code_;
    const Rules& rules_;
    Job& job_;
    bool timed_;
    Statements out_;
    Pointer pointer_;
    Trails trails_;
    int labels_ = 0;
    bool interprets_ = false;
    bool searches_ = false;
};

}  // namespace

Lowered lower(const Code& code, Plan& plan, bool timed) { return CLowering(code, plan, timed).run(plan.body); }

}  // namespace bitloom::bologna::c
