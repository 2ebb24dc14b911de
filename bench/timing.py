"""Measures whole processes. Commands that are compared take turns, so that a busy moment slows them all alike."""
import shlex
import signal
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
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
    """For each command, its last run with the median time of all. A round of over six seconds is not repeated."""
    rounds: list[list[Run]] = []
    while len(rounds) < runs and not (rounds and sum(each.seconds for each in rounds[0]) > 6):
        rounds.append([run(command, stdin) for command in commands])
    return [Run(statistics.median(each.seconds for each in column), column[-1].status, column[-1].output)
            for column in zip(*rounds)]


def peer_command(template: str, program: Path, bits: int = 8) -> Command:
    return [word.replace("{bits}", str(bits)).replace("{}", str(program)) for word in shlex.split(template)]


def contest(name: str, ours: Command, others: Sequence[Command], stdin: bytes, runs: int,
            meaning: Callable[[bytes], bytes] = bytes, floors: bool = False) -> float:
    """Prints a row, and returns our time over the best of the others'. All outputs must have the same meaning.

    With `floors` no one program can carry a mean: a time counts as at least 10 ms, and the ratio as at least 0.1.
    """
    mine, *theirs = race([ours, *others], stdin, runs)
    if any(each.status != 0 or meaning(each.output) != meaning(mine.output) for each in (mine, *theirs)):
        raise SystemExit(f"{name}: a command failed, or the outputs differ")
    best = min(each.seconds for each in theirs)
    ratio = max(max(mine.seconds, 0.01) / max(best, 0.01), 0.1) if floors else mine.seconds / best
    print(f"  {name:<26}{mine.seconds * 1e3:9.1f} ms{best * 1e3:9.1f} ms{ratio:12.3g}", flush=True)
    return ratio


def peak_megabytes(command: Command, stdin: bytes = b"") -> float:
    """The command's peak resident memory. GNU time starts it, since a child of ours would inherit our own peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        run(["time", "--quiet", "--format=%M", f"--output={report.name}", *command], stdin)
        return int(report.read()) * 1024 / 1e6


def show(what: str, figure: str, target: str, met: bool) -> None:
    """Prints one row: a figure beside its target."""
    print(f"{what:<52}{figure:>12}   {target:<16}{'met' if met else 'MISSED'}", flush=True)


def show_ratios(ratios: Sequence[float], mean: float, worst: float) -> None:
    for what, figure, target in (("geometric mean", statistics.geometric_mean(ratios), mean),
                                 ("worst", max(ratios), worst)):
        show(what, f"{figure:.3g}", f"at most {target}", figure <= target)
