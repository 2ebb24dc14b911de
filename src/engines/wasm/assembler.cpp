#include "engines/wasm/assembler.hpp"

namespace bitloom::engines::wasm {
namespace {

constexpr std::uint8_t more_follows = 0x80;
constexpr std::uint8_t unaligned = 0;

enum class Section : std::uint8_t { custom = 0, types = 1, imports = 2, functions = 3, exports = 7, code = 10 };
enum class External : std::uint8_t { function = 0, memory = 2 };

void put_section(Bytes& module, Section section, const auto& fill) {
    Bytes contents(module.meter());
    fill(contents);
    module.put(section);
    module.append_with_size(contents);
}

}  // namespace

void Bytes::put_unsigned(std::uint64_t number) {
    for (; number >= more_follows; number >>= 7U) put(number | more_follows);
    put(number);
}

void Bytes::put_signed(std::int64_t number) {
    for (; number < -64 || number >= 64; number >>= 7U) put(number | more_follows);
    put(number & ~more_follows);
}

void Bytes::put_name(std::string_view name) {
    put_unsigned(name.size());
    bytes_.insert(bytes_.end(), name.begin(), name.end());
}

void Bytes::append_with_size(const Bytes& other) {
    put_unsigned(other.size());
    append(other);
}

Assembler::Assembler(Meter& meter, std::initializer_list<Locals> locals) : code_(meter), hints_(meter) {
    code_.put_unsigned(locals.size());
    for (const auto [count, type] : locals) {
        code_.put_unsigned(count);
        code_.put(type);
    }
}

void Assembler::emit(VectorOpcode opcode) { emit_with(Opcode::vector_prefix, static_cast<std::uint32_t>(opcode)); }

void Assembler::emit_with(Opcode opcode, std::uint32_t immediate) {
    code_.put(opcode);
    code_.put_unsigned(immediate);
}

void Assembler::i32(std::int64_t constant) {
    code_.put(Opcode::i32_const);
    code_.put_signed(static_cast<std::int32_t>(constant));
}

void Assembler::i64(std::int64_t constant) {
    code_.put(Opcode::i64_const);
    code_.put_signed(constant);
}

void Assembler::access(Opcode opcode, std::uint64_t offset) {
    code_.put(opcode, unaligned);
    code_.put_unsigned(offset);
}

void Assembler::load_vector() {
    emit(VectorOpcode::v128_load);
    code_.put(unaligned, 0);
}

Label Assembler::begin(Opcode opcode, Type result) {
    code_.put(opcode, result);
    return Label{depth_++};
}

Label Assembler::begin_if(Odds odds, Type result) {
    hint_next_branch(odds);
    return begin(Opcode::if_then, result);
}

void Assembler::end() {
    code_.put(Opcode::end);
    --depth_;
}

void Assembler::br_if(Label label, Odds odds) {
    hint_next_branch(odds);
    emit_with(Opcode::br_if, distance_to(label));
}

// The last label is the one that the format has for an index past the table.
void Assembler::br_table(std::span<const Label> labels) {
    emit_with(Opcode::br_table, static_cast<std::uint32_t>(labels.size() - 1));
    for (const Label label : labels) code_.put_unsigned(distance_to(label));
}

void Assembler::hint_next_branch(Odds odds) {
    if (odds == Odds::unknown) return;
    ++hint_count_;
    hints_.put_unsigned(code_.size());
    hints_.put(1, odds);
}

// Each list starts with its length. Function 0 is the import and function 1 the export, and their types go likewise.
Bytes Assembler::finish_module() {
    constexpr std::uint8_t function_type = 0x60;
    code_.put(Opcode::end);
    Bytes module(code_.meter());
    module.put(0, 'a', 's', 'm', 1, 0, 0, 0);
    put_section(module, Section::types, [](Bytes& out) {
        out.put(2);
        out.put(function_type, 4, Type::i32, Type::i32, Type::i64, Type::i64, 1, Type::i64);
        out.put(function_type, 2, Type::i32, Type::i32, 1, Type::i64);
    });
    put_section(module, Section::imports, [](Bytes& out) {
        out.put(2);
        out.put_name("core");
        out.put_name("memory");
        out.put(External::memory, 0, 0);  // of any size
        out.put_name("core");
        out.put_name("serve");
        out.put(External::function, 0);
    });
    put_section(module, Section::functions, [](Bytes& out) { out.put(1, 1); });
    put_section(module, Section::exports, [](Bytes& out) {
        out.put(1);
        out.put_name("run");
        out.put(External::function, 1);
    });
    put_section(module, Section::custom, [&](Bytes& out) {
        out.put_name("metadata.code.branch_hint");
        out.put(1, 1);
        out.put_unsigned(hint_count_);
        out.append(hints_);
    });
    put_section(module, Section::code, [&](Bytes& out) {
        out.put(1);
        out.append_with_size(code_);
    });
    return module;
}

}  // namespace bitloom::engines::wasm
