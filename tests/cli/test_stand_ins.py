"""`boolx`, `compactorx` and `bologna`."""
from harness import CommandTest

LETTER_A = "^+_+_+_+_+_+^]"


class Boolx(CommandTest):
    def test_any_file_is_boolx_and_ends_with_a_newline(self):
        ran = self.call("boolx", self.write("p.b", LETTER_A))
        self.assertEqual((ran.returncode, ran.stdout), (0, b"A\n"))

    def test_a_fault_and_a_limit_are_as_in_run(self):
        ran = self.call("boolx", self.write("p.bx", LETTER_A + "&"))
        self.assertEqual((ran.returncode, ran.stdout), (1, b"A"))
        ran = self.call("boolx", "--max-output", 2, self.write("p.bx", LETTER_A + ":]'"))
        self.assertEqual((ran.returncode, ran.stdout), (3, b"AA"))

    def test_without_arguments_the_usage_is_no_error(self):
        for tool in ("boolx", "compactorx"):
            ran = self.call(tool)
            self.assertEqual(ran.returncode, 0)
            self.assertIn(f"Usage: {tool}".encode(), ran.stdout)

    def test_enter_takes_one_step_until_the_end(self):
        for flag in ("-d", "--debug"):
            ran = self.call("boolx", flag, self.write("p.bx", LETTER_A), stdin=b"step 5\n" + b"\n" * 99)
            self.assertEqual((ran.returncode, ran.stdout), (0, b"A\n"))
            self.assertIn("After 6 steps", ran.stderr)
            self.assertEqual(ran.stderr.count("The program has ended"), 1)


class Compactorx(CommandTest):
    def test_it_writes_and_echoes(self):
        for words, text in (([], "^" * 36 + "\n^^^]"), (["-l", 20], "^" * 20 + "\n" + "^" * 19 + "]\n"),
                            (["--lines_length=50"], "^" * 39 + "]")):
            ran = self.call("compactorx", *words, self.write("in", "{a {]}}" + "^ " * 39 + "]"), "in")
            self.assertEqual(ran.stdout.decode(), text + "\nDone.\n")
            self.assertEqual((self.folder / "in").read_text(), text)

    def test_failure_leaves_the_file_alone(self):
        ran = self.call("compactorx", self.write("p.bx", "^ {open"), "p.bx")
        self.assertEqual((ran.returncode, ran.stdout, (self.folder / "p.bx").read_text()), (1, b"", "^ {open"))
        self.assertEqual(self.call("compactorx", "p.bx").returncode, 2)


class Bologna(CommandTest):
    def test_a_bf_file_is_bologna_even_without_operands(self):
        self.assertEqual(self.call("bologna", self.write("p.bf", ",."), stdin=b"65").stdout, b"A")
        self.assertEqual(self.call("bologna", "--read", "byte", "p.bf", stdin=b"65").stdout, b"6")

    def test_brainfuck_with_prose_gets_a_pointer(self):
        ran = self.call("bologna", self.write("p.bf", "Does it work? ++++++++[>++++++++<-]>+."))
        self.assertEqual(ran.returncode, 1)
        self.assertIn("--lang brainfuck", ran.stderr)
