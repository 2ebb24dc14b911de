#!/usr/bin/env python3
"""brainfuck beside other engines, on programs from the folder testing/ of Robert de Bath's repository Brainfuck.

Each ratio is our time over that of the fastest peer on that program, for whole processes. Outputs are compared too.
The folder also needs archive/fib_bf.bf of the repository mzattera/FuckBench, as fib_bf.b.
"""
import argparse
import re
import tempfile
from pathlib import Path

from timing import Command, contest, peak_megabytes, peer_command, show, show_ratios

PROGRAMS = "Mandelbrot Hanoi Long Factor Collatz SelfInt Counter Life Prime8 awib-0.4 LostKng OptimTease".split()

# These compute for long enough that compile time hardly counts. Each needs cells of so many bits.
LONG = {"Mandelbrot": 8, "Factor": 8, "Collatz": 8, "SelfInt": 8, "Counter": 8, "PIdigits": 16, "Prime": 16,
        "Impeccable": 16, "Zozotez": 16, "fib_bf": 16, "Euler5": 32, "squaresums": 32}


def input_for(program: Path) -> bytes:
    given = program.with_name(program.name.removesuffix(".b") + ".in")
    return given.read_bytes() if given.exists() else b""


def long_runs(bitloom: Path, corpus: Path, peers: list[str], runs: int) -> None:
    ratios = []
    for name, bits in LONG.items():
        program = corpus / f"{name}.b"
        ratios.append(contest(name, [bitloom, "run", "--cell-bits", str(bits), program],
                              [peer_command(peer, program, bits) for peer in peers], input_for(program), runs,
                              floors=True))
    show_ratios(ratios, mean=0.35, worst=1.1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bitloom", type=Path)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--peer", action="append", default=[],
                        help="a compiler's command; {} stands for the program, and {bits} for the width of a cell")
    parser.add_argument("--interpreter", action="append", default=[], help="the same, to hold against portable")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    programs = [args.corpus / f"{name}.b" for name in PROGRAMS]

    if args.peer:
        print("long runs against the fastest peer")
        long_runs(args.bitloom, args.corpus, args.peer, args.runs)
        print()
    for engine, peers, mean, worst in (("native", args.peer, 0.7, 1.15), ("portable", args.interpreter, 1.0, 1.5)):
        if peers:
            print(f"the {engine} engine against the fastest peer")
            show_ratios([contest(program.stem, [args.bitloom, "run", "--engine", engine, program],
                                 [peer_command(peer, program) for peer in peers], input_for(program), args.runs)
                         for program in programs], mean, worst)
            print()

    with tempfile.TemporaryDirectory() as folder:
        as_bologna = Path(folder, "Mandelbrot.bologna")
        as_bologna.write_bytes(re.sub(rb"[^][<>+.,-]", b"", programs[0].read_bytes()))
        ratio = contest("as Bologna", [args.bitloom, as_bologna], [[args.bitloom, programs[0]]], b"", args.runs)
    show("Mandelbrot as Bologna over brainfuck", f"{ratio:.2f}", "at most 1.3", ratio <= 1.3)
    endless: Command = [args.bitloom, "run", programs[0]]
    ratio = contest("on a fixed tape", [*endless, "--tape-size", "30000"], [endless], b"", args.runs)
    show("Mandelbrot on a fixed tape over an endless one", f"{ratio:.2f}", "at most 1.5", ratio <= 1.5)
    game = args.corpus / "LostKng.b"
    megabytes = peak_megabytes([args.bitloom, game], input_for(game))
    show("peak memory on LostKng.b", f"{megabytes:.1f} MB", "under 100 MB", megabytes < 100)


if __name__ == "__main__":
    main()
