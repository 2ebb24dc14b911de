#!/usr/bin/env python3
"""Counts a BoolX program's labels for its author, and pastes in the library routines that it calls.

A comment that touches a label names it, as in `:{loop}`. One that touches a jump, a call or a return names the label
that the label cursor must be on, as in `$'{loop}`, and the moves before that command are rewritten to get there: from
the first label if they start with `$`, and otherwise from the nearest label above. A name that the program lacks is
looked for in lib/boolx. The file is rewritten in place, and can be edited and linked again.
"""
import argparse
import re
import sys
from pathlib import Path

LIBRARY = Path(__file__).resolve().parents[1] / "lib" / "boolx"
DIVIDER = "{ Library routines follow. Linking replaces all that is below this line. }\n"
LABEL = re.compile(r":(?:\{(?P<name>[\w-]+)\})?")
TRANSFER = re.compile(r"(?P<absolute>\$?)[/\\]*(?P<command>['@~]\{(?P<name>[\w-]+)\})")


class LinkError(Exception):
    def __init__(self, text: str, offset: int, message: str) -> None:
        lines = text[:offset].split("\n")
        super().__init__(f"{len(lines)}:{len(lines[-1]) + 1}: error: {message}")


def outside_comments(pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    """The matches that start in code."""
    opened: list[int] = []
    in_code = []
    for offset, character in enumerate(text):
        in_code.append(not opened)
        if character == "{":
            opened.append(offset)
        elif character == "}" and opened:
            opened.pop()
    if opened:
        raise LinkError(text, opened[0], "this comment is never closed")
    return [match for match in pattern.finditer(text) if in_code[match.start()]]


def link(source: str) -> str:
    text = source.partition(DIVIDER)[0].rstrip() + "\n"
    labels = outside_comments(LABEL, text)
    numbers: dict[str, int] = {}
    for number, label in enumerate(labels):
        if label["name"] and numbers.setdefault(label["name"], number) != number:
            raise LinkError(text, label.start(), f"another label is called `{label['name']}` already")

    pieces, routines = [], []
    count, copied = len(labels), 0
    for transfer in outside_comments(TRANSFER, text):
        name = transfer["name"]
        if name not in numbers:
            file = LIBRARY / f"{name}.bx"
            if not file.is_file():
                raise LinkError(text, transfer.start("name"), f"no label or library routine is called `{name}`")
            routines.append(file.read_text(encoding="utf-8"))
            numbers[name] = count
            count += len(outside_comments(LABEL, routines[-1]))
        above = sum(label.start() < transfer.start() for label in labels)
        distance = numbers[name] - (0 if transfer["absolute"] else max(above - 1, 0))
        moves = "/" * distance + "\\" * -distance
        pieces += [text[copied:transfer.start()], transfer["absolute"], moves, transfer["command"]]
        copied = transfer.end()
    program = "".join(pieces) + text[copied:]
    return "\n".join([program, DIVIDER, *routines]) if routines else program


def relink(file: Path) -> None:
    """Replaces the file whole or not at all."""
    linked = link(file.read_text(encoding="utf-8"))
    draft = file.with_name(f".{file.name}.linking")
    try:
        draft.write_text(linked, encoding="utf-8")
        draft.chmod(file.stat().st_mode)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    for file in parser.parse_args().files:
        try:
            relink(file.resolve())
        except LinkError as error:
            sys.exit(f"{file}:{error}")
        except (OSError, UnicodeError) as error:
            print(f"{file}: error: {error}", file=sys.stderr)
            sys.exit(2)


if __name__ == "__main__":
    main()
