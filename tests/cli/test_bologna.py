"""Bologna and brainfuck from the command line: the cases and the examples."""
import random
import re

from harness import ENGINES, ROOT, CommandTest

EXAMPLES = ROOT / "examples"


class BolognaTest(CommandTest):
    def output(self, example, stdin=""):
        """What the example prints, which must be the same on every engine."""
        runs = [self.bitloom("run", "--engine", engine, EXAMPLES / example, stdin=stdin.encode()) for engine in ENGINES]
        for ran in runs:
            self.assertEqual((ran.returncode, ran.stderr, ran.stdout), (0, "", runs[0].stdout))
        return runs[0].stdout.decode()


class Cases(BolognaTest):
    def test_bologna(self):
        self.check_cases("bologna")

    def test_brainfuck(self):
        self.check_cases("brainfuck")

    def test_habits(self):
        self.check_cases("habits")

    def test_those_that_get_hot(self):
        self.check_cases("hot")


class Options(CommandTest):
    def test_a_tape_size_must_be_possible(self):
        for size in (0, 2 ** 40 + 1, 2 ** 63):
            ran = self.bitloom("--tape-size", size, self.write("p.b", "+"))
            self.assertEqual(ran.returncode, 2)
            self.assertIn("--tape-size takes a number from 1", ran.stderr)

    def test_the_debugger_names_the_same_fault(self):
        for source, flags, place in ((">><<<<", ["--tape-size", 3], "1:5"), ("+++-----", ["--overflow=fault"], "1:7"),
                                     ("+" * 300, ["--overflow=fault"], "1:256")):
            for command in ("run", "debug"):
                ran = self.bitloom(command, *flags, self.write("p.b", source), stdin=b"continue\n")
                self.assertIn(f"p.b:{place}: error: ", ran.stderr)

    def test_the_largest_64_bit_value(self):
        ran = self.bitloom("--cell-bits", 64, "--hash", "--tape-size", 2, self.write("p.b", "-#"))
        self.assertEqual(ran.stderr.split("Cells")[1].split(), ["0", "1", f"[{2 ** 64 - 1}]", "0"])

    def test_a_hash_stops_the_debugger_both_ways(self):
        ran = self.bitloom("debug", "--hash", self.write("p.b", "+#+#+"), stdin=b"c\nc\nrc\n")
        self.assertEqual(re.findall(r"stop here.\nAfter (\d)", ran.stderr), ["1", "3", "1"])

    def test_the_input_after_a_bang_is_replayed_and_survives_compacting(self):
        file = self.write("p.b", "echo! , . , .!a [b")
        self.assertEqual(self.bitloom("debug", "--bang", file, stdin=b"s 3\nback 2\nc\n").stdout, b"a ")
        self.assertEqual(self.bitloom("compact", "--bang", "--width", 3, file).stdout, b",.,\n.!a [b")

    def test_check_knows_the_tape(self):
        for source, flags in (("+[>-<]", ["--tape-size=1", "--tape-edge=wrap"]), ("+[>+<]", ["--overflow=fault"])):
            self.assertIn("cannot end", self.bitloom("check", self.write("p.b", source)).stderr)
            self.assertEqual(self.bitloom("check", *flags, "p.b").stderr, "")


class Examples(BolognaTest):
    def test_none_draws_a_warning(self):
        ran = self.bitloom("check", "--strict", *EXAMPLES.glob("bologna/*"), *EXAMPLES.glob("brainfuck/*"))
        self.assertEqual((ran.returncode, ran.stderr), (0, ""))

    def test_greetings(self):
        self.assertEqual(self.output("bologna/hello.bologna"), "Hello, deli!\n")
        self.assertEqual(self.output("brainfuck/hello.b"), "Hi, tape!\n")

    def test_pyramid(self):
        for given, height in (("", 6), ("0", 0), ("1", 1), ("64\n", 64)):
            rows = [" " * (height - 1 - row) + "*" * (2 * row + 1) + "\n" for row in range(height)]
            self.assertEqual(self.output("bologna/pyramid.bologna", given), "".join(rows))

    def test_reverse(self):
        for given, expected in (("", "\n"), ("\n", "\n"), ("ab", "ba\n"), ("a bc\nd", "cb a\n")):
            self.assertEqual(self.output("brainfuck/reverse.b", given), expected)


class Nim(BolognaTest):
    def play(self, moves):
        return self.output("bologna/nim.bologna", moves)

    @staticmethod
    def boards(text):
        return [[row.count("|") for row in rows] for rows in re.findall(r"1:(.*)\n2:(.*)\n3:(.*)\n", text)]

    def test_perfect_play_wins(self):
        moves, text = "", self.play("")
        while text.endswith("Bye.\n"):
            rows = self.boards(text)[-1]
            excess = rows[0] ^ rows[1] ^ rows[2]
            row = next(row for row in range(3) if rows[row] ^ excess < rows[row])
            moves += f"{row + 1} {rows[row] - (rows[row] ^ excess)}\n"
            text = self.play(moves)
        self.assertTrue(text.endswith("You win!\n"), text)

    def test_the_computer_moves_legally_and_misses_no_win(self):
        for seed in range(10):
            chance = random.Random(seed)
            text = self.play("".join(f"{chance.randint(1, 3)} {chance.randint(1, 4)}\n" for _ in range(300)))
            self.assertRegex(text, r"(I win\.|You win!)\n$")
            replies = re.findall(r"I take (\d) from row (\d)", text)
            boards = self.boards(text) + [[0, 0, 0]]
            self.assertTrue(replies)
            for before, after, (count, row) in zip(boards[1::2], boards[2::2], replies):
                winnable = before[0] ^ before[1] ^ before[2] != 0
                before[int(row) - 1] -= int(count)
                self.assertEqual((before, count != "0"), (after, True))
                self.assertEqual(after[0] ^ after[1] ^ after[2] == 0, winnable)

    def test_bad_moves_change_nothing(self):
        text = self.play("4 1  -1 1  1 0  1 -2  1 4  127 127")
        self.assertEqual((text.count("No such move."), self.boards(text)), (6, [[3, 5, 7]]))

    def test_the_game_can_be_left_at_any_point(self):
        for moves in ("", "0", "2", "2 1"):
            self.assertTrue(self.play(moves).endswith("Bye.\n"))
