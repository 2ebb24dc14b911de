"""`bitloom compact`. That the result behaves as the original is a property test, in tests/debugger."""
from harness import CommandTest


class Compact(CommandTest):
    def compact(self, name, source, *words):
        return self.bitloom("compact", self.write(name, source), *words)

    def test_pieces_stay_whole(self):
        ran = self.compact("p.bologna", '+120 "x" ?(#0>100){ . } + #1 .', "--width", 6)
        self.assertEqual(ran.stdout, b"+120\n?(#0>100){\n.}+1\n#1.\n")
        self.assertEqual(self.compact("p.bfu", "[ a b ]i # in\n¬ o", "--width", 3).stdout.decode(), "[a b]\ni¬o\n")

    def test_a_file_can_replace_itself(self):
        ran = self.compact("p.b", "add + print .", "-o", "p.b")
        self.assertEqual((ran.returncode, ran.stdout, (self.folder / "p.b").read_text()), (0, b"", "+.\n"))

    def test_failure_leaves_the_file_alone(self):
        out = self.write("out.b", "old")
        self.assertEqual(self.compact("p.b", "+[", "-o", out).returncode, 1)
        self.assertEqual(self.compact("p.b", "++++", "-o", out, "--max-output", 2).returncode, 3)
        self.assertEqual(self.compact("p.b", "++++", "-o", out, "--width", 0).returncode, 2)
        self.assertEqual((self.folder / out).read_text(), "old")

    def test_a_name_that_changes_the_language_gets_a_warning(self):
        self.assertIn("not taken for Bologna", self.compact("p.bologna", ",.", "-o", "p.bf").stderr)
        self.assertEqual(self.compact("p.bologna", "+65.", "-o", "p.bf").stderr, "")
