"""Joins exported programs into one, since most of a C compiler's time goes into starting and into the headers.

As a script, it prints those that its arguments name. The result takes the number of the program to run.
"""
import re
import sys
from pathlib import Path

HEADERS = "errno stdarg stdint stdio stdlib string time unistd".split()
NOT_NAMES = set("static typedef struct enum const unsigned void char int long sizeof HELPER APART RARE".split())


def apart(text, number):
    """The program with its number after each name of file scope, and without its macros left behind."""
    heads = re.findall(r"^(?:enum .*|(?:static|typedef|struct|int|HELPER|APART|RARE) [^({\"\n]*)", text, re.M)
    heads += re.findall(r"\} (\w+)\[\w+\];$", text, re.M)
    names = sorted(set(re.findall(r"\b[A-Za-z]\w*\b(?<!_t)", " ".join(heads))) - NOT_NAMES)
    macros = re.findall(r"^#define (\w+)", text, re.M)
    return ("".join(f"#define {name} {name}_{number}\n" for name in names) + text
            + "".join(f"#undef {name}\n" for name in names + macros))


def joined(texts):
    mains = ", ".join(f"main_{number}" for number in range(len(texts)))
    return ("".join(f"#include <{header}.h>\n" for header in HEADERS)
            + "".join(apart(text, number) for number, text in enumerate(texts))
            + f"static int (*const mains[])(void) = {{{mains}}};\n"
            + "int main(int count, char **words) { return mains[atoi(words[count - 1])](); }\n")


if __name__ == "__main__":
    print(joined([Path(name).read_text() for name in sys.argv[1:]]))
