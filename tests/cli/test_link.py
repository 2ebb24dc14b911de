"""`bitloom link`, and the script that wraps it."""
import os
import re
import subprocess
import sys

from harness import BIN, ROOT, CommandTest

ADD = (ROOT / "lib" / "boolx" / "add.bx").read_text()
DIVIDER = "{ Library routines follow. Linking replaces all that is below this line. }\n"
ERRORS = (("^\n $@{ad}", "2:5: error: no label or library routine is called `ad`"),
          (":{a}:{a}", "1:5: error: another label is called `a`"), ("^{{}", "1:2: error: this comment"))


class LinkTest(CommandTest):
    def read(self, file):
        return (self.folder / file).read_bytes()

    def linked(self, contents, *options):
        ran = self.bitloom("link", *options, self.write("p.bx", contents))
        self.assertEqual((ran.returncode, ran.stdout, ran.stderr), (0, b"", ""))
        return self.read("p.bx")


class Link(LinkTest):
    def test_the_library_and_the_routines_in_examples_are_up_to_date(self):
        files = [*(ROOT / "lib" / "boolx").glob("*.bx"), *(ROOT / "examples" / "boolx").glob("*.bx")]
        ran = self.bitloom("link", "--check", *files)
        self.assertEqual((ran.returncode, ran.stderr), (0, ""))
        for file in files:
            self.assertEqual(self.linked(file.read_bytes()), file.read_bytes(), file)

    def test_it_counts_from_the_first_label_or_the_one_above(self):
        self.assertEqual(self.linked("@{c} :{a} $/\\'{循环} :{循环} \\/'{循环} ///~{a} :{c} /' {a} \n\n").decode(),
                         "//@{c} :{a} $/'{循环} :{循环} '{循环} \\~{a} :{c} /' {a}\n")

    def test_it_pastes_each_routine_once(self):
        text = self.linked("{ :{no} '{no} } '{go} : ~ :{go} ^## @{add} #$@{add} $///@{print_decimal} ~")
        self.assertEqual(text.decode().count(ADD), 1)
        self.assertEqual(self.bitloom("run", "p.bx").stdout, b"3")
        self.assertEqual(self.linked(text), text)

    def test_a_routine_that_is_no_longer_called_goes(self):
        self.assertEqual(self.linked(f":{{add}} @{{add}}\n\n{DIVIDER}\n{ADD}"), b":{add} @{add}\n")

    def test_a_program_may_use_the_names_inside_a_routine(self):
        text = self.linked("[?$'{bit};[#[#$@{add}~ : :{bit}")
        self.assertTrue(text.startswith(b"[?$/'{bit};[#[#$//@{add}"))
        self.write("p.bx", text.replace(b"$/'", b"$///'"))  # to the routine's own `bit`
        self.assertIn("1:4: warning: this does not reach `bit`", self.bitloom("check", "p.bx").stderr)

    def test_a_file_keeps_its_encoding_and_line_ends(self):
        before = "{ Größe € %s }\n:{a} :{é}\n$@{add} '{a}"
        after = f"{{ Größe € %s }}\n:{{a}} :{{é}}\n$//@{{add}} \\'{{a}}\n\n{DIVIDER}\n{ADD}"
        for encoding, mark in (("utf-8", ""), ("utf-8", "\ufeff"), ("utf-16-le", "\ufeff"), ("utf-16-be", ""),
                               ("utf-32-be", "\ufeff"), ("cp1252", "")):
            for end in ("\n", "\r\n", "\r"):
                given, expected = ((mark + text % "😀").replace("\n", end).encode(encoding, "replace")
                                   for text in (before, after))
                self.assertEqual(self.linked(given), expected, (encoding, end))
        self.assertEqual(self.linked(b"\xef\xbb\xbf{\xff\xef}\r\n: :{a}\n$'{a}\n"),
                         b"\xef\xbb\xbf{\xff\xef}\r\n: :{a}\n$/'{a}\n")

    def test_check_only_reports(self):
        for text, message in (("$'{b} :{a} :{b}", "p.bx:1:2: warning: this does not reach `b`"),
                              ("@{add}", "are not pasted in"), (": @{add}", "1:3: warning: this is not linked"),
                              (f"@{{add}}\n\n{DIVIDER}", "p.bx:3:1: warning: what follows")):
            ran = self.bitloom("link", "--check", self.write("p.bx", text))
            self.assertEqual((ran.returncode, self.read("p.bx").decode()), (1, text))
            self.assertIn(message, ran.stderr)
        self.assertEqual(self.linked(":{a} /\\'{a}  ", "--check"), b":{a} /\\'{a}  ")

    def test_an_error_has_a_caret_and_leaves_only_that_file_alone(self):
        for text, message in ERRORS:
            ran = self.bitloom("link", self.write("p.bx", text), self.write("q.bx", ": :{a} $'{a}"))
            self.assertEqual((ran.returncode, self.read("p.bx").decode()), (1, text))
            self.assertRegex(ran.stderr, rf"^p.bx:{message}.*\n.*\n +\^")
            self.assertEqual(self.read("q.bx"), b": :{a} $/'{a}\n")

    def test_other_files_are_refused(self):
        for file, message in (("missing.bx", "no such file"), (self.write("p.b", "+ "), "taken for brainfuck"),
                              (self.write("notes", "+ "), "--lang")):
            ran = self.bitloom("link", file)
            self.assertEqual(ran.returncode, 2)
            self.assertIn(message, ran.stderr)

    def test_standard_input_goes_to_standard_output(self):
        ran = self.bitloom("link", "--lang", "boolx", "-", stdin=b": :{a} $'{a}\n")
        self.assertEqual((ran.returncode, ran.stdout), (0, b": :{a} $/'{a}\n"))

    def test_a_folder_of_routines(self):
        (self.folder / "mine").mkdir()
        self.write("mine/twice.bx", ": &]] ~ :\n")
        self.write("mine/broken.bx", ": {")
        self.assertIn(b"$@{twice} $//@{add}", self.linked("$@{twice} $@{add}", "--library", "mine"))
        self.assertIn("1:3: error: the routine `broken`",
                      self.bitloom("link", "--library", "mine", self.write("p.bx", "@{broken}")).stderr)
        self.assertEqual(self.bitloom("link", "--library", "nowhere", "p.bx").returncode, 2)

    def test_a_result_too_large_to_load_is_refused(self):
        text = ":" * 10_000 + ":{end}" + "$'{end}" * 10_000
        ran = self.bitloom("link", self.write("p.bx", text))
        self.assertEqual((ran.returncode, self.read("p.bx").decode()), (3, text))


class NothingIsLost(LinkTest):
    def refused(self, text, place, *options):
        for check in ([], ["--check"]):
            ran = self.bitloom("link", *check, *options, self.write("p.bx", text))
            self.assertEqual((ran.returncode, self.read("p.bx").decode()), (1, text))
            self.assertRegex(ran.stderr, rf"(?s)^p.bx:{place}: error: linking would lose .* above line 3")

    def library(self, **routines):
        (self.folder / "mine").mkdir(exist_ok=True)
        for name, text in routines.items():
            self.write(f"mine/{name}.bx", text)
        return "--library", "mine"

    def test_a_persons_text_below_the_line_is_refused(self):
        head = f"@{{add}}\n\n{DIVIDER}\n"
        after = 5 + ADD.count("\n")
        for below, place in ((ADD + ":{mine} ~\n", f"{after}:1"), (ADD + " { a note }", f"{after}:2"),
                             (ADD + "^\n" + ADD, f"{after}:1"), (ADD + DIVIDER, f"{after}:1"), ("^\n" + ADD, "5:1"),
                             (ADD.replace("the sum", "the sun"), "5:1"), (ADD[:-4], "5:1"), ("{ :{add}", "5:1"),
                             ("{ Pasted: 99 bytes, hash 0 }\n^", "5:1"), ("{ Pasted: ", "5:1")):
            with self.subTest(below):
                self.refused(head + below, place)

    def test_what_the_first_version_pasted_is_known_whatever_the_library_has_become(self):
        old = (ROOT / "tests" / "cli" / "linked-by-1.0.bx").read_text()
        names = re.findall(r"@\{(\w+)\}", old.partition(DIVIDER)[0])
        self.assertEqual(len(names), 11)
        text = self.linked(old, *self.library(**{name: ": {new} ~\n" for name in names})).decode()
        self.assertEqual((text.count("{new}"), text.count("Labels")), (11, 0))

    def test_a_folders_routine_is_known_after_it_has_changed_or_gone(self):
        first = self.linked("@{f}", *self.library(f=": &]] ~\n")).decode()
        self.assertEqual(first, f"@{{f}}\n\n{DIVIDER}\n{{ Pasted: 7 bytes, hash a0d20493bac98353 }}\n: &]] ~\n")
        self.refused(first.replace("]]", "[]"), "5:1", "--library", "mine")
        self.assertEqual(self.linked(first.replace("@{f}", "^")), b"^\n")
        second = self.linked(first, *self.library(f="\n: ^ ~")).decode()
        self.assertEqual((second.count("&]]"), second.count(": ^ ~")), (0, 1))
        self.assertEqual(self.linked(second, "--library", "mine").decode(), second)

    def test_a_routine_without_a_stamp_is_known_while_the_folder_has_it(self):
        old = f"@{{f}}\n\n{DIVIDER}\n: &]] ~\n"
        self.linked(old, "--check", *self.library(f=": &]] ~\n", short=": &"))
        self.refused(old, "5:1", *self.library(f=": ^ ~\n", short=":{a}"))

    def test_a_routine_that_the_files_encoding_cannot_hold(self):
        text = self.linked("{é} @{f}".encode("cp1252"), *self.library(f=": {→} ~\n"))
        self.assertEqual(self.linked(text, "--check", "--library", "mine"), text)


class Script(LinkTest):
    def script(self, *files):
        return subprocess.run([sys.executable, ROOT / "scripts" / "boolx_link.py", *files], cwd=self.folder,
                              capture_output=True, text=True, env={**os.environ, "BITLOOM_BIN": str(BIN)})

    def test_it_links_files_of_any_name(self):
        self.assertEqual(self.script("--", self.write("-p", "@{add}"), self.write("q.b", "@{add}")).returncode, 0)
        for file in ("-p", "q.b"):
            self.assertEqual(self.read(file).decode(), f"@{{add}}\n\n{DIVIDER}\n{ADD}")

    def test_it_stops_at_the_first_error(self):
        for text, message in ERRORS:
            ran = self.script(self.write("p.bx", text), self.write("q.bx", "@{add}"))
            self.assertEqual((ran.returncode, self.read("p.bx").decode(), self.read("q.bx")), (1, text, b"@{add}"))
            self.assertTrue(ran.stderr.startswith(f"p.bx:{message}"), ran.stderr)
        self.assertEqual(self.script("missing.bx").returncode, 2)
