"""`bitloom profile`."""
import json
import signal
import subprocess

from harness import BIN, ROOT, CommandTest


class Profile(CommandTest):
    def test_the_program_runs_as_ever_and_its_steps_are_those_of_the_limit(self):
        for example, text in [("boolx/primes.bx", "30"), ("bologna/pyramid.bologna", "3"),
                              ("brainfuck/reverse.b", "abc"), ("booleanfu/full-adder.bfu", "101")]:
            with self.subTest(example):
                words = [ROOT / "examples" / example, "--input", text]
                ran = self.bitloom("profile", "--json", *words)
                self.assertEqual((ran.returncode, ran.stdout), (0, self.bitloom("run", *words).stdout))
                profile = json.loads(ran.stderr)
                self.assertEqual(sum(profile["line_steps"]), profile["steps"])
                self.assertEqual([self.bitloom("run", "--max-steps", profile["steps"] - less, *words).returncode
                                  for less in (0, 1)], [0, 3])

    def test_boolshit_answers_though_its_machine_never_ends(self):
        ran = self.bitloom("profile", "--json", "--input", "", self.write("p.bsh", ">~[[<]>[>]~]"))
        profile = json.loads(ran.stderr)
        self.assertEqual((ran.returncode, ran.stdout), (0, b"\n"))
        self.assertEqual((profile["commands"], profile["steps"], profile["finished"]), (12, 1_000_000, False))

    def test_a_fault_or_a_limit_gives_the_profile_so_far(self):
        for code, words, status, steps in [("++/0", [], 1, 2), ("+[]", ["--max-steps", 77], 3, 77),
                                           ("+.....", ["--max-output", 2], 3, 3), ("+[]", ["--timeout", 0.3], 3, None)]:
            with self.subTest(words):
                ran = self.bitloom("profile", "--json", "-o", "out.json", *words, self.write("p.bologna", code))
                profile = json.loads((self.folder / "out.json").read_text())
                (self.folder / "out.json").unlink()
                self.assertEqual((ran.returncode, profile["finished"]), (status, False))
                self.assertIn("error: ", ran.stderr)
                self.assertEqual(profile["steps"], steps) if steps else self.assertGreater(profile["steps"], 2)

    def test_so_does_the_memory_limit(self):
        ran = self.bitloom("profile", "--max-memory", "4M", self.write("p.bx", ":@"))
        self.assertEqual(ran.returncode, 3)
        self.assertIn("label 0 at 1:1", ran.stderr)

    def test_so_does_ctrl_c(self):
        command = [BIN / "bitloom", "profile", "--json", "-o", "out.json", self.write("p.b", "+.[]")]
        with subprocess.Popen(command, cwd=self.folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
            process.stdout.read(1)
            process.send_signal(signal.SIGINT)
            self.assertEqual(process.wait(60), -signal.SIGINT)
        self.assertEqual(json.loads((self.folder / "out.json").read_text())["hotspots"][0]["name"], "loop")

    def test_a_long_listing_is_cut_to_the_hottest_rows_except_in_a_file(self):
        file = self.write("p.b", "+\n" * 250 + "\a[-]" + ">" * 100)
        shown = self.bitloom("profile", file).stderr
        self.assertIn("[-]", shown)
        self.assertIn("the hottest of 252 rows", shown)
        self.assertNotIn("\a", shown)
        self.assertLessEqual(max(map(len, shown.splitlines())), 80)
        self.assertEqual(self.bitloom("profile", "-o", "out.txt", file).stderr, "")
        self.assertEqual((self.folder / "out.txt").read_text().count("| +\n"), 250)

    def test_the_report_never_replaces_the_program(self):
        ran = self.bitloom("profile", "-o", "./p.b", self.write("p.b", "+"))
        self.assertEqual((ran.returncode, (self.folder / "p.b").read_text()), (2, "+"))
