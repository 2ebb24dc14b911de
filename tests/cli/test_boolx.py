"""BoolX from the command line: the cases, the examples and the library."""
import itertools
import math
import random
import re

from harness import ENGINES, ROOT, CommandTest

EXAMPLES = ROOT / "examples" / "boolx"
LIBRARY = {file.stem: file.read_text() for file in sorted((ROOT / "lib" / "boolx").glob("*.bx"))}

# The tests see values exactly, leading zeros and null included, as lines of bits with the lowest first.
# Label 0 queues a line, or null at the end of input; label 1 prints the front of the queue as one.
LINE_ROUTINES = """
?"~
: [++++? =?>^!>_;+< '; >#~
: &>_+_+_+_+^+^=< /: "!?>^!>_;]<+'; %_+^+_+^] \\~
;;
"""
GET, PUT = "$@", "$/@"


def bits(number):
    return f"{number:b}"[::-1]


def value(line):
    return int("0" + line[::-1], 2)


def label_count(text):
    return re.sub(r"\{[^}]*\}", "", text).count(":")


def operands(seed):
    """Pairs of lines: all the shortest, those round the edges of words, and random ones, some with leading zeros."""
    chance = random.Random(seed)
    short = ["".join(each) for length in range(4) for each in itertools.product("01", repeat=length)]
    edges = [bits(2 ** power - less) for power in (63, 64, 128) for less in (0, 1)] + ["1", "0" * 70]
    pairs = [*itertools.product(short, repeat=2), *itertools.product(edges, repeat=2)]

    def any_line(most):
        return bits(chance.getrandbits(chance.randint(0, most))) + "0" * chance.choice((0, 0, 1, 100))

    for most_a, most_b, count in ((12, 6, 40), (200, 200, 30), (700, 70, 10), (3000, 8, 3), (3000, 1500, 2)):
        pairs += [(any_line(most_a), any_line(most_b)) for _ in range(count)]
    return pairs + [(a, a + "00") for a, _ in pairs[-8:]]


def pi_digits(count):
    """By Machin's formula."""
    def arctan_of_inverse(x):
        return sum((-1) ** k * (10 ** (count + 10) // x ** (2 * k + 1) // (2 * k + 1)) for k in range(count + 10))
    return str(16 * arctan_of_inverse(5) - 4 * arctan_of_inverse(239))[:count]


class BoolxTest(CommandTest):
    def check_run(self, file, stdin, expected):
        for engine in ENGINES:
            with self.subTest(str(file), stdin=stdin[:20], engine=engine):
                ran = self.bitloom("run", "--engine", engine, file, stdin=stdin.encode("latin1"))
                self.assertEqual((ran.returncode, ran.stderr), (0, ""))
                self.assertEqual(ran.stdout.decode("latin1").split("\n"), expected.split("\n"))


class Cases(BoolxTest):
    def test_cases(self):
        self.check_cases("boolx")


class Library(BoolxTest):
    def check_routine(self, name, arguments, results, rows, after=""):
        """Calls the routine once for each row of input and expected output. A `+` announces a row."""
        loop = "$///'"
        call = "$////@"
        program = LINE_ROUTINES + f': ["~; {GET * arguments} {call} {PUT * results} {after} {loop}\n' + LIBRARY[name]
        self.check_run(self.write(f"{name}.bx", program), "".join(f"+{given}" for given, _ in rows),
                       "".join(expected for _, expected in rows))

    def check_arithmetic(self, name, function, pairs=None):
        def lines(numbers):
            return "".join(("" if number is None else bits(int(number))) + "\n" for number in numbers)
        rows = [(f"{a}\n{b}\n", lines(function(value(a), value(b)))) for a, b in pairs or operands(name)]
        self.check_routine(name, 2, len(function(1, 1)), rows)

    def test_add(self):
        self.check_arithmetic("add", lambda a, b: [a + b])

    def test_subtract(self):
        self.check_arithmetic("subtract", lambda a, b: [abs(a - b), a < b])

    def test_compare(self):
        self.check_arithmetic("compare", lambda a, b: [None if a == b else a > b])

    def test_multiply(self):
        self.check_arithmetic("multiply", lambda a, b: [a * b])

    def test_divide(self):
        self.check_arithmetic("divide", lambda a, b: divmod(a, b) if b else [None, None])

    def test_shifts(self):
        pairs = [(a, b[:10]) for a, b in operands("shifts")]
        far = "0" * 100 + "1"
        self.check_arithmetic("shift_left", lambda a, n: [a and a << n], pairs + [("00", far), ("11", "0" * 200)])
        self.check_arithmetic("shift_right", lambda a, n: [a >> n], pairs + [("1" * 300, far)])

    def test_printing(self):
        lines = sorted({a for a, _ in operands("print")} | {bits(10 ** 40), bits(10 ** 40 - 1), *map(bits, range(120))})
        for name, form in (("print_binary", "b"), ("print_decimal", "d")):
            self.check_routine(name, 1, 0, [(f"{a}\n", f"{value(a):{form}}\n") for a in lines], after="%_+^+_+^]")

    def test_reading(self):
        numbers = sorted({value(a) for a, _ in operands("read")} | {10 ** 40, *range(120)})
        for name, form, digits in (("read_binary", "b", "01"), ("read_decimal", "d", "0123456789")):
            others = [chr(byte) for byte in range(256) if chr(byte) not in digits]
            rows = [(f"{number:{form}}\n", bits(number) + "\n") for number in numbers]
            rows += [(f"001{other}", "1\n") for other in others]
            rows += [(f"{other}0,", "0\n") if other <= " " else (other, "\n") for other in others]
            self.check_routine(name, 0, 1, rows + [(" \r\n\t1", "1\n")])
            self.check_routine(name, 0, 1, [(" ", "\n")])

    def test_routines_work_anywhere_in_any_order(self):
        """The program runs into them, keeps a value of its own in the queue, and moves on from where they return."""
        calls = {"add": (2, "1001\n"), "subtract": (2, "101\n0\n"), "compare": (2, "1\n"), "multiply": (2, "0111\n"),
                 "divide": (2, "11\n1\n"), "shift_left": (2, "00111\n"), "shift_right": (2, "1\n"),
                 "print_binary": (1, "111"), "print_decimal": (1, "7"),
                 "read_binary": (0, "01\n"), "read_decimal": (0, "0101\n")}
        self.assertEqual(sorted(calls), sorted(LIBRARY))
        for seed, cell in enumerate(("%", "%_", "%^")):
            names = random.Random(seed).sample(sorted(calls), len(calls))
            program, expected, label = LINE_ROUTINES, "", 3
            for name in names:
                arguments, output = calls[name]
                queued = "".join(["%^+^+^#", "%_+^#"][:arguments])
                results = PUT * output.count("\n")
                program += f"{cell}\n{LIBRARY[name]} {queued} %_+_+_# ${'/' * label}@"
                program += "\\" * (label - 1) + f"@ {results}\n"
                expected += "000\n" + output if results else output + "000\n"
                label += label_count(LIBRARY[name])
            self.check_run(self.write("all.bx", program), "10 10", expected)

    def test_the_arithmetic_is_word_wide(self):
        for name in ("add", "subtract", "compare", "multiply", "divide", "print_decimal", "read_decimal"):
            ran = self.bitloom("run", "--dump", "ir", self.write("p.bx", "[#[#@" + LIBRARY[name]))
            self.assertRegex(ran.stdout.decode(), "word-wide loop: .*state bits by", name)

    def test_headers_and_the_manual_count_the_labels(self):
        manual = (ROOT / "docs" / "boolx-library.md").read_text()
        for name, text in LIBRARY.items():
            self.assertIn(f"Labels: {label_count(text)}.", text)
            self.assertRegex(manual, rf"(?m)^\| `{name}` .*\| {label_count(text)} \|$")


class Examples(BoolxTest):
    def test_none_draws_a_warning(self):
        ran = self.bitloom("check", "--strict", *EXAMPLES.glob("*.bx"))
        self.assertEqual((ran.returncode, ran.stderr), (0, ""))

    def test_the_small_ones(self):
        self.check_run(EXAMPLES / "hello.bx", "", "Hello, loom!\n")
        self.check_run(EXAMPLES / "alphabet.bx", "", "ABCDEFGHIJKLMNOPQRSTUVWXYZ\n")
        self.check_run(EXAMPLES / "echo.bx", "a\0\xff\nb", "a\0\xff\nb")
        self.check_run(EXAMPLES / "reverse.bx", "J*: ab\nc", "ba :*J\n")

    def test_factorial(self):
        for given, n in (("", 30), ("0", 0), ("1", 1), ("200\n", 200)):
            self.check_run(EXAMPLES / "factorial.bx", given, f"{math.factorial(n)}\n")

    def test_primes(self):
        for given, limit in (("", 100), ("0", 0), ("2", 2), ("541\n", 541)):
            primes = [n for n in range(2, limit + 1) if all(n % divisor for divisor in range(2, n))]
            self.check_run(EXAMPLES / "primes.bx", given, "".join(f"{prime}\n" for prime in primes))

    def test_pi(self):
        for given, expected in (("", "3." + pi_digits(50)[1:]), ("0", ""), ("1", "3"), ("5\n", "3.1415")):
            self.check_run(EXAMPLES / "pi.bx", given, expected + "\n")
        ran = self.bitloom("run", EXAMPLES / "pi.bx", stdin=b"800")  # past the six nines
        self.assertEqual(ran.stdout.decode(), f"3.{pi_digits(800)[1:]}\n")


class Variants(BoolxTest):
    def test_every_way_of_writing_a_job_gives_its_result(self):
        a, b, row = 0, 1, 1
        for _ in range(300):
            a, b, row = b, a + b, row << 2 ^ (row << 1 | row)
        for job, result in (("fibonacci", a), ("rule30", row)):
            files = sorted((ROOT / "bench" / "boolx" / "variants").glob(f"{job}-*.bx"))
            self.assertTrue(files)
            for file in files:
                self.check_run(file, bits(300) + "\n", f"{result:b}")
