// Lets a conditional branch go anywhere in a function. By itself it reaches 1 MiB, or only 32 KiB if it tests a bit,
// whereas a plain jump reaches 128 MiB.
//
// Every branch is written in its short form. If the place that it aims at has not come by the time its reach runs out,
// the place's label goes to a *veneer*, which is a plain jump, and the place gets a new one:
//
//         tbz x4, 0, L1
//         …                   nearly 32 KiB
//         b L3                an *island* of veneers, which the code steps over
//     L1: b L2
//     L3: …
//     L2:                     the place itself
//
// A branch to a place too far behind goes forwards to a veneer in the same way.

#pragma once

#include <asmjit/arm/a64assembler.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace bitloom::engines::native::a64 {

namespace arm = asmjit::a64;

using Place = std::uint32_t;

class Places {
public:
    static constexpr std::size_t bit_test_reach = 32 << 10;
    static constexpr std::size_t branch_reach = 1 << 20;

    explicit Places(arm::Assembler& assembler) : as_(assembler) {}

    // They are numbered from 0.
    Place add();
    void bind(Place place) { as_.bind(labels_[place]); }

    // For a plain jump.
    asmjit::Label label(Place place) const { return labels_[place]; }
    // For the conditional branch that is written next.
    asmjit::Label label_within(std::size_t reach, Place place);

    // Writes an island if a branch cannot wait for the next call, which must come within `longest_stretch` bytes.
    // Leaves the flags alone.
    void keep_in_reach();
    // Writes the veneers that are still owed, where control does not run into them.
    void write_veneers();

private:
    static constexpr std::size_t longest_stretch = 512;

    struct Branch {
        asmjit::Label label;
        Place place;
        std::size_t deadline;  // the label must be bound before this offset
    };

    bool is_bound(const asmjit::Label& label) const { return as_.code()->isLabelBound(label); }
    bool is_island_due() const;

    arm::Assembler& as_;
    std::vector<asmjit::Label> labels_;
    std::vector<Branch> pending_;      // some may have had their labels bound since
    std::size_t deadline_ = SIZE_MAX;  // the earliest of theirs
};

}  // namespace bitloom::engines::native::a64
