#!/usr/bin/env python3
"""Executables from `build`, and from `export --to c` under `gcc -O2`, beside `bitloom run --engine native`.

The corpus is the folder of programs that brainfuck.py describes. Ratios are over `run`, and outputs are compared too.
"""
import argparse
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from brainfuck import LONG, input_for
from timing import ROOT, Command, contest, show


def built(bitloom: Path, program: Command, folder: Path) -> Path:
    subprocess.run([bitloom, "build", *program, "-o", folder / "built"], check=True)
    return folder / "built"


def compiled(bitloom: Path, program: Command, folder: Path) -> Path:
    source = folder / "exported.c"
    source.write_bytes(subprocess.check_output([bitloom, "export", "--to", "c", *program]))
    start = time.perf_counter()
    subprocess.run(["gcc", "-std=c99", "-O2", source, "-o", folder / "compiled"], check=True)
    print(f"  {source.stat().st_size / 1e3:,.0f} KB of C, compiled in {time.perf_counter() - start:.1f} s")
    return folder / "compiled"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bitloom", type=Path)
    parser.add_argument("corpus", type=Path, nargs="?")
    parser.add_argument("--only", action="append", choices=LONG, help="a program of the corpus; by default, all")
    parser.add_argument("--runs", type=int, default=5)
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        hello = ROOT / "examples" / "boolx" / "hello.bx"
        made = built(args.bitloom, [hello], folder)
        print(f"  an executable takes {made.stat().st_size / 1e6:.1f} MB")
        ratio = contest("hello, built", [made], [[args.bitloom, "run", hello]], b"", 301)
        show("hello world from build, over run", f"{ratio:.2f}", "at most 1.05", ratio <= 1.05)

        ratios = []
        for title in (args.only or LONG) if args.corpus else ():
            file = args.corpus / f"{title}.b"
            program: Command = ["--cell-bits", str(LONG[title]), file]
            native: list[Command] = [[args.bitloom, "run", "--engine", "native", *program]]
            made = compiled(args.bitloom, program, folder)
            ratios.append(contest(f"{title}, as C", [made], native, input_for(file), args.runs))
            if title == "Mandelbrot":
                show("Mandelbrot as C, over native", f"{ratios[-1]:.2f}", "at most 1", ratios[-1] <= 1)
                ratio = contest(f"{title}, built", [built(args.bitloom, program, folder)], native, b"", args.runs)
                show("Mandelbrot from build, over run", f"{ratio:.2f}", "at most 1.05", ratio <= 1.05)
        if ratios:
            print(f"  C over native: geometric mean {statistics.geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    main()
