#include "engines/native/a64/emitter.hpp"

#include <cstddef>
#include <span>

#include "ir/layout.hpp"

namespace bitloom::engines::native::a64 {
namespace {

// Both lists are of even length, since the stack pointer must stay a multiple of 16.
constexpr std::array<arm::GpX, 12> callee_saved{arm::x29, arm::x30, arm::x19, arm::x20, arm::x21, arm::x22,
                                                arm::x23, arm::x24, arm::x25, arm::x26, arm::x27, arm::x28};
constexpr std::array<arm::GpX, 14> kept_over_calls{arm::x29, arm::x30, arm::x4,  arm::x5,  arm::x6,
                                                   arm::x7,  arm::x8,  arm::x9,  arm::x10, arm::x11,
                                                   arm::x12, arm::x13, arm::x14, arm::x15};

constexpr std::int32_t pointer_field = offsetof(ir::Registers, pointer);
constexpr std::int32_t fuel_field = offsetof(ir::Registers, fuel);

void push_all(arm::Assembler& assembler, std::span<const arm::GpX> registers) {
    const auto count = static_cast<std::int32_t>(registers.size());
    assembler.stp(registers[0], registers[1], arm::ptr_pre(arm::sp, -8 * count));
    for (std::int32_t i = 2; i < count; i += 2) assembler.stp(registers[i], registers[i + 1], arm::ptr(arm::sp, 8 * i));
}

void pop_all(arm::Assembler& assembler, std::span<const arm::GpX> registers) {
    const auto count = static_cast<std::int32_t>(registers.size());
    for (std::int32_t i = 2; i < count; i += 2) assembler.ldp(registers[i], registers[i + 1], arm::ptr(arm::sp, 8 * i));
    assembler.ldp(registers[0], registers[1], arm::ptr_post(arm::sp, 8 * count));
}

}  // namespace

Emitter::Emitter(asmjit::CodeHolder& code, const ir::Function& function) : as_(&code), function_(function) {
    for (std::size_t i = 0; i < function.blocks.size(); ++i) places_.add();
    for (const std::vector<std::uint64_t>& item : function.data) {
        data_.push_back(data_bytes_);
        data_bytes_ += 8 * std::ssize(item);
    }
    find_tables_ = as_.newLabel();
    call_host_ = as_.newLabel();
    leave_ = as_.newLabel();
}

void Emitter::emit_function() {
    enter();
    const std::vector<ir::BlockId> order = ir::layout(function_);
    for (std::size_t i = 0; i < order.size(); ++i) {
        const ir::Block& block = function_.blocks[order[i]];
        function_.meter().spend(32 * block.instructions.size());
        places_.bind(order[i]);
        for (const ir::Instruction& instruction : std::span(block.instructions).first(block.instructions.size() - 1)) {
            emit(ir::with_raw_sources(instruction));
            places_.keep_in_reach();
        }
        end(block, i + 1 < order.size() ? order[i + 1] : ir::no_block);
        places_.keep_in_reach();
    }
    refuel();
    call_host();
    leave();
    if (call_sweep_.isValid()) call_sweep();
    emit_tables();
}

void Emitter::emit(const ir::Instruction& instruction) {
    switch (instruction.op) {
        case ir::Op::call:
            as_.mov(arm::x1, instruction.index);
            load(arm::x2, instruction.a);
            load(arm::x3, instruction.b);
            as_.setInlineComment(function_.helpers[instruction.index]->name);
            as_.bl(call_host_);
            if (instruction.target.exists()) store(instruction.target, arm::x0);
            break;
        case ir::Op::spend: {
            const auto& [aside, back] = refuellings_.emplace_back(places_.add(), as_.newLabel());
            const Operand& amount = instruction.a;
            amount.is_constant() && fits_addition(amount.value) ? as_.subs(fuel, fuel, amount.value)
                                                                : as_.subs(fuel, fuel, as_register(amount, arm::x0));
            as_.b_lt(places_.label_within(Places::branch_reach, aside));
            as_.bind(back);
            break;
        }
        case ir::Op::search: search(instruction); break;
        case ir::Op::sweep_move:
        case ir::Op::sweep_add:
        case ir::Op::sweep_subtract: sweep(instruction); break;
        case ir::Op::comment: as_.commentf("    ; %s", function_.comments[instruction.index].c_str()); break;
        case ir::Op::discard: break;
        default: compute(instruction);
    }
}

void Emitter::end(const ir::Block& block, ir::BlockId next) {
    const ir::Instruction& last = block.instructions.back();
    if (last.op == ir::Op::dispatch) return dispatch(block);
    if (last.op == ir::Op::leave) {
        load(arm::x0, last.a);
        as_.b(leave_);
        return;
    }
    const auto [taken, condition, otherwise] = ir::exits_of(block, next);
    if (taken != ir::no_block) branch(condition, last.a, last.b, taken);
    if (otherwise != next) as_.b(places_.label(otherwise));
}

void Emitter::branch(ir::Condition condition, const Operand& a, const Operand& b, Place place) {
    if (condition >= ir::Condition::bit_set && b.is_constant()) {
        const arm::Gp word = as_register(a, arm::x0);
        as_.emit(condition == ir::Condition::bit_set ? arm::Inst::kIdTbnz : arm::Inst::kIdTbz, word, b.value & 63,
                 places_.label_within(Places::bit_test_reach, place));
    } else if (condition <= ir::Condition::not_equal && b.is(0)) {
        const arm::Gp word = as_register(a, arm::x0);
        as_.emit(condition == ir::Condition::equal ? arm::Inst::kIdCbz : arm::Inst::kIdCbnz, word,
                 places_.label_within(Places::branch_reach, place));
    } else {
        const CondCode holds = test(condition, a, b);
        as_.b(holds, places_.label_within(Places::branch_reach, place));
    }
}

void Emitter::dispatch(const ir::Block& block) {
    const arm::Gp index = as_register(block.instructions.back().a, arm::x0);
    add_constant(arm::x1, tables, data_bytes_ + 4 * std::ssize(dispatch_table_));
    as_.ldrsw(arm::x0, arm::ptr(arm::x1, index, arm::lsl(2)));
    as_.add(arm::x0, tables, arm::x0);
    as_.br(arm::x0);
    dispatch_table_.insert(dispatch_table_.end(), block.successors.begin(), block.successors.end());
}

// The frame is the spill slots, from the stack pointer up, and then the saved registers, to which x29 points.
void Emitter::enter() {
    push_all(as_, callee_saved);
    as_.mov(arm::x29, arm::sp);
    add_constant(arm::sp, arm::sp, -std::int64_t{function_.frame_bytes} & -16);
    as_.mov(context, arm::x0);
    as_.mov(imports, arm::x1);
    as_.ldr(pointer, arm::ptr(context, pointer_field));
    as_.ldr(fuel, arm::ptr(context, fuel_field));
    as_.bl(find_tables_);
}

void Emitter::leave() {
    as_.bind(leave_);
    as_.str(pointer, arm::ptr(context, pointer_field));
    as_.str(fuel, arm::ptr(context, fuel_field));
    as_.mov(arm::sp, arm::x29);
    pop_all(as_, callee_saved);
    as_.ret(arm::x30);
}

// Where each `spend` goes when the fuel has run out. It runs on into call_host().
void Emitter::refuel() {
    const asmjit::Label common = as_.newLabel();
    for (const auto& [aside, back] : refuellings_) {
        places_.bind(aside);
        as_.bl(common);
        as_.b(back);
        places_.keep_in_reach();
    }
    places_.write_veneers();
    as_.bind(common);
    as_.mov(arm::x1, function_.helpers.size());
}

// Calls the helper whose number is in x1, with the arguments in x2 and x3.
void Emitter::call_host() {
    as_.bind(call_host_);
    as_.str(pointer, arm::ptr(context, pointer_field));
    as_.str(fuel, arm::ptr(context, fuel_field));
    as_.mov(arm::x0, imports);
    call_import(offsetof(Imports, call));
    as_.ldr(pointer, arm::ptr(context, pointer_field));
    as_.ldr(fuel, arm::ptr(context, fuel_field));
    as_.cbnz(arm::x1, leave_);
    as_.ret(arm::x30);
}

// The kernel's arguments are in x0 to x3.
void Emitter::call_sweep() {
    as_.bind(call_sweep_);
    call_import(offsetof(Imports, sweep));
    as_.ret(arm::x30);
}

// Keeps every temporary, so that the many calls on rare paths cost the common paths nothing.
void Emitter::call_import(std::int32_t field) {
    push_all(as_, kept_over_calls);
    as_.ldr(arm::x17, arm::ptr(imports, field));
    as_.blr(arm::x17);
    pop_all(as_, kept_over_calls);
}

void Emitter::emit_tables() {
    const asmjit::Label start = as_.newLabel();
    as_.bind(find_tables_);
    as_.adr(tables, start);
    as_.ret(arm::x30);
    as_.align(asmjit::AlignMode::kData, 8);
    as_.bind(start);
    for (const std::vector<std::uint64_t>& item : function_.data) {
        for (const std::uint64_t word : item) as_.embedUInt64(word);
    }
    for (const Place place : dispatch_table_) as_.embedLabelDelta(places_.label(place), start, 4);
}

}  // namespace bitloom::engines::native::a64
