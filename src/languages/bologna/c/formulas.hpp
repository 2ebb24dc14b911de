// Writes C for expressions over the cells as they are at one moment.

#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <unordered_map>
#include <vector>

#include "languages/bologna/c/text.hpp"
#include "languages/bologna/optimiser/effect.hpp"

namespace bitloom::bologna::c {

class Formulas {
public:
    // `cell` gives the C for the cell at an offset.
    Formulas(Statements& out, Algebra& algebra, std::function<std::string(Offset)> cell)
        : out_(out), algebra_(algebra), cell_(std::move(cell)) {}

    // The C conditions that together say that the guards hold.
    std::vector<std::string> conditions(const std::vector<Guard>& guards);
    void assign(const std::vector<Assignment>& assignments);
    // Whether any variable has been declared.
    bool declares() const { return variables_ > 0; }

private:
    std::string name(Expr expr);
    std::string sum(Expr expr);
    std::string atom(const Formula& formula);
    std::string declare(const std::string& value);
    std::string constant(std::uint64_t number) const;
    bool reads(Expr expr, Offset cell);

    Statements& out_;
    Algebra& algebra_;
    std::function<std::string(Offset)> cell_;
    std::unordered_map<Expr, std::string> names_;
    int variables_ = 0;
};

}  // namespace bitloom::bologna::c
