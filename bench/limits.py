#!/usr/bin/env python3
"""How cost grows with the size of the source, and how closely the limits hold."""
import argparse
import subprocess
import tempfile
from pathlib import Path

from timing import Command, peak_megabytes, race, run, show

ENGINES = ("step", "portable", "native")

# BoolX. The first runs 4,095 rounds, so each copy of it is compiled; the second never gets hot.
HOT_LOOP = "%" + "^+" * 12 + "=/:\"/';?!^+';_=>" + "=?_+?_+?_!^;!^;!^;" * 25 + "<':"
COLD_LOOP = "%^+^+^+^+^+^=/:?_+';^]/:"

# A beginning, and a piece to repeat. Each piece has a loop, where the language has loops.
PIECES = {"bx": (":", HOT_LOOP + COLD_LOOP * 800), "b": ("", "-[>+>[-]+++[<+>-]<.<-]>>>"),
          "bologna": ("", ":3{>+#3<?(#4>9){.}}60 _"), "bfu": ("[0][1]", "(([1]x)¬[0]v)o"), "bsh": ("", "~>~>~<<[~>]")}

# Programs that fill memory in every way there is, and never end.
HOGS = (("bx", ":@"), ("bx", ":^+'"), ("bx", ":^>'"), ("bx", "^:#'"), ("bx", ":" + "^+" * 64 + "#'"),
        ("bx", "^+" * 65 + ":_#^#'"), ("b", "+[>+]"), ("b", "+[<+]"), ("bologna", "+[]"))


def scaling(bitloom: Path, folder: Path) -> None:
    for extension, (start, piece) in PIECES.items():
        commands: list[Command] = []
        for size in (1_000_000, 10_000_000):
            file = folder / f"{size}.{extension}"
            file.write_text(start + piece * (size // len(piece.encode())), encoding="utf-8")
            commands.append([bitloom, file])
        if extension == "bx":
            dump = subprocess.run([bitloom, "run", "--dump", "hot-ir", file], capture_output=True, check=True).stderr
            units, pieces = dump.count(b" more\n"), size // len(piece)
            show(".bx: units compiled of 10 MB", str(units), f"at least {pieces}", units >= pieces)
        small, large = race(commands)
        if small.status != 0 or large.status != 0:
            raise SystemExit(f".{extension}: the programs ended with {small.status} and {large.status}")
        for what, ratio in (("time", large.seconds / small.seconds),
                            ("memory", peak_megabytes(commands[1]) / peak_megabytes(commands[0]))):
            show(f".{extension}: {what} of 10 MB over 1 MB", f"{ratio:.1f}", "at most 15", ratio <= 15)


def holding(bitloom: Path, folder: Path) -> None:
    files = [folder / f"hog{index}.{extension}" for index, (extension, _) in enumerate(HOGS)]
    for file, (_, source) in zip(files, HOGS):
        file.write_text(source)
    for engine in ENGINES:
        command: Command = [bitloom, "run", "--engine", engine]
        late = max(run([*command, "--timeout", str(timeout), file]).seconds - timeout
                   for file in files for timeout in (0.1, 0.7))
        show(f"{engine}: latest end after --timeout", f"{late * 1e3:.0f} ms", "within 100 ms", late <= 0.1)
        over = max(peak_megabytes([*command, "--max-memory", "128M", "--timeout", "20", file]) / 1.048576 - 128
                   for file in files if file.suffix != ".bologna")
        show(f"{engine}: most memory over --max-memory 128M", f"{over:.1f} MiB", "within 32 MiB", over <= 32)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bitloom", type=Path)
    bitloom = parser.parse_args().bitloom
    with tempfile.TemporaryDirectory() as folder:
        scaling(bitloom, Path(folder))
        holding(bitloom, Path(folder))


if __name__ == "__main__":
    main()
