#!/usr/bin/env python3
"""The debugger's memory after ten million steps, and the time of one step back from there."""
import sys
import tempfile
from pathlib import Path

from timing import peak_megabytes, race, show

STEPS = 10_000_000
BACKS = 50
PROGRAMS = {
    "BoolX, a growing cell": ("cell.bx", ":^+'"),
    "BoolX, a growing queue": ("queue.bx", "^:+-+-+-+-#'"),
    "Bologna, nested loops": ("loops.bologna", "{{+>+3<}1000}100000"),
    "brainfuck, a growing tape": ("tape.b", "+[>+]"),
    "Boolshit, a bouncer": ("bouncer.bsh", ">~[[<]>[>]~]"),
}


def main(bitloom: str) -> None:
    forward = f"step {STEPS}\n".encode()
    with tempfile.TemporaryDirectory() as folder:
        for title, (name, source) in PROGRAMS.items():
            file = Path(folder, name)
            file.write_text(source)
            command: list[str | Path] = [bitloom, "debug", file]
            megabytes = peak_megabytes(command, forward + b"back\n")
            show(f"{title}: ten million steps", f"{megabytes:.0f} MB", "under 200 MB", megabytes < 200)
            there, back = (race([command], script)[0].seconds for script in (forward, forward + b"back\n" * BACKS))
            milliseconds = 1000 * max(back - there, 0) / BACKS
            show(f"{title}: one step back", f"{milliseconds:.1f} ms", "under 100 ms", milliseconds < 100)


if __name__ == "__main__":
    main(sys.argv[1])
