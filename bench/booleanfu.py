#!/usr/bin/env python3
"""Measures BooleanFu's run, equiv and table against their targets: bench/booleanfu.py build/bin/bitloom"""
import itertools
import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from timing import Run, peak_megabytes, race, show


class Circuit:
    """Writes a program that names every wire."""

    def __init__(self) -> None:
        self.lines: list[str] = []

    def define(self, expression: str) -> str:
        name = f"[w{len(self.lines)}]"
        self.lines.append(f"{name}({expression})")
        return name

    def read(self, count: int) -> list[str]:
        return [self.define("i") for _ in range(count)]

    def gate(self, left: str, sign: str, right: str) -> str:
        return self.define(f"{left}{right}{sign}")

    def choose(self, select: str, if_one: str, if_zero: str) -> str:
        return self.define(f"({select}{if_one}^)({select}¬{if_zero}^)v")

    def text(self, outputs: list[str]) -> str:
        return "\n".join(self.lines + [f"{wire}o" for wire in outputs]) + "\n"


# Takes two numbers, lowest bit first, and gives their sum and the carry.
Adder = Callable[[Circuit, list[str], list[str]], list[str]]


def ripple_carry(circuit: Circuit, a: list[str], b: list[str], carry: str = "[0]") -> list[str]:
    total = []
    for x, y in zip(a, b):
        total.append(circuit.gate(circuit.gate(x, "x", carry), "x", y))
        carry = circuit.define(f"(({x}{y}^)({x}{carry}^)v)({y}{carry}^)v")
    return total + [carry]


def kogge_stone(circuit: Circuit, a: list[str], b: list[str]) -> list[str]:
    odd = [circuit.gate(x, "x", y) for x, y in zip(a, b)]
    generates = [circuit.gate(x, "^", y) for x, y in zip(a, b)]
    passes = odd[:]
    for level in range((len(a) - 1).bit_length()):
        for bit in reversed(range(1 << level, len(a))):
            below = bit - (1 << level)
            generates[bit] = circuit.gate(generates[bit], "v", circuit.gate(passes[bit], "^", generates[below]))
            if below >= 1 << level:
                passes[bit] = circuit.gate(passes[bit], "^", passes[below])
    return odd[:1] + [circuit.gate(x, "x", carry) for x, carry in zip(odd[1:], generates)] + generates[-1:]


def carry_select(circuit: Circuit, a: list[str], b: list[str]) -> list[str]:
    total = ["[0]"]
    for low in range(0, len(a), 8):
        carry = total.pop()
        with_carry, without = (ripple_carry(circuit, a[low:low + 8], b[low:low + 8], bit) for bit in ("[1]", "[0]"))
        total += [circuit.choose(carry, x, y) for x, y in zip(with_carry, without)]
    return total


def adder(design: Adder, bits: int) -> str:
    circuit = Circuit()
    return circuit.text(design(circuit, circuit.read(bits), circuit.read(bits)))


def tangle(inputs: int, gates: int, outputs: int) -> str:
    """Each gate joins the one before it to any earlier wire, so every gate counts."""
    chance = random.Random(1)
    circuit = Circuit()
    wires = circuit.read(inputs)
    for _ in range(gates):
        wires.append(circuit.gate(wires[-1], chance.choice("^vxx"), chance.choice(wires)))
    return circuit.text(wires[-outputs:])


def seconds(run: Run) -> float:
    if run.status != 0:
        sys.exit(f"a command ended with status {run.status}")
    return run.seconds


class Benchmark:
    def __init__(self, bitloom: str, folder: Path) -> None:
        self.bitloom = bitloom
        self.folder = folder

    def save(self, name: str, text: str) -> Path:
        path = self.folder / f"{name}.bfu"
        path.write_text(text, encoding="utf-8")
        return path

    def run(self) -> None:
        million = self.save("million", tangle(64, 1_000_000, 8))
        taken = seconds(race([[self.bitloom, "run", million]], b"01" * 32)[0])
        show("run: a million gates, each with a name", f"{taken:.3f} s", "under 1 s", taken < 1)

    def equiv(self) -> None:
        designs: dict[str, Adder] = {"ripple": ripple_carry, "Kogge-Stone": kogge_stone, "carry-select": carry_select}
        files = {name: self.save(name, adder(design, 64)) for name, design in designs.items()}
        for a, b in itertools.combinations(files, 2):
            taken = max(map(seconds, race([[self.bitloom, "equiv", files[x], files[y]] for x, y in ((a, b), (b, a))])))
            show(f"equiv: 64-bit adders, {a} and {b}", f"{taken:.3f} s", "under 1 s", taken < 1)

    def table(self) -> None:
        """The cost of evaluating is what the gates add to a table of the same shape that has almost none."""
        files = [self.save(f"table-{gates}", tangle(20, gates, 8)) for gates in (1000, 8)]
        full, bare = race([[self.bitloom, "table", "--csv", file] for file in files], runs=9)
        share = 1 - seconds(bare) / seconds(full)
        show(f"table: 20 inputs, 1,000 gates, {len(full.output) / 1e6:.0f} MB in {full.seconds:.3f} s",
             f"{share:.0%} gates", "under 50%", share < 0.5)

    def growth(self) -> None:
        """Deep moves are what would make a plain stack quadratic."""
        shapes: dict[str, Callable[[int], str]] = {
            "named gates": lambda size: tangle(64, size // 29, 8),
            "deep moves": lambda size: "[1]" * (size // 6) + f"{{{size // 12}}}" * (size // 16) + "o",
        }
        for shape, make in shapes.items():
            commands = [[self.bitloom, "run", str(self.save(str(size), make(size)))] for size in (10**6, 10**7)]
            small, large = map(seconds, race(commands, b"01" * 32, runs=5))
            show(f"10 MB against 1 MB, {shape}: time", f"{large / small:.1f}x", "at most 15x", large <= 15 * small)
            small, large = (peak_megabytes(command, b"01" * 32) for command in commands)
            show(f"10 MB against 1 MB, {shape}: memory", f"{large / small:.1f}x", "at most 15x", large <= 15 * small)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(sys.argv[1], Path(folder))
        benchmark.run()
        benchmark.equiv()
        benchmark.table()
        benchmark.growth()


if __name__ == "__main__":
    main()
