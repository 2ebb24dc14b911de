#!/usr/bin/env python3
"""Measures BooleanFu's run, equiv, table and import: bench/booleanfu.py build/bin/bitloom"""
import itertools
import random
import re
import subprocess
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


def multiplier(bits: int) -> str:
    """Adds one row of partial products after another."""
    circuit = Circuit()
    a, b = circuit.read(bits), circuit.read(bits)
    product = ["[0]"] * bits
    for place, y in enumerate(b):
        product[place:] = ripple_carry(circuit, product[place:], [circuit.gate(x, "^", y) for x in a])
    return circuit.text(product)


def rotator(levels: int) -> str:
    circuit = Circuit()
    word = circuit.read(1 << levels)
    for level, select in enumerate(circuit.read(levels)):
        word = [circuit.choose(select, word[bit - (1 << level)], wire) for bit, wire in enumerate(word)]
    return circuit.text(word)


def sorter(count: int, bits: int) -> str:
    """Compares and exchanges neighbours, the even pairs and the odd ones by turns."""
    circuit = Circuit()
    numbers = [circuit.read(bits) for _ in range(count)]
    for turn in range(count):
        for at in range(turn % 2, count - 1, 2):
            a, b = numbers[at:at + 2]
            greater = ripple_carry(circuit, a, [circuit.define(f"{y}¬") for y in b])[-1]
            numbers[at:at + 2] = ([circuit.choose(greater, x, y) for x, y in zip(*pair)] for pair in ((b, a), (a, b)))
    return circuit.text([wire for number in numbers for wire in number])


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


def abc(script: str) -> list[str]:
    return ["berkeley-abc", "-s", "-c", script]


def output_of(*command: str | Path) -> bytes:
    return subprocess.run(command, capture_output=True, check=True).stdout


def and_gates(aiger: Path) -> int:
    return int(aiger.read_bytes().split()[5])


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

    def export(self, program: Path) -> Path:
        aiger = program.with_suffix(".aig")
        aiger.write_bytes(output_of(self.bitloom, "export", program, "--to", "aiger"))
        return aiger

    def equiv_beside_cec(self, patience: int = 10) -> None:
        """Each circuit against what ABC's optimiser makes of it."""
        circuits = {"256-bit Kogge-Stone adder": adder(kogge_stone, 256), "256-bit rotator": rotator(8),
                    "sorter of eight 16-bit numbers": sorter(8, 16), "16-bit multiplier": multiplier(16),
                    "32-bit multiplier": multiplier(32)}
        print(f"{'equiv beside cec':<34}{'ANDs':>8}{'optimised':>11}{'equiv':>11}{'cec':>11}")
        for name, text in circuits.items():
            program, optimised = self.save("original", text), self.folder / "optimised.aig"
            original = self.export(program)
            output_of(*abc(f"read {original}; dc2; dc2; write_aiger -s {optimised}"))
            imported = self.save("optimised", output_of(self.bitloom, "import", optimised).decode())
            ours, theirs = race([[self.bitloom, "equiv", "--timeout", str(patience), program, imported],
                                 abc(f"cec -T {patience} {original} {optimised}")])
            if ours.status not in (0, 3) or b"NOT EQUIVALENT" in theirs.output:
                sys.exit(f"{name}: the optimised form is said to differ")
            times = (f"{run.seconds:.3f} s" if proved else "gave up"
                     for run, proved in ((ours, ours.status == 0), (theirs, b"are equivalent" in theirs.output)))
            print(f"  {name:<32}{and_gates(original):8,}{and_gates(optimised):11,}", *(f"{time:>10}" for time in times),
                  flush=True)

    def import_tables(self) -> None:
        """Each circuit is made into its truth table, and that into a circuit again."""
        circuits = {"8-bit adder": adder(ripple_carry, 8), "10-bit adder": adder(ripple_carry, 10),
                    "8-bit rotator": rotator(3), "4-bit multiplier": multiplier(4), "8-bit multiplier": multiplier(8)}
        print(f"{'import from a table':<34}{'rows':>10}{'gates':>9}{'time':>11}")
        for name, text in circuits.items():
            table = self.folder / "table.csv"
            table.write_bytes(output_of(self.bitloom, "table", "--csv", self.save("original", text)))
            rows = table.read_bytes().count(b"\n") - 1
            run, = race([[self.bitloom, "import", table]])
            output_of(self.bitloom, "equiv", self.folder / "original.bfu", self.save("back", run.output.decode()))
            gates = len(re.findall(r"[\^vx¬]", re.sub(r"\[.*?\]|#.*", "", run.output.decode())))
            print(f"  {name:<32}{rows:10,}{gates:9,}{seconds(run):9.3f} s", flush=True)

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
        benchmark.equiv_beside_cec()
        benchmark.table()
        benchmark.import_tables()
        benchmark.growth()


if __name__ == "__main__":
    main()
