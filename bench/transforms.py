#!/usr/bin/env python3
"""Measures what each of an optimiser's transforms earns: how much longer programs take with it alone turned off.

A job is a program of the language and its options, such as 'Prime.b --cell-bits=16'. It reads NAME.in if there is one.
Times are the processor's, and a run is stopped at five times the usual.
"""
import argparse
import resource
import shlex
import signal
import statistics
import subprocess
from pathlib import Path

LONGEST = 5


def seconds_of(command: list[str], stdin: bytes, patience: float | None = None) -> tuple[float, bytes | None]:
    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    def limit() -> None:
        signal.setitimer(signal.ITIMER_PROF, patience or 0)

    before = used()
    ran = subprocess.run(command, input=stdin, capture_output=True, preexec_fn=limit)
    return used() - before, ran.stdout if ran.returncode == 0 else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tuned", help="build/tests/tuned")
    parser.add_argument("language")
    parser.add_argument("jobs", nargs="+", metavar="job")
    parser.add_argument("--only", nargs="+", metavar="TRANSFORM")
    parser.add_argument("--runs", type=int, default=3)
    args = parser.parse_args()
    settings = subprocess.check_output([args.tuned, "--list", args.language], text=True).splitlines()
    transforms = args.only or [line.split()[1] for line in settings if line.startswith("transform ")]

    ratios: dict[str, dict[str, float]] = {name: {} for name in transforms}
    for job in args.jobs:
        command = [args.tuned, *shlex.split(job)]
        given = Path(command[1]).with_suffix(".in")
        stdin = given.read_bytes() if given.exists() else b""
        usual, expected = min(seconds_of(command, stdin) for _ in range(args.runs + 1))
        for name in transforms:
            runs = [seconds_of([*command, f"{name}=0"], stdin, LONGEST * usual + 0.01) for _ in range(args.runs)]
            if expected is None or any(output not in (expected, None) for _, output in runs):
                raise SystemExit(f"{job}: it fails, or prints something else without {name}")
            ratios[name][given.stem] = min(min(seconds for seconds, _ in runs) / usual, LONGEST)

    print(f"{'without':<20}{'mean':>6}{'least':>7}   most")
    for name, by_job in ratios.items():
        most = sorted(by_job, key=lambda job: -by_job[job])[:3]
        print(f"{name:<20}{statistics.geometric_mean(by_job.values()):6.2f}{min(by_job.values()):7.2f}  ",
              ", ".join(f"{job} {by_job[job]:.2f}" for job in most))


if __name__ == "__main__":
    main()
