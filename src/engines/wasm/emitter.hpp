// Writes a function as a WebAssembly module. Registers are locals, which the host's compiler allocates in its turn.

#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "engines/wasm/assembler.hpp"
#include "engines/wasm/linkage.hpp"
#include "engines/wasm/nesting.hpp"

namespace bitloom::engines::wasm {

using ir::Instruction;
using ir::Operand;

class Emitter {
public:
    static constexpr int vector_bytes = 16;

    Emitter(const ir::Function& function, Addresses addresses);

    Bytes emit_module();

private:
    // The parameters, and then the locals by type. Scratch ones last for one instruction.
    enum : Local {
        context,
        route,
        // The pointer less near_bytes, since an access can have no negative offset.
        cells,
        origin,
        cursor,
        matches,

        wanted_vector,

        fuel,
        scratch,
        second_scratch,
        temporaries,
    };

    // A place inside a loop that is reached through its header.
    struct Destination {
        std::uint32_t position;
        bool resumes;  // after a pause, and not by an edge

        bool operator==(const Destination&) const = default;
        bool operator<(const Destination& other) const {
            return std::pair(position, resumes) < std::pair(other.position, other.resumes);
        }
    };

    // control.cpp
    void find_destinations();
    std::uint32_t route_to(Destination destination) const;
    void begin_members(BlockId loop);
    void follow_route(BlockId loop);
    void pause_if_asked(BlockId header);
    void resume(BlockId header);
    void choose(std::size_t count, const std::function<void()>& push_index,
                const std::function<void(std::size_t)>& emit_case);
    void set_route(std::uint32_t number);
    std::optional<Label> direct_label(BlockId from, BlockId to) const;
    void jump(BlockId from, BlockId to);
    void end_block(BlockId id);
    void branch(BlockId id);

    // compute.cpp
    void emit(const Instruction& instruction);
    void push_result(const Instruction& instruction);
    void push_test(ir::Condition condition, const Operand& a, const Operand& b);
    void push_binary(Opcode opcode, const Operand& a, const Operand& b);
    void push_smaller_or_larger(const Instruction& instruction);
    void push_quotient(const Instruction& instruction);
    void push_reversed(const Operand& word);
    void spend(const Operand& amount);
    void call_helper(std::int32_t service, const Operand& a, const Operand& b);

    // operands.cpp
    static Local local_of(ir::Register temporary) { return temporaries + temporary - ir::first_temporary; }
    void push(const Operand& operand);
    void push_register(ir::Register number);
    std::uint64_t push_base(const Operand& memory);
    void push_address(const Operand& memory);
    void assign(const Operand& target, const std::function<void()>& push_value);
    void set_pointer();
    void add_to(Local local, std::int64_t amount);
    void load_field(Opcode load, std::size_t offset);
    void store_field(Opcode store, std::size_t offset, const std::function<void()>& push_value);
    void give_registers();
    void take_registers();

    // strides.cpp
    void sweep(const Instruction& instruction);
    void sweep_singly(const Instruction& sweep);
    void call_sweep(const Instruction& instruction);
    void push_search(const Instruction& search);
    void push_distance(const Instruction& search);
    void search_singly(const Instruction& search);
    void search_by_vectors(const Instruction& search);

    const ir::Function& function_;
    Addresses addresses_;
    ir::Lists predecessors_;
    ir::Lists live_;
    Nesting nesting_;
    Assembler as_;
    std::vector<Destination> destinations_;  // sorted; the route to each is its index plus one
    std::vector<Label> before_;              // by member: the block that ends where it starts
    std::vector<Label> again_;               // by header: its loop
};

}  // namespace bitloom::engines::wasm
