#!/usr/bin/env python3
"""Writes identity.bsh, invert.bsh and reverse.bsh into the given folder, or beside this script.

All three make each string of their table from the one before: copy it, then count the copy on by one. A finished
string is pairs (1, bit) and a closing 0. The draft, which follows that 0, has its pairs the other way round, (bit, 1).
That puts the flags of both, and the 0 between them, two cells apart, so `[>>]` and `[<<]` can travel along them.
"""
import sys
from pathlib import Path

# Commands, and a comment that has none in it.
Line = tuple[str, str]

OUT = ">>[>>]>>[>>]"  # from a cleared flag of the last string to the place for the draft's next flag
BACK = "[<<]<<[<<]"  # from a flag of the draft to that cleared flag

# From the last string's first flag to its closing 0.
COPY: list[Line] = [
    ("[", "for each pair of the last string:"),
    (f"  ~{OUT}~", "  clear its flag as a bookmark; add a pair to the draft"),
    (f"  {BACK}~", "  come back and set the flag again"),
    ("  >[~<~", "  if its bit is 1, clear the bit and the flag,"),
    (f"    {OUT}<<<~>", "    set the draft's last bit"),
    (f"    {BACK}>", "    and come back"),
    ("  ]", ""),
    ("  ~<[~>~<]~", "  the flag is now the bit's opposite: put both back"),
    (">>]", ""),
]

# These two go from the closing 0 to the draft's last flag.
COUNT_FROM_LEFT: list[Line] = [
    (">[~>>]", "clear the draft's leading ones"),
    (">[~<~>]~", "set the next bit, or past the end add a pair"),
    ("[>>]<<", "go to the last flag"),
]
COUNT_FROM_RIGHT: list[Line] = [
    (">>[>>]<<", "go to the draft's last flag"),
    ("[<~[>[>>]>]<]", "flip bits leftwards; once one turns 1, leave by the right"),
    (">>[[>>]~>>>>]", "if none did, add a pair"),
    ("<<<<", "go to the last flag"),
]

# From the closing 0 to the draft's last flag, and from there back.
INVERT: list[Line] = [(">>[<~>>>]<<", "invert the draft")]
REWIND: list[Line] = [("[<<]", "go back to its start")]

# From the draft's last flag to the first flag of the string that it becomes.
FINISH: list[Line] = [("[<~[~>~<]~<]>", "turn the draft's pairs round: it is now the last string")]


def program(purpose: str, second_string: str, count: list[Line]) -> str:
    seed = ">~>~<" if second_string == "1" else ">~"
    lines = [(seed, f"the table starts with the empty string and {second_string}"), ("[", "for ever:")]
    lines += [("  " + commands, "  " + comment) for commands, comment in COPY + count + FINISH]
    lines += [("]", "")]
    body = "".join(f"{commands:<28}{comment}".rstrip() + "\n" for commands, comment in lines)
    return f"{purpose} Written by write_tables.py.\n\n{body}"


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    programs = {
        "identity": program("Prints its input.", "0", COUNT_FROM_LEFT),
        "invert": program("Prints its input with every bit inverted.", "1",
                          INVERT + REWIND + COUNT_FROM_LEFT + REWIND + INVERT),
        "reverse": program("Prints its input backwards.", "0", COUNT_FROM_RIGHT),
    }
    for name, text in programs.items():
        (folder / f"{name}.bsh").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
