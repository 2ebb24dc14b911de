"""Measures whole processes. Commands that are compared take turns, so that a busy moment slows them all alike."""
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    seconds: float
    status: int
    output: bytes


def run(command: Command, stdin: bytes = b"", patience: int = 120) -> Run:
    """Runs the command once, with files for its input and output. It is killed after `patience` seconds."""
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(stdin)
        source.seek(0)
        start = time.perf_counter()
        with subprocess.Popen(command, stdin=source, stdout=sink, stderr=subprocess.DEVNULL) as process:
            # An alarm, because waiting with a timeout polls, which blurs short runs.
            signal.signal(signal.SIGALRM, lambda *_: process.kill())
            signal.alarm(patience)
            status = process.wait()
            signal.alarm(0)
        seconds = time.perf_counter() - start
        sink.seek(0)
        return Run(seconds, status, sink.read())


def race(commands: Sequence[Command], stdin: bytes = b"", runs: int = 3) -> list[Run]:
    """For each command, its last run with the median time of all."""
    rounds = [[run(command, stdin) for command in commands] for _ in range(runs)]
    return [Run(statistics.median(each.seconds for each in column), column[-1].status, column[-1].output)
            for column in zip(*rounds)]


def peak_megabytes(command: Command, stdin: bytes = b"") -> float:
    """The command's peak resident memory. GNU time starts it, since a child of ours would inherit our own peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        run(["time", "--quiet", "--format=%M", f"--output={report.name}", *command], stdin)
        return int(report.read()) * 1024 / 1e6


def show(what: str, figure: str, target: str, met: bool) -> None:
    """Prints one row: a figure beside its target."""
    print(f"{what:<52}{figure:>12}   {target:<16}{'met' if met else 'MISSED'}", flush=True)
