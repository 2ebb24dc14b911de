"""Translates brainfuck to BoolX command by command, which gives BoolX large programs with known outputs.

Cells have 8 bits. The program must stay within MARGIN cells left of its start, and the end of input reads as 0.
"""
import itertools
from typing import Literal

# How jumps are counted, and whether arithmetic is written out or calls a function for each amount.
Style = Literal["relative", "absolute", "functions"]

MARGIN = 16
IF_ZERO = "=" + "?!+" * 7 + "?!"
END_IF = ";" * 8


def change(amount: int) -> str:
    """Adds to the cell modulo 256, one power of two at a time."""
    amount %= 256
    up = amount <= 128
    text = ""
    for bit in range(8):
        if (amount if up else 256 - amount) >> bit & 1:
            ripple = "?_!^;"
            for _ in range(7 - bit):
                ripple = f"?_+{ripple}!^;" if up else f"?_!^+{ripple};"
            text += "=" + "+" * bit + ripple
    return text


def partners(code: list[str]) -> dict[int, int]:
    """Pairs the brackets, which are numbered from 1."""
    partner: dict[int, int] = {}
    opened = []
    for label, bracket in enumerate((c for c in code if c in "[]"), 1):
        if bracket == "[":
            opened.append(label)
        else:
            partner[label] = opened.pop()
            partner[partner[label]] = label
    return partner


def step(distance: int) -> str:
    return "/" * distance or "\\" * -distance


def translate(source: str, style: Style = "relative") -> str:
    """Each bracket is a label, and the label cursor is on the nearest label above unless jumps are absolute."""
    code = [c for c in source if c in "+-<>[].,"]
    partner = partners(code)
    runs = [(arithmetic, list(run)) for arithmetic, run in itertools.groupby(code, lambda c: c in "+-")]
    amounts = sorted({(run.count("+") - run.count("-")) % 256 for arithmetic, run in runs if arithmetic})
    functions = amounts if style == "functions" else []
    text = [step(len(functions)) + "'", *(f":&{change(amount)}#~" for amount in functions), ":" + ">" * MARGIN]
    label = 0
    for arithmetic, run in runs:
        if arithmetic:
            amount = (run.count("+") - run.count("-")) % 256
            if functions:
                text.append(f"#${step(functions.index(amount))}@&")
            else:
                text.append(change(amount))
            continue
        for c in run:
            if c not in "[]":
                text.append({".": "]", ",": "["}.get(c, c))
                continue
            label += 1
            if style == "relative":
                jump = step(partner[label] - label + 1) + "'"
                text.append(IF_ZERO + jump + END_IF + "/:" if c == "[" else IF_ZERO + "/'" + END_IF + jump + ":")
            else:
                jump, onward = (f"${step(len(functions) + to)}'" for to in (partner[label], label))
                text.append(IF_ZERO + jump + END_IF + ":" if c == "[" else IF_ZERO + onward + END_IF + jump + ":")
    return "".join(text)
