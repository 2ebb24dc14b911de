#include "engines/portable/bytecode.hpp"
#include "engines/portable/portable.hpp"
#include "engines/portable/search.hpp"
#include "ir/evaluate.hpp"

namespace bitloom::engines::portable {
namespace {

template <typename Cell>
class Interpreter final : public Executable {
public:
    explicit Interpreter(Bytecode code) : code_(std::move(code)) {}

private:
    // One function, so that the compiler keeps the state in the machine's registers.
    std::int64_t execute(ir::Context& context) override {
        using ir::Condition;
        using ir::Op;

        std::uint64_t* const s = code_.slots.data();
        const Instruction* i = code_.instructions.data();
        std::uint8_t* pointer = nullptr;  // always equal to slot 0
        std::int64_t fuel = context.fuel;

        const auto address = [](std::uint64_t value) {
            return ir::pointer_to<std::uint8_t>(static_cast<std::int64_t>(value));
        };
        const auto number = [&](std::int32_t slot) { return static_cast<std::int64_t>(s[slot]); };
        const auto point = [&](std::uint8_t* to) { s[ir::pointer_register] = ir::address_of(pointer = to); };
        const auto cell = [&](std::int32_t offset) -> std::uint64_t { return load<Cell>(pointer + offset); };
        const auto set = [&](std::int32_t offset, std::uint64_t value) { store<Cell>(pointer + offset, value); };
        const auto compute = [&](Op op) __attribute__((always_inline)) {
            s[i->a] = ir::evaluate(op, s[i->b], s[i->c]);
        };
        const auto meets = [&](Condition condition) __attribute__((always_inline)) {
            return ir::evaluate(condition, s[i->a], s[i->b]);
        };
        const auto call = [&](const ir::Helper& helper, std::uint64_t a, std::uint64_t b)
            __attribute__((always_inline)) {
            context.pointer = ir::address_of(pointer);
            context.fuel = fuel;
            const std::int64_t result =
                context.call(helper, static_cast<std::int64_t>(a), static_cast<std::int64_t>(b));
            point(address(context.pointer));
            fuel = context.fuel;
            return result;
        };
        const auto spend = [&](std::int64_t amount) __attribute__((always_inline)) {
            if (__builtin_expect((fuel -= amount) < 0, 0)) call(*code_.refuel, 0, 0);
        };

        point(address(context.pointer));
        s[ir::context_register] = ir::address_of(&context);
        s[ir::frame_register] = ir::address_of(code_.frame.data());

// clang-format off
#define NEXT ++i; continue
#define JUMP_IF(condition) if (condition) { i += i->to; continue; } NEXT
        while (true) {
            switch (i->opcode) {
                case Opcode::move:           compute(Op::move); NEXT;
                case Opcode::add:            compute(Op::add); NEXT;
                case Opcode::subtract:       compute(Op::subtract); NEXT;
                case Opcode::multiply:       compute(Op::multiply); NEXT;
                case Opcode::divide:         compute(Op::divide); NEXT;
                case Opcode::bit_and:        compute(Op::bit_and); NEXT;
                case Opcode::bit_or:         compute(Op::bit_or); NEXT;
                case Opcode::bit_xor:        compute(Op::bit_xor); NEXT;
                case Opcode::and_not:        compute(Op::and_not); NEXT;
                case Opcode::shift_left:     compute(Op::shift_left); NEXT;
                case Opcode::shift_right:    compute(Op::shift_right); NEXT;
                case Opcode::low_bits:       compute(Op::low_bits); NEXT;
                case Opcode::minimum:        compute(Op::minimum); NEXT;
                case Opcode::maximum:        compute(Op::maximum); NEXT;
                case Opcode::trailing_zeros: compute(Op::trailing_zeros); NEXT;
                case Opcode::highest_bit:    compute(Op::highest_bit); NEXT;
                case Opcode::reverse:        compute(Op::reverse); NEXT;
                case Opcode::compare:        s[i->a] = ir::evaluate(static_cast<Condition>(i->to), s[i->b], s[i->c]); NEXT;
                case Opcode::select:         s[i->a] = s[s[i->b] != 0 ? i->c : i->to]; NEXT;
                case Opcode::add_product:    s[i->a] = s[i->b] * s[i->c] + s[i->to]; NEXT;
                case Opcode::look_up:        s[i->a] = code_.data[i->c + s[i->b]]; NEXT;
                case Opcode::sweep:          sweep(address(s[i->a]), number(i->b), number(i->c), code_.strides[i->to]); NEXT;

                case Opcode::if_equal:       JUMP_IF(meets(Condition::equal));
                case Opcode::if_not_equal:   JUMP_IF(meets(Condition::not_equal));
                case Opcode::if_less:        JUMP_IF(meets(Condition::less));
                case Opcode::if_not_less:    JUMP_IF(meets(Condition::not_less));
                case Opcode::if_below:       JUMP_IF(meets(Condition::below));
                case Opcode::if_not_below:   JUMP_IF(meets(Condition::not_below));
                case Opcode::if_bit_set:     JUMP_IF(meets(Condition::bit_set));
                case Opcode::if_bit_clear:   JUMP_IF(meets(Condition::bit_clear));

                case Opcode::load_1:         s[i->a] = load<std::uint8_t>(address(s[i->b]) + i->c); NEXT;
                case Opcode::load_2:         s[i->a] = load<std::uint16_t>(address(s[i->b]) + i->c); NEXT;
                case Opcode::load_4:         s[i->a] = load<std::uint32_t>(address(s[i->b]) + i->c); NEXT;
                case Opcode::load_8:         s[i->a] = load<std::uint64_t>(address(s[i->b]) + i->c); NEXT;
                case Opcode::store_1:        store<std::uint8_t>(address(s[i->b]) + i->c, s[i->a]); NEXT;
                case Opcode::store_2:        store<std::uint16_t>(address(s[i->b]) + i->c, s[i->a]); NEXT;
                case Opcode::store_4:        store<std::uint32_t>(address(s[i->b]) + i->c, s[i->a]); NEXT;
                case Opcode::store_8:        store<std::uint64_t>(address(s[i->b]) + i->c, s[i->a]); NEXT;

                case Opcode::jump:           i += i->to; continue;
                case Opcode::dispatch:       i = &code_.instructions[code_.targets[i->b + s[i->a]]]; continue;
                case Opcode::call:           s[i->a] = call(*code_.helpers[i->to], s[i->b], s[i->c]); NEXT;
                case Opcode::spend:          spend(number(i->a)); NEXT;
                case Opcode::take_pointer:   pointer = address(s[ir::pointer_register]); NEXT;
                case Opcode::move_pointer:   point(pointer + i->a); NEXT;

                case Opcode::load_cell:      s[i->a] = cell(i->b); NEXT;
                case Opcode::store_cell:     set(i->a, s[i->b]); NEXT;
                case Opcode::set_cell:       set(i->a, i->b); NEXT;
                case Opcode::add_to_cell:    set(i->a, cell(i->a) + i->b); NEXT;
                case Opcode::add_to_two:     set(i->a, cell(i->a) + i->b); set(i->c, cell(i->c) + i->to); NEXT;
                case Opcode::copy_cell:      set(i->a, cell(i->b) * i->c + i->to); NEXT;
                case Opcode::add_cell:       set(i->a, cell(i->a) + cell(i->b) * i->c); NEXT;
                case Opcode::drain_cell:     set(i->a, cell(i->a) + cell(i->b) * i->c); set(i->b, i->to); NEXT;
                case Opcode::take_cell:      s[i->a] = cell(i->b) * i->c + s[i->to]; NEXT;
                case Opcode::give_cell:      set(i->a, cell(i->a) + s[i->b] * i->c); NEXT;
                case Opcode::if_cell_zero:   JUMP_IF(cell(i->a) == 0);
                case Opcode::if_cell:        JUMP_IF(cell(i->a) != 0);
                case Opcode::repeat:         point(pointer + i->b); spend(i->c); JUMP_IF(cell(i->a) != 0);

                case Opcode::find_zero:      s[i->c] = search<Cell>(pointer + i->a, 0, INT64_MAX, i->b); NEXT;
                case Opcode::scan: {
                    const std::int64_t distance = search<Cell>(pointer + i->a, 0, INT64_MAX, i->b);
                    s[i->c] = distance;
                    point(i->b > 0 ? pointer + distance : pointer - distance);
                    spend(distance);
                    NEXT;
                }
                case Opcode::short_scan: {
                    const std::uint8_t* const first = pointer + i->a;
                    std::int64_t at = 0;
                    while (load<Cell>(first + at) != 0) at += i->b;
                    s[i->c] = std::abs(at);
                    point(pointer + at);
                    spend(std::abs(at));
                    NEXT;
                }
                case Opcode::search:
                case Opcode::search_other: {
                    const SweepShape& shape = code_.strides[i->to];
                    s[i->a] = i->opcode == Opcode::search
                        ? search<true>(shape.cell_bytes, address(s[i->b]), s[i->c], number(length_slot), shape.stride)
                        : search<false>(shape.cell_bytes, address(s[i->b]), s[i->c], number(length_slot), shape.stride);
                    NEXT;
                }
                case Opcode::leave:
                    context.pointer = ir::address_of(pointer);
                    context.fuel = fuel;
                    return number(i->a);
                default: __builtin_unreachable();
            }
        }
#undef NEXT
#undef JUMP_IF
        // clang-format on
    }

    Bytecode code_;
};

std::unique_ptr<Executable> compile(const ir::Function& function) {
    Bytecode code = translate(function);
    switch (code.cell_bytes) {
        case 1: return std::make_unique<Interpreter<std::uint8_t>>(std::move(code));
        case 2: return std::make_unique<Interpreter<std::uint16_t>>(std::move(code));
        case 4: return std::make_unique<Interpreter<std::uint32_t>>(std::move(code));
        default: return std::make_unique<Interpreter<std::uint64_t>>(std::move(code));
    }
}

}  // namespace

Backend backend() {
    // Fused instructions work on narrow cells in place, and a select is no cheaper to dispatch than a branch.
    constexpr ir::Target target{.registers = register_count,
                                .narrowest_promoted = 8,
                                .branch_cost = 0,
                                .short_offset = ir::near_bytes / 2,
                                .vector_bytes = 0,
                                .unrolling = 1};
    return {"portable", Engine::portable, target, compile};
}

}  // namespace bitloom::engines::portable
