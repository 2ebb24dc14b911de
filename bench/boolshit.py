#!/usr/bin/env python3
"""Takes the census of Boolshit programs that get decided, and times the tables: bench/boolshit.py build/bin/bitloom

boolshit/hard-13.txt holds every well-bracketed program of up to 13 commands that 200,000 steps do not show to fault,
end, cycle, or cycle while moving right. boolshit/hard-14.txt holds those of 14 commands.
"""
import random
import subprocess
import sys
from collections.abc import Iterator
from itertools import islice

from timing import ROOT, race, run, show

EXAMPLES = ROOT / "examples" / "boolshit"
INPUTS = ("", "0", "101")
EASY_PROOFS = ("Proof: the program ends", "Proof: the program runs `<`", "Proof: the program cycles")


def ask(bitloom: str, program: str, bits: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([bitloom, "run", "--lang", "boolshit", "--timeout", "1", "--explain", "-e", program],
                          input=bits, capture_output=True, text=True)


def census(bitloom: str, what: str, programs: list[str], percent: int) -> None:
    decided = sum(all(ask(bitloom, program, bits).returncode in (0, 1, 4) for bits in INPUTS) for program in programs)
    show(f"decided: {what}", f"{decided}/{len(programs)}", f">= {percent}%", 100 * decided >= percent * len(programs))


def short_programs(chance: random.Random) -> Iterator[str]:
    """Draws evenly from the well-bracketed programs of 13 commands."""
    while True:
        program = "".join(chance.choices("<>~[]", k=13))
        brackets = "".join(command for command in program if command in "[]")
        while "[]" in brackets:
            brackets = brackets.replace("[]", "")
        if not brackets:
            yield program


def edited(program: str, chance: random.Random) -> str:
    """Adds a command, removes one, or puts a loop round some."""
    start, end = sorted(chance.choices(range(len(program) + 1), k=2))
    edit = chance.choice("<>~[-")
    if edit == "[":
        return f"{program[:start]}[{program[start:end]}]{program[end:]}"
    if edit == "-":
        return program[:start] + program[start:start + 1].strip("<>~") + program[start + 1:]
    return program[:start] + edit + program[start:]


def longer_programs(bitloom: str, ancestors: list[str], chance: random.Random) -> Iterator[str]:
    """Breeds hard programs of 15 to 32 commands without idle pairs. Drawn blindly, hardly any would be hard."""
    pool = list(ancestors)
    while True:
        program = chance.choice(pool)
        for _ in range(chance.randint(2, 7)):
            program = edited(program, chance)
        idle = any(pair in program for pair in ("<>", "><", "~~", "[]", "][", "]]")) or not program.endswith("]")
        if idle or program in pool or not 15 <= len(program) <= 32:
            continue
        if not ask(bitloom, program, "").stderr.startswith(EASY_PROOFS):
            pool.append(program)
            yield program


def time_tables(bitloom: str) -> None:
    for name in ("identity", "invert", "reverse"):
        [listed] = race([[bitloom, "run", "--list", "511", EXAMPLES / f"{name}.bsh"]])
        show(f"{name}: all 511 inputs of up to 8 bits", f"{listed.seconds:.2f} s", "< 10 s", listed.status == 0)
    answered = run([bitloom, "run", EXAMPLES / "first-bit.bsh"], b"10" * 50_000)
    show("a repeating table: an input of 100,000 bits", f"{answered.seconds * 1000:.1f} ms", "< 100 ms",
         answered.output == b"1\n" and answered.seconds < 0.1)


def main(bitloom: str) -> None:
    hard_13, hard_14 = ((ROOT / "bench" / "boolshit" / f"hard-{size}.txt").read_text().split() for size in (13, 14))
    chance = random.Random(1)
    census(bitloom, "all hard programs of up to 13 commands", hard_13, 100)
    census(bitloom, "a sample of all of 13 commands", list(islice(short_programs(chance), 500)), 100)
    census(bitloom, "all hard programs of 14 commands", hard_14, 95)
    longer = list(islice(longer_programs(bitloom, hard_14, chance), 1000))
    census(bitloom, "bred hard programs of 15 to 32 commands", longer, 90)
    time_tables(bitloom)


if __name__ == "__main__":
    main(sys.argv[1])
