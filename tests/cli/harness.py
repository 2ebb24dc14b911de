"""Runs the built commands in a scratch folder."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("BITLOOM_BIN", ROOT / "build" / "bin"))
SANITIZED = bool(os.environ.get("BITLOOM_SANITIZE"))
ENGINES = ("step", "portable", "native")


def cases(pattern="*/*"):
    """The cases in those .jsonl files under tests/ that match. A long text may be a list of [piece, times]."""
    files = sorted((ROOT / "tests").glob(f"{pattern}.jsonl"))
    assert files, pattern
    found = [json.loads(line) for file in files for line in file.read_text(encoding="utf-8").splitlines()]
    for case in found:
        for key in ("stdin", "stdout"):
            if isinstance(case[key], list):
                case[key] = "".join(piece * times for piece, times in case[key])
    return found


class CommandTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, contents):
        """Saves a file in the scratch folder and returns its name."""
        (self.folder / name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return name

    def call(self, tool, *words, stdin=b"", **options):
        """Runs a command to its end. Standard output comes as bytes, standard error as text."""
        options.setdefault("stdout", subprocess.PIPE)
        ran = subprocess.run([BIN / tool, *map(str, words)], input=stdin, stderr=subprocess.PIPE, cwd=self.folder,
                             timeout=60, **options)
        ran.stderr = ran.stderr.decode(errors="replace")
        return ran

    def bitloom(self, *words, **options):
        return self.call("bitloom", *words, **options)

    def check_cases(self, group, folder="cases", engines=ENGINES):
        """Runs FOLDER/GROUP.jsonl on each engine. In `stdin` and `stdout` each character stands for one byte.

        A case that is marked `compiled` would take the plain machine too long.
        """
        for case in cases(f"{folder}/{group}"):
            file = self.save_case(case)
            for engine in engines:
                with self.subTest(case["name"], engine=engine):
                    if case.get("compiled") and engine == "step":
                        continue
                    self.check_case(case, self.bitloom("run", "--engine", engine, *case["args"], file,
                                                       stdin=case["stdin"].encode("latin1")))

    def save_case(self, case):
        return self.write(case["file"], case["source"].encode(case.get("encoding", "utf-8")))

    def check_case(self, case, ran):
        self.assertEqual(ran.returncode, case["exit"], ran.stderr)
        self.assertEqual(ran.stdout.decode("latin1"), case["stdout"])
        self.assertIn(case.get("stderr", ""), ran.stderr)
        if case["exit"] != 0:
            self.assertIn(f"{case['file']}:{case['at']}: error: " if "at" in case else "error: ", ran.stderr)
