"""`bitloom export --to c`. That random programs agree with the plain machine is a property test, in tests/bologna_c."""
import os
import re
import subprocess
import unittest

from c_batch import joined
from harness import ROOT, SANITIZED, CommandTest, cases

STRICT = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
# Each divides 2^64 less the first byte by the second, and prints the remainder and the quotient. In the second, the
# inner loops must first be summed up on a guess.
DIVISIONS = (",[->>>>>>-<<<<<<]>>>>>>>,<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]>>.>.",
             ">,[-<->],<[->->>>+<+<<[>>-<<[->+<]]>[-<+>]>[->>+<[-<<<+>>>]<]<<<]>>>>.>.")
ECHO = ",+[-.,+]"
ECHOED = bytes(range(255)) + b"\r\n"


class ExportC(CommandTest):
    def compile(self, text, *flags):
        (self.folder / "p.c").write_bytes(text)
        ran = subprocess.run(["cc", *STRICT, *flags, "p.c", "-o", "made"], cwd=self.folder, capture_output=True)
        self.assertEqual((ran.returncode, ran.stderr), (0, b""))
        return self.folder / "made"

    def export(self, name, source, *words, flags=()):
        exported = self.bitloom("export", "--to", "c", *words, "--", self.write(name, source))
        self.assertEqual(exported.returncode, 0, exported.stderr)
        return self.compile(exported.stdout, *flags)

    def test_cases(self):
        exports = []
        for case in cases()[::12 if SANITIZED else 1]:
            with self.subTest(case["name"]):
                exported = self.bitloom("export", "--to", "c", *case["args"], self.save_case(case))
                if exported.returncode == 0:
                    exports.append((case, exported))
                elif "only brainfuck and Bologna" in exported.stderr:
                    self.assertNotRegex(case["file"], r"\.(b|bf|bologna)$")
                else:
                    self.check_case(case, exported)
        self.assertGreater(len(exports), 3 if SANITIZED else 80)
        made = self.compile(joined([exported.stdout.decode() for _, exported in exports]).encode())
        for number, (case, exported) in enumerate(exports):
            with self.subTest(case["name"]):
                ran = self.call(made, number, stdin=case["stdin"].encode("latin1"))
                ran.stderr = exported.stderr + ran.stderr
                self.check_case(case, ran)

    def test_other_languages_are_sent_to_build(self):
        for name, source in (("p.bx", "^]"), ("p.bfu", "io"), ("p.bsh", "~")):
            ran = self.bitloom("export", self.write(name, source), "--to", "c")
            self.assertEqual((ran.returncode, ran.stdout), (2, b""))
            self.assertIn("bitloom build", ran.stderr)
        self.assertEqual(self.bitloom("export", "p.bfu", "--to", "dot", "--crlf").returncode, 2)

    def test_messages_are_those_of_run_without_the_excerpt(self):
        odd_name = 'a "%s%n" \\ ??= *\t\n#error é\x1b1.b'
        for name, source, words in ((odd_name, "+.\n é */ ??/\n><<".encode("cp1252"), ["--tape-size", 5]),
                                    ("p.b", "+++.>>>", ["--tape-size", 3, "--max-steps", 6]),
                                    ("p.b", "+.--", ["--overflow", "fault", "--cell-bits", 64]),
                                    ("p.bologna", "+65.-100:#", []),
                                    ("p.bologna", ",.,.", ["--input", "65 +%"]),
                                    ("p.b", "+[<+]", ["--max-memory", "1M", "--cell-bits", 32])):
            with self.subTest(source):
                ran = self.call(self.export(name, source, *words))
                expected = self.bitloom("run", *words, name)
                self.assertNotEqual(ran.returncode, 0)
                self.assertEqual((ran.returncode, ran.stdout, ran.stderr),
                                 (expected.returncode, expected.stdout, re.sub(r"(?m)^  .*\n", "", expected.stderr)))

    def test_text_from_the_program_stays_text(self):
        source = '+#,[.[-],] */ "%n" ??/\\\n!"\\??/\n%s */ é\0' + "x" * 5000
        ran = self.call(self.export("p.b", source, "--hash", "--bang"))
        expected = self.bitloom("run", "p.b", "--hash", "--bang")
        self.assertEqual((ran.returncode, ran.stdout, ran.stderr), (0, expected.stdout, expected.stderr))

    def test_a_prompt_comes_before_the_wait_with_posix_or_without(self):
        for flags in ([], ["-U__unix__"]):
            made = self.export("p.b", "+.,.,.", flags=flags)
            with subprocess.Popen([made], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as running:
                self.assertEqual(running.stdout.read(1), b"\1")
                running.stdin.write(b"a")
                self.assertEqual(running.stdout.read(1), b"a")
                self.assertEqual(running.communicate(b"b")[0], b"b")

    def test_bytes_pass_a_stand_in_for_windows_unchanged(self):
        stand_in = ROOT / "tests" / "cli" / "windows"
        flags = ["-U__unix__", "-D_WIN32", "-isystem", stand_in, "-include", "io.h"]
        made = self.export("p.b", ECHO, "--eof", -1, flags=flags)
        self.assertEqual(self.call(made, stdin=ECHOED).stdout, ECHOED)

    @unittest.skipUnless(os.environ.get("BITLOOM_WINE"), "`make test-windows` runs it")
    def test_cases_with_mingw_under_wine(self):
        wine = {**os.environ, "WINEPREFIX": str(self.folder / "wine"), "WINEDEBUG": "-all",
                "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
        (self.folder / "wine").mkdir()
        self.addCleanup(subprocess.run, ["wineserver", "--wait"], env=wine)
        self.addCleanup(subprocess.run, ["wineserver", "--kill"], env=wine)
        # Left to itself, each run would start this folder's server again, and wait for it to end.
        for words in (["wineserver", "--persistent"], ["wineboot", "--init"]):
            subprocess.run(words, env=wine, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        echo = {"name": "echo", "file": "p.b", "source": ECHO, "args": ["--eof", -1], "exit": 0,
                "stdin": ECHOED.decode("latin1"), "stdout": ECHOED.decode("latin1")}
        exports = [(case, self.bitloom("export", "--to", "c", *case["args"], self.save_case(case)))
                   for case in (echo, *cases())]
        exports = [(case, exported) for case, exported in exports if exported.returncode == 0]
        self.assertGreater(len(exports), 80)
        self.write("p.c", joined([exported.stdout.decode() for _, exported in exports]))
        subprocess.run(["x86_64-w64-mingw32-gcc", *STRICT, "p.c", "-o", "p.exe"], cwd=self.folder, check=True)
        for number, (case, exported) in enumerate(exports):
            with self.subTest(case["name"]):
                ran = subprocess.run(["wine", "p.exe", str(number)], cwd=self.folder, env=wine, timeout=60,
                                     input=case["stdin"].encode("latin1"), capture_output=True)
                ran.stderr = exported.stderr + ran.stderr.decode().replace("\r\n", "\n")
                self.check_case(case, ran)

    def test_output_that_cannot_be_written_is_an_error(self):
        with open(self.folder / self.write("read-only", ""), "rb") as file:
            ran = self.call(self.export("p.b", "+."), stdout=file)
        self.assertEqual(ran.returncode, 2)
        self.assertIn("cannot write the output", ran.stderr)

    def test_a_rehearsal_finds_closed_forms(self):
        quotient, remainder = divmod(2**64 - 5, 7)
        for source in DIVISIONS:
            made = self.export("p.b", source, "--cell-bits", 64, "--timeout", 20)
            self.assertEqual(self.call(made, stdin=b"\5\7").stdout, bytes([remainder, quotient % 256]))
