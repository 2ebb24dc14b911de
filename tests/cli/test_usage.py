"""The options that every language shares, and what is said about a mistyped command line."""
import os
import pty
import select
import subprocess

from harness import BIN, CommandTest

ECHO = ",[.[-],]"


class Mistakes(CommandTest):
    def refusal(self, *words):
        self.write("x.b", "+.")
        ran = self.bitloom(*words)
        self.assertEqual((ran.returncode, ran.stdout), (2, b""))
        self.assertTrue(ran.stderr.startswith("bitloom: error: "), ran.stderr)
        return ran.stderr

    def test_the_wrong_word_is_named_with_the_right_one(self):
        for line, wrong, right in (("rnu x.b", "rnu", "run"), ("help chek", "chek", "check"),
                                   ("run --cell-size 16 x.b", "--cell-size", "--cell-bits"),
                                   ("x.b --time=2", "--time", "--timeout"), ("x.b -lang bf", "-lang", "--lang"),
                                   ("x.b --lang brainfcuk", "brainfcuk", "brainfuck"),
                                   ("x.b --engine nativ", "nativ", "native"),
                                   ("export --too dot x.b", "--too", "--to")):
            self.assertRegex(self.refusal(*line.split()), f"`{wrong}`.*\nhint: did you mean `{right}`")

    def test_nothing_is_suggested_for_a_word_like_no_other(self):
        self.assertIn("--help", self.refusal("frobnicate", "x.b"))
        self.assertIn("--help", self.refusal("--frobnicate", "x.b"))

    def test_surplus_and_missing_arguments(self):
        self.assertIn("2 arguments too many: `one` `two`", self.refusal("run", "x.b", "one", "two"))
        self.assertIn("`run` was taken for the last argument", self.refusal("--timeout", "2", "run", "x.b"))
        self.assertIn("--timeout needs a value", self.refusal("x.b", "--timeout"))
        self.assertIn("--to is required", self.refusal("export", "x.b"))

    def test_a_switch_takes_no_value(self):
        for word in ("--csv=banana", "--csv=false", "--force=0"):
            self.assertIn("takes no value", self.refusal("table", word, "x.b"))

    def test_odd_file_names(self):
        for words in (["[x]"], ["[a,b]"], ["--", "-x"]):
            self.write(words[-1], "+[")
            for command in ("check", "run"):
                self.assertIn(f"{words[-1]}:1:2: error: ", self.bitloom(command, "--lang", "bf", *words).stderr)
        self.assertEqual(self.bitloom(self.write("plain", "+."), "--lang", "bf").stdout, b"\1")


class Running(CommandTest):
    def test_cases_that_need_the_command_line(self):
        self.check_cases("habits", "cli")

    def test_values_arrive_as_they_are(self):
        self.write("p.b", ECHO)
        for text in ("[[>>]]", "[a,b]", "[]", "{}", "%%", '"a"', "++", "a\\n"):
            for words in (["--input", text], [f"--input={text}"]):
                self.assertEqual(self.bitloom("p.b", *words).stdout, text.encode())

    def test_short_names(self):
        for name, code, output in (("BX", "^]", b"\1"), ("bfu", "[1]o", b"1\n"), ("bsh", "~", b"0\n")):
            self.assertEqual(self.bitloom("run", "--lang", name, "-e", code).stdout, output)

    def test_given_input(self):
        self.write("p.b", ECHO)
        for words, output in ((["--input="], b""), (["--input", ""], b""), (["--input", "[a,b]"], b"[a,b]"),
                              (["--input", "--crlf"], b"--crlf"), (["--crlf", "--input", "\r\r\n\r"], b"\r\n\r")):
            self.assertEqual(self.bitloom("run", *words, "p.b", stdin=b"unread").stdout, output)
        ran = self.bitloom("debug", "--crlf", "--input", "a\r\n", "p.b", stdin=b"continue\nrestart\ncontinue\n")
        self.assertEqual(ran.stdout, b"a\na\n")
        self.assertEqual(self.call("boolx", "--input", "z", "-e", "[]").stdout, b"z\n")
        self.assertIn("not both", self.bitloom("--input", "a", "--stdin", "p.b", "p.b").stderr)

    def test_crlf_across_the_pieces_of_a_long_input(self):
        self.write("in", b"x" + b"\r\n" * 100_000)
        ran = self.bitloom("--crlf", "--stdin", "in", self.write("p.b", ECHO))
        self.assertEqual(ran.stdout, b"x" + b"\n" * 100_000)

    def test_steps_are_the_debuggers(self):
        for name, source, steps in (("p.bx", "^?_!*;]", 5), ("p.bologna", "+5{-}2", 6), ("p.bfu", "([1]¬)o", 5)):
            self.assertIn(f"after {steps} steps", self.bitloom("debug", self.write(name, source), stdin=b"c\n").stderr)
            for command in ("run", "debug"):
                for limit, code in ((steps, 0), (steps - 1, 3)):
                    self.assertEqual(self.bitloom(command, "--max-steps", limit, name, stdin=b"c\n").returncode, code)
        self.assertEqual(self.call("bologna", "--max-steps", 5, "p.bologna").returncode, 3)
        self.assertEqual(self.bitloom("--max-steps", 0, self.write("p.bsh", "~")).stdout, b"0\n")


class Waiting(CommandTest):
    def said_on_a_terminal(self, name, source):
        """All of standard error, when the input is typed only after the program has shown something."""
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([BIN / "bitloom", "--timeout", "30", self.write(name, source)], cwd=self.folder,
                              stdin=terminal, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            select.select([process.stdout, process.stderr], [], [], 30)
            for _ in range(2):
                select.select([], [], [], 0.1)
                os.write(keyboard, b"1\n")
            return process.communicate()[1].decode()

    def test_a_silent_wait_is_pointed_out_once(self):
        self.assertEqual(self.said_on_a_terminal("p.b", ",,,"),
                         "bitloom: note: the program waits for input; Ctrl-D ends it\n")

    def test_a_prompt_is_enough(self):
        self.assertEqual(self.said_on_a_terminal("p.bologna", "+63.,,"), "")
        self.assertEqual(self.said_on_a_terminal("p.bfu", "[a]i o"), "a (0 or 1): ")


class Completion(CommandTest):
    def offers(self, *words):
        """What bash is offered, after the word `filenames` if it is told to treat them as such."""
        script = """source "$0"; compopt() { echo -n "$2 "; }; complete -p bitloom | grep -o filenames
                    COMP_WORDS=(bitloom "$@") COMP_CWORD=$#
                    _bitloom bitloom "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}" """
        completions = BIN.parent / "packaging/share/bash-completion/completions/bitloom"
        return subprocess.check_output(["bash", "-c", script, completions, *words], cwd=self.folder, text=True).split()

    def test_only_files_are_treated_as_files(self):
        for folder in ("brainfuck", "run"):
            (self.folder / folder).mkdir()
        self.assertEqual(self.offers("run", "--lang", "bra"), ["brainfuck"])
        self.assertEqual(self.offers("ru"), ["run"])
        self.assertEqual(self.offers("run", "bra"), ["filenames", "brainfuck"])
        self.assertEqual(self.offers("run", "--tape"), ["--tape-size", "--tape-edge"])
