"""Boolshit from the command line."""
import subprocess
import sys

from harness import ENGINES, ROOT, CommandTest

EXAMPLES = ROOT / "examples" / "boolshit"
TABLES = {
    "identity": lambda bits: bits,
    "invert": lambda bits: bits.translate(str.maketrans("01", "10")),
    "reverse": lambda bits: bits[::-1],
}


def inputs(count):
    return [bin(number + 1)[3:][::-1] for number in range(count)]


def rows(function, count):
    return "".join(f"{bits or '(empty)'} -> {function(bits) or '(empty)'}\n" for bits in inputs(count)).encode()


class BoolshitTest(CommandTest):
    def code(self, text, *flags, stdin=b""):
        return self.bitloom("run", "--lang", "boolshit", *flags, "-e", text, stdin=stdin)

    def test_cases(self):
        self.check_cases("boolshit")

    def test_tables_are_proved_for_every_input_of_up_to_8_bits(self):
        for name, function in TABLES.items():
            with self.subTest(name):
                ran = self.bitloom("run", "--list", 511, EXAMPLES / f"{name}.bsh")
                self.assertEqual((ran.returncode, ran.stdout), (0, rows(function, 511)))
                for engine in ENGINES:
                    ran = self.bitloom("run", "--engine", engine, EXAMPLES / f"{name}.bsh", stdin=b"1101 0001\n")
                    self.assertEqual(ran.stdout.decode(), function("11010001") + "\n")

    def test_the_script_writes_the_tables(self):
        subprocess.run([sys.executable, EXAMPLES / "write_tables.py", self.folder], check=True)
        for name in TABLES:
            self.assertEqual((self.folder / f"{name}.bsh").read_text(), (EXAMPLES / f"{name}.bsh").read_text())

    def test_small_examples(self):
        for name, function in {
            "not": lambda bits: {"0": "1", "1": "0"}.get(bits, ""),
            "first-bit": lambda bits: bits[:1],
            "unary": lambda bits: "0" * inputs(31).index(bits),
        }.items():
            with self.subTest(name):
                self.assertEqual(self.bitloom("run", "--list", 31, EXAMPLES / f"{name}.bsh").stdout, rows(function, 31))

    def test_a_long_input_is_answered_by_arithmetic(self):
        for first in (b"0", b"1"):
            ran = self.bitloom("run", EXAMPLES / "first-bit.bsh", stdin=first + b"01" * 50_000)
            self.assertEqual(ran.stdout, first + b"\n")

    def test_explain_names_the_proof(self):
        for text, proof in {"~": "ends after 1 step", "<": "`<` on cell 0 after 0 steps", "~[~~]": "program cycles.",
                            "~[>>~]": "while moving right", ">~[[<]>[>]~]": "bounces",
                            ">~[>[~>]~<~[~<~]~]": "closed set"}.items():
            with self.subTest(text):
                self.assertIn(proof, self.code(text, "--explain").stderr)
                self.assertNotIn("Proof", self.code(text).stderr)

    def test_undecided_prints_nothing_but_shows_the_tape(self):
        # A counter of 60 bits, which would fall off the tape when it overflows.
        text = "~>~>>" + ">>~" * 60 + "[<<]>>[<[~>>]>[<~>[<<]]>>]" + "<" * 200
        ran = self.code(text, "--timeout", "0.2")
        self.assertEqual((ran.returncode, ran.stdout), (3, b""))
        self.assertRegex(ran.stderr, r"undecided: time limit reached \(--timeout 0.2\)\n.*unproved: .* says 1\n")

    def test_list_shows_every_outcome(self):
        ran = self.code(">~[[<]>[>]~]", "--list", 3)
        self.assertEqual(ran.returncode, 0)
        self.assertEqual(ran.stdout, b"(empty) -> (empty)\n0 -> never answers\n1 -> never answers\n")
        ran = self.code("~<", "--list", 3)
        self.assertEqual((ran.returncode, ran.stdout), (1, b""))
        self.assertEqual(self.code("~", "--list", 0).returncode, 0)

    def test_a_list_that_is_cut_short_has_only_true_rows(self):
        for name, function in (("identity", lambda bits: bits), ("first-bit", lambda bits: bits[:1])):
            ran = self.bitloom("run", "--timeout", "0.1", "--list", 10**12, EXAMPLES / f"{name}.bsh")
            self.assertEqual(ran.returncode, 3)
            proved = [row for row in ran.stdout.splitlines(keepends=True) if not row.endswith(b"undecided\n")]
            self.assertEqual(b"".join(proved), rows(function, len(proved)))

    def test_the_memory_limit_ends_a_search(self):
        far = ">" * 2000
        ran = self.code(far + "~[" + far * 20 + "~]", "--max-memory", "1K")
        self.assertEqual(ran.returncode, 3)
        self.assertIn("--max-memory", ran.stderr)

    def test_a_text_file_is_claimed_only_if_it_is_all_commands(self):
        self.assertEqual(self.bitloom("run", self.write("a.txt", "~>~\r\n")).stdout, b"1\n")
        self.assertEqual(self.bitloom("run", self.write("b.txt", "~>~ hi")).returncode, 2)
