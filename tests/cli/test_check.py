"""`bitloom check`."""
import json

from harness import ROOT, CommandTest


class Check(CommandTest):
    def test_a_warning_fails_only_when_strict(self):
        file = self.write("p.bologna", "+65.\n/0")
        ran = self.bitloom("check", file)
        self.assertEqual((ran.returncode, ran.stdout), (0, b""))
        self.assertTrue(ran.stderr.startswith("p.bologna:2:1: warning: "), ran.stderr)
        self.assertEqual(self.bitloom("check", "--strict", file).returncode, 1)

    def test_every_file_is_checked_and_the_worst_decides(self):
        files = [self.write("bad.b", "+["), self.write("good.bx", "^]"), self.write("stray.bx", "}")]
        ran = self.bitloom("check", *files)
        self.assertEqual(ran.returncode, 1)
        self.assertIn("bad.b:1:2: error: ", ran.stderr)
        self.assertIn("stray.bx:1:1: warning: ", ran.stderr)
        ran = self.bitloom("check", "missing.b", *files)
        self.assertEqual(ran.returncode, 2)
        self.assertIn("stray.bx", ran.stderr)

    def test_json(self):
        ran = self.bitloom("check", "--json", self.write('é".bx', "\n }"), "missing.b")
        stray, missing = json.loads(ran.stdout)
        self.assertEqual([stray[key] for key in ("file", "line", "column", "severity")], ['é".bx', 2, 2, "warning"])
        self.assertEqual((stray["end_line"], stray["end_column"], missing["end_line"]), (2, 3, None))
        self.assertEqual((missing["severity"], missing["line"], ran.stderr), ("error", None, ""))
        self.assertEqual(json.loads(self.bitloom("check", "--json", self.write("p.b", "+")).stdout), [])

    def test_an_end_counts_characters_and_may_lie_on_a_later_line(self):
        [error] = json.loads(self.bitloom("check", "--json", self.write("p.bfu", "i[漢\n😀字]")).stdout)
        self.assertEqual([error[key] for key in ("line", "column", "end_line", "end_column")], [1, 2, 2, 4])

    def test_limits_hold(self):
        ran = self.bitloom("check", "--max-memory", "1M", self.write("p.b", "+>" * 500_000))
        self.assertEqual(ran.returncode, 3)
        self.assertIn("--max-memory", ran.stderr)

    def test_no_example_draws_a_warning(self):
        files = [file for file in (ROOT / "examples").rglob("*")
                 if file.suffix in (".bx", ".bologna", ".b", ".bf", ".bfu", ".bsh")]
        self.assertGreater(len(files), 0)
        ran = self.bitloom("check", "--strict", *files)
        self.assertEqual((ran.returncode, ran.stderr), (0, ""))
