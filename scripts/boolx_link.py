#!/usr/bin/env python3
"""Counts a BoolX program's labels for its author, and pastes in the routines of lib/boolx that it calls.

This runs `bitloom link` on each file, up to the first that fails. It takes `bitloom` from the folder $BITLOOM_BIN, from
this tree's build/bin, or from the PATH.
"""
import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    files = parser.parse_args().files
    folders = [os.environ.get("BITLOOM_BIN"), str(ROOT / "build" / "bin"), *os.get_exec_path()]
    bitloom = shutil.which("bitloom", path=os.pathsep.join(filter(None, folders)))
    if not bitloom:
        parser.exit(2, f"{parser.prog}: error: cannot find `bitloom`; build it with `make`, or install it\n")
    for file in files:
        name = f"./{file}" if str(file).startswith("-") else file
        status = subprocess.call([bitloom, "link", "--lang", "boolx", "--library", ROOT / "lib" / "boolx", name])
        if status != 0:
            sys.exit(status)


if __name__ == "__main__":
    main()
