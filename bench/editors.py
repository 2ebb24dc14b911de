#!/usr/bin/env python3
"""The profiler against the plain machine, and how soon the language server answers an edit of a 2 MB file."""
import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from timing import ROOT, race, show

LARGE = 2 << 20
PROFILED = {
    "BoolX, digits of pi": ("pi.bx", (ROOT / "examples/boolx/pi.bx").read_text(), b"50"),
    "Bologna, nested loops": ("loops.bologna", "{{+>+3<}1000}10000", b""),
    "brainfuck, nested loops": ("loops.b", "-[>-[>-[>>>+++++<<<-]<-]<-]", b""),
}
EDITED = {
    "large.bx": ":{again} ^+_+^ ?]!%; >#<& \"/';\n",
    "large.bologna": ':3 +12 [>+3<-] ?(#1<10){.} "a comment"\n',
    "large.b": "++[>+++[>+<-]<-]>>.<<,\n",
    "one-line.b": "+[>+<-]>.",
    "large.bfu": "[A]i [B]i ([A]x[B])o # a comment\n",
    "large.bsh": ">~[>~<~]>\n",
}


class Server:
    def __init__(self, bitloom: str) -> None:
        self.process = subprocess.Popen([bitloom, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def send(self, **message: Any) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def await_diagnostics(self, version: int) -> None:
        assert self.process.stdout
        while True:
            length = int(self.process.stdout.readline().split()[1])
            if json.loads(self.process.stdout.read(length + 2)).get("params", {}).get("version") == version:
                return


def seconds_after_edit(bitloom: str, name: str, line: str) -> float:
    server = Server(bitloom)
    uri = f"file:///{name}"
    origin = {"line": 0, "character": 0}
    times = []
    with server.process:
        server.send(id=0, method="initialize", params={})
        server.send(method="textDocument/didOpen",
                    params={"textDocument": {"uri": uri, "version": 0, "text": line * (LARGE // len(line))}})
        server.await_diagnostics(0)
        for version in (1, 2, 3):
            start = time.perf_counter()
            server.send(method="textDocument/didChange",
                        params={"textDocument": {"uri": uri, "version": version},
                                "contentChanges": [{"range": {"start": origin, "end": origin}, "text": " "}]})
            server.await_diagnostics(version)
            times.append(time.perf_counter() - start)
        server.process.terminate()
    return statistics.median(times)


def main(bitloom: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for title, (name, source, stdin) in PROFILED.items():
            file = Path(folder, name)
            file.write_text(source)
            profiled, plain = race([[bitloom, "profile", file], [bitloom, "run", "--engine", "step", file]], stdin)
            if profiled.status != 0 or profiled.output != plain.output:
                raise SystemExit(f"{title}: the profiler failed, or the outputs differ")
            ratio = profiled.seconds / plain.seconds
            show(f"{title}: profile / step", f"{ratio:.2f}", "at most 2", ratio <= 2)
    for name, line in EDITED.items():
        seconds = seconds_after_edit(bitloom, name, line)
        show(f"{name}: diagnostics after an edit", f"{1000 * seconds:.0f} ms", "under 1000 ms", seconds < 1)


if __name__ == "__main__":
    main(sys.argv[1])
