"""`bitloom build`, and the executables that it makes."""
import os
import shutil
import signal
import subprocess
import unittest

from harness import BIN, ROOT, SANITIZED, CommandTest, cases


class Build(CommandTest):
    def build(self, name, source, *words):
        built = self.bitloom("build", self.write(name, source), "-o", "made", *words)
        self.assertEqual((built.returncode, built.stdout), (0, b""), built.stderr)
        return self.folder / "made"

    def test_cases(self):
        for case in cases()[::12 if SANITIZED else 1]:
            with self.subTest(case["name"]):
                file = self.save_case(case)
                ran = built = self.bitloom("build", *case["args"], file, "-o", "made")
                self.assertEqual((self.folder / "made").exists(), built.returncode == 0)
                (self.folder / file).unlink()
                if built.returncode == 0:
                    ran = self.call(self.folder / "made", stdin=case["stdin"].encode("latin1"))
                    ran.stderr = built.stderr + ran.stderr
                    (self.folder / "made").unlink()
                self.check_case(case, ran)

    def test_a_fault_reads_as_it_does_under_run(self):
        made = self.build("é 'a'.bx", "^]\n #&>&".encode("utf-16"))
        ran, expected = self.call(made), self.bitloom("run", "é 'a'.bx")
        self.assertEqual((ran.returncode, ran.stdout, ran.stderr), (1, b"\1", expected.stderr))

    def test_warnings_come_once(self):
        self.assertIn("warning: ", self.bitloom("build", self.write("p.bologna", '+65. "'), "-o", "made").stderr)
        ran = self.call(self.folder / "made")
        self.assertEqual((ran.stdout, ran.stderr), (b"A", ""))

    def test_limits_are_the_programs_and_not_the_builds(self):
        ran = self.call(self.build("p.b", "+[]", "--timeout", "0.000001", "--max-output", "0"))
        self.assertEqual(ran.returncode, 3)
        self.assertIn("--timeout", ran.stderr)

    def test_neither_file_needs_another(self):
        alone = shutil.copy(BIN / "bitloom", self.folder)
        built = self.call(alone, "build", "--lang", "bf", "-e", ",+.", "-o", "-", env={})
        (self.folder / "far").mkdir()
        (self.folder / self.write("far/next", built.stdout)).chmod(0o755)
        os.unlink(alone)
        ran = subprocess.run(["next"], env={"PATH": str(self.folder / "far")}, input=b"a", capture_output=True)
        self.assertEqual((ran.returncode, ran.stdout), (0, b"b"))

    @unittest.skipIf(SANITIZED, "ASan lists every string, so the linker keeps them")
    def test_the_other_commands_are_left_out(self):
        made, whole = self.build("p.b", "+.").read_bytes(), (BIN / "bitloom").read_bytes()
        for word in (b"textDocument/", b"setBreakpoints", b"endmodule", b"OptionAlreadyAdded"):
            self.assertIn(word, whole)
            self.assertNotIn(word, made)

    def test_its_own_arguments(self):
        made = self.build("p.b", ",[.[-],]")
        self.assertIn((ROOT / "LICENSE").read_bytes().splitlines()[2], self.call(made, "--licences").stdout)
        self.assertIn(b"p.b, a brainfuck program", self.call(made, "--help").stdout)
        self.assertEqual(self.call(made, stdin=b"--licences").stdout, b"--licences")
        ran = self.call(made, "input.txt")
        self.assertEqual((ran.returncode, ran.stdout), (2, b""))
        self.assertIn("standard input", ran.stderr)

    def test_failure_leaves_files_alone(self):
        self.write("made", "old")
        self.assertEqual(self.bitloom("build", self.write("p.b", "+["), "-o", "made").returncode, 1)
        self.write("p.b", "+")
        for words in (["--unsigned"], ["--timeout", "soon"], ["-o", "./p.b"], ["-o", "no/such"], ["-o", "."]):
            self.assertEqual(self.bitloom("build", "p.b", "-o", "made", *words).returncode, 2, words)
        self.assertEqual({file.name: file.read_text() for file in self.folder.iterdir()}, {"made": "old", "p.b": "+"})

    def test_an_old_file_becomes_executable(self):
        made = self.folder / self.write("made", "old")
        for _ in ("replaced", "overwritten"):
            made.chmod(0o640)
            self.assertEqual(self.build("p.b", "+.").stat().st_mode & 0o777, 0o750)
            (self.folder / "link").unlink(missing_ok=True)
            os.link(made, self.folder / "link")

    def test_a_running_program_can_be_rebuilt(self):
        with subprocess.Popen([self.build("p.b", "+.[]")], stdout=subprocess.PIPE) as running:
            try:
                self.assertEqual(running.stdout.read(1), b"\1")
                self.assertEqual(self.call(self.build("p.b", "++.")).stdout, b"\2")
            finally:
                running.terminate()
        self.assertEqual(running.returncode, -signal.SIGTERM)

    def test_a_file_that_is_cut_short_says_so(self):
        made = self.build("p.b", "+.")
        os.truncate(made, made.stat().st_size - 5)
        ran = self.call(made)
        self.assertEqual((ran.returncode, ran.stdout), (2, b""))
        self.assertIn("missing or damaged", ran.stderr)
