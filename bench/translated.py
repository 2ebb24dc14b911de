#!/usr/bin/env python3
"""Large BoolX programs, translated from the brainfuck that brainfuck.py describes, and short runs of small ones.

The peer runs the original, and should have its optimiser off. Outputs are compared too.
"""
import argparse
import tempfile
from pathlib import Path
from typing import get_args

from brainfuck import input_for
from timing import ROOT, contest, peer_command, race, show, show_ratios
from to_boolx import Style, translate

LONG = "Golden Life Factor Hanoi Mandelbrot awib-0.4".split()
SHORT = "Hello numwarp Beer Golden Life".split()
LARGEST = 60_000_000  # a source may have no more; jumps counted from the first label grow with the square


def translated(program: Path, style: Style, folder: Path) -> Path:
    file = folder / f"{program.stem}.bx"
    file.write_text(translate(program.read_text(errors="replace"), style))
    return file


def short_runs(bitloom: Path, jobs: list[tuple[Path, bytes]]) -> None:
    """Shows the run that comes nearest to 1.5 times the plain machine's time, plus 2 ms."""
    shares = []
    for program, stdin in jobs:
        default, plain = race([[bitloom, "run", program], [bitloom, "run", "--engine", "step", program]], stdin, runs=9)
        if (default.status, default.output) != (plain.status, plain.output):
            raise SystemExit(f"{program.name}: the engines differ")
        shares.append((default.seconds / (1.5 * plain.seconds + 0.002), program.stem))
    share, name = max(shares)
    show(f"default engine over 1.5 x step + 2 ms: {name}", f"{share:.2f}", "at most 1", share <= 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bitloom", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("peer", help="its command; {} stands for the program")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for style in get_args(Style):
            print(f"style: {style}")
            ratios = []
            for program in (args.corpus / f"{name}.b" for name in LONG):
                file = translated(program, style, folder)
                if file.stat().st_size <= LARGEST:
                    ratios.append(contest(f"{program.stem}, {file.stat().st_size // 1000} KB", [args.bitloom, file],
                                          [peer_command(args.peer, program)], input_for(program), args.runs,
                                          floors=True))
            show_ratios(ratios, mean=4, worst=12)
        examples = sorted((ROOT / "examples" / "boolx").glob("*.bx"))
        jobs = [(example, stdin) for example in examples for stdin in (b"10 3\n", b"100 7\n", b"300 11\n")]
        for program in (args.corpus / f"{name}.b" for name in SHORT):
            jobs.append((translated(program, "relative", folder), input_for(program)))
        short_runs(args.bitloom, jobs)


if __name__ == "__main__":
    main()
