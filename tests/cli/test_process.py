"""How a run treats its files, pipes, signals and terminal."""
import ctypes
import os
import pty
import resource
import signal
import subprocess
import unittest

from harness import BIN, ENGINES, SANITIZED, CommandTest

LETTER = "^+_+_+_+_+_+^]"


def limited(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


class FilesTest(CommandTest):
    def test_cases(self):
        self.check_cases("files")

    def test_spaces_and_accents_in_a_path(self):
        ran = self.bitloom(self.write("mon café.bx", LETTER + "&"))
        self.assertEqual((ran.returncode, ran.stdout), (1, b"A"))
        self.assertIn("mon café.bx:1:15: error: ", ran.stderr)

    def test_a_program_from_a_pipe(self):
        for path in ("-", "/dev/stdin"):
            self.assertEqual(self.bitloom("run", "--lang", "boolx", path, stdin=LETTER.encode("utf-16")).stdout, b"A")

    def test_what_is_no_program(self):
        (self.folder / "folder.bx").mkdir()
        self.write("binary.bx", (BIN / "bitloom").read_bytes()[:5000])
        for name, cause in (("folder.bx", "a folder"), ("missing.bx", "no such file"), ("binary.bx", "binary file")):
            for command in ("run", "check", "compact", "debug"):
                ran = self.bitloom(command, name)
                self.assertEqual(ran.returncode, 2)
                self.assertRegex(ran.stderr, f"^{name}: error: .*{cause}")

    def test_input_from_a_file(self):
        self.assertEqual(self.bitloom("--stdin", self.write("in", "x"), self.write("p.b", ",.")).stdout, b"x")
        self.assertEqual(self.bitloom("--stdin", "missing", "p.b").returncode, 2)


class UsageTest(CommandTest):
    def test_help_and_version(self):
        self.assertRegex(self.bitloom("--version").stdout, rb"^bitloom \d+\.\d+\.\d+\n$")
        for words in ([], ["run"], ["debug"], ["check"], ["compact"], ["table"], ["equiv"], ["export"], ["link"],
                      ["import"]):
            text = self.bitloom(*words, "--help").stdout.decode()
            self.assertIn("Examples:", text)
            self.assertLessEqual(max(map(len, text.splitlines())), 80, words)

    def test_wrong_usage(self):
        self.write("p.b", "+.")
        for words in (["--timeout", "soon"], ["--timeout", "-1"], ["--max-memory", "1T"], ["--engine", "fast"],
                      ["--max-output", "99999999999999999999"], ["--nonsense"], ["-e", "+"], ["--cell-bits", "7"]):
            ran = self.bitloom("run", *words, "p.b")
            self.assertEqual((ran.returncode, ran.stdout), (2, b""))
            self.assertIn(words[0], ran.stderr)

    def test_code_that_looks_like_a_flag(self):
        for code in ("-.", "--+.", "-[-]-."):
            self.assertEqual(self.bitloom("run", "--lang", "brainfuck", "-e", code).stdout, b"\xff")

    def test_dumps(self):
        self.write("p.bx", LETTER)
        self.assertIn(b"= 65", self.bitloom("run", "--dump", "ir", "p.bx").stdout)
        self.assertIn(b", 65", self.bitloom("run", "--dump", "asm", "p.bx").stdout)


class LimitsTest(CommandTest):
    def test_cases(self):
        self.check_cases("limits")

    def test_an_oversized_source(self):
        with open(self.folder / "p.b", "wb") as file:
            file.truncate((64 << 20) + 1)
        ran = self.bitloom("p.b", preexec_fn=None if SANITIZED else limited(resource.RLIMIT_AS, 32 << 20))
        self.assertEqual(ran.returncode, 3)
        self.assertIn("64 MiB", ran.stderr)

    @unittest.skipIf(SANITIZED, "sanitizers need room of their own")
    def test_the_deepest_nesting_on_a_small_stack(self):
        depth = 100_000
        programs = {"p.b": ("+" + "[" * depth + "-" + "]" * depth + ".", b"\0"),
                    "p.bologna": ("{" * depth + "+." + "}1" * depth, b"\1"),
                    "p.bx": ("^:" + "?" * depth + "]" + ";" * depth, b"\1"),
                    "p.bfu": ("(" * depth + "[1]" + ")" * depth + "o", b"1\n"),
                    "p.bsh": ("~" + "[" * depth + "~" + "]" * depth, b"\n")}
        for name, (source, output) in programs.items():
            for engine in ENGINES:
                ran = self.bitloom("--engine", engine, self.write(name, source),
                                   preexec_fn=limited(resource.RLIMIT_STACK, 256 << 10))
                self.assertEqual((ran.returncode, ran.stdout), (0, output), (name, engine))

    @unittest.skipIf(SANITIZED, "sanitizers need room of their own")
    def test_the_systems_own_memory_limit(self):
        for name, source in (("p.b", "+[>+]"), ("p.bx", ":@")):
            for engine in ENGINES:
                ran = self.bitloom("--engine", engine, self.write(name, source),
                                   preexec_fn=limited(resource.RLIMIT_AS, 32 << 20))
                self.assertEqual(ran.returncode, 3)
                self.assertIn("memory limit", ran.stderr)

    @unittest.skipIf(SANITIZED, "sanitizers need room of their own")
    def test_over_nesting_is_named_even_where_the_program_would_not_fit(self):
        for name, bracket in (("p.b", "["), ("p.bologna", "{"), ("p.bx", "{"), ("p.bfu", "("), ("p.bsh", "[")):
            ran = self.bitloom(self.write(name, bracket * 20_000_000), preexec_fn=limited(resource.RLIMIT_AS, 64 << 20))
            self.assertEqual(ran.returncode, 3)
            self.assertIn(f"{name}:1:100001: error: nesting limit", ran.stderr)

    def test_a_million_nested_calls(self):
        for engine in ENGINES:
            ran = self.bitloom("--engine", engine, self.write("p.bx", ':["~;@]'), stdin=b"ab" * 500_000)
            self.assertEqual(ran.stdout, b"ba" * 500_000)

    def test_long_values_are_freed(self):
        self.write("p.bx", ':["~;$/@$\' :' + "^+" * 200 + "#&#>&=_#<&~")
        for engine in ENGINES:
            self.assertEqual(self.bitloom("--engine", engine, "--max-memory", "4M", "p.bx",
                                          stdin=b"x" * (100 if engine == "step" else 100_000)).returncode, 0)


class FallbackTest(CommandTest):
    def test_the_default_engine_does_without_executable_memory(self):
        def forbid_new_code():
            pr_set_mdwe, refuse_exec_gain = 65, 1
            if ctypes.CDLL(None).prctl(pr_set_mdwe, refuse_exec_gain, 0, 0, 0) != 0:
                os._exit(77)

        for name, source in (("p.b", ",[.[-]]"), ("p.bx", ":[]")):
            ran = self.bitloom(self.write(name, source), stdin=b"A", preexec_fn=forbid_new_code)
            if ran.returncode == 77:
                self.skipTest("this kernel cannot forbid it")
            self.assertEqual((ran.returncode, ran.stdout), (0, b"A"))
            ran = self.bitloom("--engine", "native", name, preexec_fn=forbid_new_code)
            self.assertEqual(ran.returncode, 2)
            self.assertIn("--engine portable", ran.stderr)


class StreamsTest(CommandTest):
    def start(self, source, *words, **options):
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        process = subprocess.Popen([BIN / "bitloom", *words, self.write("p.bx", source)], cwd=self.folder, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def test_a_closed_pipe_ends_the_run_quietly(self):
        for restore_signals in (True, False):
            process = self.start(":]'", restore_signals=restore_signals)
            process.stdout.close()
            self.assertEqual((process.wait(30), process.stderr.read()), (-signal.SIGPIPE, b""))

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "wb") as full:
            ran = self.bitloom(self.write("p.bx", LETTER), stdout=full)
        self.assertEqual(ran.returncode, 2)
        self.assertIn("No space left", ran.stderr)

    def test_ctrl_c_stops_an_endless_loop(self):
        for engine in ENGINES:
            process = self.start(LETTER + ":'", "--engine", engine,
                                 preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            self.assertEqual(process.stdout.read(1), b"A")
            process.send_signal(signal.SIGINT)
            self.assertEqual((process.wait(30), process.stderr.read()), (-signal.SIGINT, b""))

    def test_output_comes_before_a_wait_for_input(self):
        process = self.start(LETTER + "[]")
        self.assertEqual(process.stdout.read(1), b"A")
        self.assertEqual(process.communicate(b"z")[0], b"z")

    def test_the_timeout_holds_on_a_silent_or_a_full_pipe(self):
        for source in ("[", ":]'"):
            process = self.start(source, "--timeout", "0.1")
            self.assertEqual(process.wait(30), 3)
            self.assertIn(b"--timeout", process.stderr.read())

    def test_the_timeout_holds_whatever_signals_are_inherited(self):
        def block_timers():
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGALRM, signal.SIGPROF})
            signal.raise_signal(signal.SIGALRM)

        self.assertEqual(self.start(":]'", "--timeout", "0.1", preexec_fn=block_timers).wait(30), 3)
        process = self.start("[]", "--timeout", "60", preexec_fn=block_timers)
        self.assertEqual(process.communicate(b"z"), (b"z", b""))

    def test_colour_only_on_a_terminal_that_wants_it(self):
        for no_colour, coloured in (("", True), ("1", False)):
            screen, terminal = pty.openpty()
            self.start("&", stderr=terminal, env={**os.environ, "TERM": "xterm", "NO_COLOR": no_colour}).wait(30)
            self.assertEqual(b"\x1b[" in os.read(screen, 1000), coloured)
            os.close(screen)
            os.close(terminal)
        self.assertNotIn("\x1b", self.bitloom("p.bx").stderr)
