#!/usr/bin/env python3
"""BoolX beside the same algorithms in C++ with GMP, and beside another interpreter if one is given.

Each ratio is our time over the other's, for whole processes. Outputs are compared too.
"""
import argparse
import random
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from timing import ROOT, Command, contest, peak_megabytes, peer_command, race, show, show_ratios

PROGRAMS = ROOT / "bench" / "boolx"


def count(number: int) -> bytes:
    return f"{number:b}"[::-1].encode() + b"\n"


def text(length: int) -> bytes:
    block = bytes(random.Random(1).choices(b"abcdefghijklmnopqrstuvwxyz ", k=min(length, 100_000)))
    return block * (length // len(block)) + b"\0"


@dataclass(frozen=True)
class Job:
    input: Callable[[int], bytes]
    small: int  # for an interpreter
    large: int


JOBS = {"fibonacci": Job(count, 1_500, 250_000), "rule30": Job(count, 700, 80_000),
        "counter": Job(count, 300_000, 30_000_000), "recursion": Job(count, 23, 30),
        "upper": Job(text, 1_000_000, 50_000_000), "sort": Job(text, 400, 8_000)}


def meaning(output: bytes) -> bytes:
    return output.lstrip(b"0").rstrip(b"\n")


def against(bitloom: Command, programs: list[Path], other: Callable[[Path, str], Command], large: bool,
            runs: int) -> list[float]:
    ratios = []
    for program in programs:
        name = program.stem.split("-")[0]
        stdin = JOBS[name].input(JOBS[name].large if large else JOBS[name].small)
        ratios.append(contest(program.stem, [*bitloom, program], [other(program, name)], stdin, runs, meaning))
    return ratios


def footprint(bitloom: Command, folder: Path) -> None:
    long_cell = folder / "long.bx"
    long_cell.write_text(':["~;>' + "^+_+" * 50 + "<'")
    for engine in ("step", "portable", "native"):
        megabytes = peak_megabytes([*bitloom, "--engine", engine, long_cell], b"x" * 1_000_000)
        show(f"a cell of 100 million bits, {engine}", f"{megabytes:.1f} MB", "under 40 MB", megabytes < 40)
    ours, nothing = race([[*bitloom, ROOT / "examples/boolx/hello.bx"], ["/bin/true"]], runs=301)
    ratio = ours.seconds / nothing.seconds
    show("hello world over /bin/true", f"{ratio:.2f}", "at most 2", ratio <= 2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bitloom", type=Path)
    parser.add_argument("--peer", help="another interpreter's command; {} stands for the program")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    bitloom = [args.bitloom, "run"]
    programs = [PROGRAMS / f"{name}.bx" for name in JOBS]
    with tempfile.TemporaryDirectory() as folder:
        gmp = Path(folder, "gmp")
        subprocess.run(["g++", "-std=c++20", "-O2", PROGRAMS / "gmp.cpp", "-o", gmp, "-lgmpxx", "-lgmp"], check=True)
        print("against C++ with GMP")
        ratios = against(bitloom, programs, lambda _, name: [gmp, name], True, args.runs)
        show_ratios(ratios, mean=1, worst=4)
        print("\nthe same jobs written in other ways")
        variants = sorted((PROGRAMS / "variants").glob("*.bx"))
        show_ratios(against(bitloom, variants, lambda _, name: [gmp, name], True, args.runs), mean=4, worst=4)
        if args.peer:
            print("\nagainst the peer")
            ratios = against(bitloom, programs, lambda program, _: peer_command(args.peer, program), False, args.runs)
            show_ratios(ratios, mean=0.005, worst=0.02)
        print()
        footprint(bitloom, Path(folder))


if __name__ == "__main__":
    main()
