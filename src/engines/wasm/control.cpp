// Control flow. WebAssembly can only leave a block or repeat a loop, so each loop begins with one block for each of its
// later members, which ends where that member starts. For the example in nesting.hpp:
//
//     block block block
//         0                   br 0 leads to 1
//     end
//     loop block
//         1                   br 0 leads to 3, and br 2 to 2
//     end
//         3                   br 0 leads to 1, and br 2 to 4
//     end end
//         2
//     end
//         4
//
// Nothing can enter a loop but at its top. An edge to a side entrance sets the local `route`, which is otherwise 0, and
// goes to the top; a table of branches there passes it on, through any inner loops. Resuming goes the same way, and
// so does an edge back to the header of a dissolved loop.

#include <algorithm>
#include <cstddef>

#include "engines/wasm/emitter.hpp"
#include "ir/layout.hpp"
#include "ir/liveness.hpp"

namespace bitloom::engines::wasm {
namespace {

std::size_t offset_of_saved(ir::Register temporary) {
    return offsetof(Activation, saved) + sizeof(std::int64_t) * (temporary - ir::first_temporary);
}

}  // namespace

Emitter::Emitter(const ir::Function& function, Addresses addresses)
    : function_(function),
      addresses_(std::move(addresses)),
      predecessors_(ir::find_predecessors(function)),
      live_(ir::find_live(function, predecessors_)),
      nesting_(function, predecessors_),
      as_(function.meter(), {{wanted_vector - cells, Type::i32},
                             {fuel - wanted_vector, Type::v128},
                             {local_of(function.registers) - fuel, Type::i64}}),
      before_(function.blocks.size()),
      again_(function.blocks.size()) {
    find_destinations();
}

Bytes Emitter::emit_module() {
    take_registers();
    begin_members(ir::no_block);
    follow_route(ir::no_block);
    for (const BlockId id : nesting_.order()) {
        const ir::Block& block = function_.blocks[id];
        function_.meter().spend(16 * block.instructions.size());
        if (id != 0) as_.end();
        if (nesting_.is_header(id)) {
            again_[id] = as_.begin_loop();
            begin_members(id);
            follow_route(id);
            pause_if_asked(id);
        }
        std::for_each(block.instructions.begin(), block.instructions.end() - 1,
                      [&](const Instruction& instruction) { emit(ir::with_raw_sources(instruction)); });
        end_block(id);
        BlockId loop = nesting_.is_header(id) ? id : nesting_.parent(id);
        for (; loop != ir::no_block && nesting_.end(loop) == nesting_.position(id) + 1; loop = nesting_.parent(loop)) {
            as_.end();
        }
    }
    as_.emit(Opcode::unreachable);
    return as_.finish_module();
}

// The code can pause in the outermost loops, and in others that are neither innermost nor very deep.
void Emitter::find_destinations() {
    constexpr int deepest_pause = 6;
    std::vector<int> depth(function_.blocks.size());
    for (BlockId id = 0; id < function_.blocks.size(); ++id) {
        for (const BlockId to : function_.blocks[id].successors) {
            if (!nesting_.is_direct(id, to)) destinations_.push_back({nesting_.position(to), false});
        }
        if (!nesting_.is_header(id)) continue;
        const BlockId outer = nesting_.parent(id);
        depth[id] = outer == ir::no_block ? 0 : depth[outer] + 1;
        if (depth[id] <= deepest_pause) destinations_.push_back({nesting_.position(depth[id] == 0 ? id : outer), true});
    }
    std::sort(destinations_.begin(), destinations_.end());
    destinations_.erase(std::unique(destinations_.begin(), destinations_.end()), destinations_.end());
}

// If there is no such destination, the route to the next one.
std::uint32_t Emitter::route_to(Destination destination) const {
    return 1 + std::lower_bound(destinations_.begin(), destinations_.end(), destination) - destinations_.begin();
}

void Emitter::begin_members(BlockId loop) {
    const bool whole = loop == ir::no_block;
    const std::size_t end = whole ? function_.blocks.size() : nesting_.end(loop);
    std::vector<BlockId> members;
    for (std::size_t at = whole ? 1 : nesting_.position(loop) + 1; at < end; at = nesting_.end(members.back())) {
        members.push_back(nesting_.order()[at]);
    }
    std::for_each(members.rbegin(), members.rend(), [&](BlockId member) { before_[member] = as_.begin_block(); });
}

// A loop is in one piece, so the routes into it are consecutive.
void Emitter::follow_route(BlockId loop) {
    const bool whole = loop == ir::no_block;
    const BlockId top = whole ? 0 : loop;
    const std::uint32_t first = route_to({nesting_.position(top), true});
    const std::uint32_t end = route_to({whole ? UINT32_MAX : nesting_.end(loop), false});
    if (first == end) return;
    as_.get(route);
    const Label arrived = as_.begin_if(Odds::unlikely);
    const auto push_index = [&] {
        as_.get(route);
        as_.i32(first);
        as_.emit(Opcode::i32_sub);
    };
    choose(end - first, push_index, [&](std::size_t nth) {
        const auto [position, resumes] = destinations_[first - 1 + nth];
        const BlockId to = nesting_.order()[position];
        if (to == loop) {
            resume(loop);
            return as_.br(arrived);
        }
        const BlockId member = nesting_.entered(top, to);
        if (member == to && !resumes) set_route(0);
        as_.br(before_[member]);
    });
    as_.end();
    // As a constant, it needs no register in the loop.
    set_route(0);
}

void Emitter::pause_if_asked(BlockId header) {
    const Destination here{nesting_.position(header), true};
    if (!std::binary_search(destinations_.begin(), destinations_.end(), here)) return;
    load_field(Opcode::i32_load, offsetof(Activation, should_pause));
    as_.begin_if(Odds::unlikely);
    for (const ir::Register temporary : live_[header]) {
        store_field(Opcode::i64_store, offset_of_saved(temporary), [&] { as_.get(local_of(temporary)); });
    }
    store_field(Opcode::i32_store, offsetof(Activation, route), [&] { as_.i32(route_to(here)); });
    give_registers();
    as_.i64(0);
    as_.emit(Opcode::return_value);
    as_.end();
}

void Emitter::resume(BlockId header) {
    for (const ir::Register temporary : live_[header]) {
        load_field(Opcode::i64_load, offset_of_saved(temporary));
        as_.set(local_of(temporary));
    }
}

// A switch. No case may fall through.
void Emitter::choose(std::size_t count, const std::function<void()>& push_index,
                     const std::function<void(std::size_t)>& emit_case) {
    std::vector<Label> cases(count);
    std::generate(cases.rbegin(), cases.rend(), [&] { return as_.begin_block(); });
    push_index();
    as_.br_table(cases);
    for (std::size_t nth = 0; nth < count; ++nth) {
        function_.meter().spend(16);
        as_.end();
        emit_case(nth);
    }
}

void Emitter::set_route(std::uint32_t number) {
    as_.i32(number);
    as_.set(route);
}

std::optional<Label> Emitter::direct_label(BlockId from, BlockId to) const {
    if (!nesting_.is_direct(from, to)) return std::nullopt;
    return nesting_.leads_back(from, to) ? again_[to] : before_[to];
}

void Emitter::jump(BlockId from, BlockId to) {
    if (const auto label = direct_label(from, to)) return as_.br(*label);
    set_route(route_to({nesting_.position(to), false}));
    as_.br(nesting_.leads_back(from, to) ? again_[nesting_.parent(to)] : before_[nesting_.entered(from, to)]);
}

void Emitter::end_block(BlockId id) {
    const ir::Block& block = function_.blocks[id];
    const Instruction& last = block.instructions.back();
    if (last.op == ir::Op::leave) {
        push(last.a);
        give_registers();
        as_.emit(Opcode::return_value);
    } else if (last.op == ir::Op::dispatch) {
        const auto push_index = [&] {
            push(last.a);
            as_.emit(Opcode::i32_wrap_i64);
        };
        choose(block.successors.size(), push_index, [&](std::size_t nth) { jump(id, block.successors[nth]); });
    } else {
        branch(id);
    }
}

void Emitter::branch(BlockId id) {
    const std::size_t after = nesting_.position(id) + 1;
    const BlockId next = after < function_.blocks.size() ? nesting_.order()[after] : ir::no_block;
    const auto [taken, condition, otherwise] = ir::exits_of(function_.blocks[id], next);
    if (taken != ir::no_block) {
        const Instruction& test = function_.blocks[id].instructions.back();
        const bool cold = function_.blocks[taken].cold;
        const Odds odds = cold == function_.blocks[otherwise].cold ? Odds::unknown
                          : cold                                   ? Odds::unlikely
                                                                   : Odds::likely;
        push_test(condition, test.a, test.b);
        if (const auto label = direct_label(id, taken)) {
            as_.br_if(*label, odds);
        } else {
            as_.begin_if(odds);
            jump(id, taken);
            as_.end();
        }
    }
    if (otherwise != next) jump(id, otherwise);
}

}  // namespace bitloom::engines::wasm
