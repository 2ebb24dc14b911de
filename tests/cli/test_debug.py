"""`bitloom debug`, from a pipe and on a terminal."""
import os
import pty
import re
import select
import signal
import subprocess
import termios
import time

from harness import BIN, CommandTest


class Piped(CommandTest):
    def debug(self, name, source, script, *words):
        return self.bitloom("debug", self.write(name, source), *words, stdin=script.encode())

    def test_a_stop_shows_the_line_and_the_state(self):
        ran = self.debug("p.bx", "{five}\n^+_+^#-:]", "step 7\n")
        self.assertIn("After 7 steps, at 2:8\n   2 | ^+_+^#-:]\n     |        ^\n", ran.stderr)
        self.assertIn("> 0  1[0]1  5\nQueue\n  0  101  5\nLabels\n    0\n [2:8]\nCalls (none)\n", ran.stderr)
        self.assertEqual((ran.returncode, ran.stdout), (0, b""))

    def test_an_empty_line_repeats(self):
        ran = self.debug("p.b", "++++++++", "\nstep 2\nprint 0\n\nback\n\nprint 0\n")
        self.assertEqual([line for line in ran.stderr.splitlines() if " = " in line], ["0 = 3", "0 = 3"])

    def test_input_is_asked_for_once_and_output_is_printed_once(self):
        ran = self.debug("p.b", ",.,.", "continue\nhi\nback 4\ncontinue\n")
        self.assertEqual(ran.stdout, b"hi")
        self.assertEqual(ran.stderr.count("input> "), 1)

    def test_restart_asks_again_but_rereads_a_file(self):
        self.assertEqual(self.debug("p.b", ",.", "c\na\nrestart\nc\nb\n").stdout, b"ab")
        self.assertEqual(self.debug("p.b", ",.", "c\nrestart\nc\n", "--stdin", self.write("in", "x")).stdout, b"xx")

    def test_a_fault_stops_at_its_command(self):
        ran = self.debug("p.bologna", "+5>/#", "continue\n")
        self.assertIn("p.bologna:1:4: error: division by zero\nAfter 2 steps, at 1:4", ran.stderr)
        self.assertEqual(ran.returncode, 1)
        self.assertEqual(self.debug("p.bologna", "+5>/#", "continue\nback\n").returncode, 0)

    def test_breakpoints_watches_and_backtraces(self):
        ran = self.debug("p.b", "++[\nno command\n>+<-]", "b 2\nwatch 1\ninfo\nc\nbt\nc\ndelete 1\nc\ndelete\nc\n")
        for text in ("Breakpoint 1 is at 3:1.", "Breakpoint 1.\nAfter 3 steps", "#1 1:3", "Watch 2, on 1: 0 becomes 1.",
                     "Watch 2, on 1: 1 becomes 2.", "The program has ended"):
            self.assertIn(text, ran.stderr)
        self.assertEqual(ran.stderr.count("Breakpoint 1."), 1)

    def test_a_wrong_command_does_not_end_the_session(self):
        wrong = ["jump", "re", "step x", "break 9", "break 0", "break 1:", "watch", "watch x", "delete 4", "finish",
                 "continue 3", "set", "set 0", "set 0 256", "set 0 -129", "set x 1", "print 4..2", "print 0..99999",
                 "list 0", "list 20", "list 0..3"]
        ran = self.debug("p.b", "+.", "\n".join([*wrong, "continue"]))
        self.assertEqual(ran.stderr.count("bitloom: error: "), len(wrong))
        self.assertEqual((ran.returncode, ran.stdout), (0, b"\x01"))

    def test_list_goes_on_until_the_program_moves(self):
        ran = self.debug("p.b", "+\n" * 30, "step 11\nlist\nlist\nlist 2\nlist 29..40\nstep\nlist\n")
        listed = [[int(line) for line in re.findall(r"^ +(\d+) \| ", answer, re.M)]
                  for answer in ran.stderr.split("(bitloom) ") if answer.startswith("list")]
        self.assertEqual(listed, [[*range(7, 17)], [*range(17, 27)], [*range(1, 11)], [29, 30], [*range(8, 18)]])
        self.assertIn("  11 | +\n  12 | +\n     | ^\n  13 | +\n", ran.stderr)

    def test_a_range_of_cells(self):
        self.assertIn("Cells\n  -1   0   1\n   1   2   0\n", self.debug("p.b", "++<+", "c\nprint -1..1\n").stderr)
        self.assertIn("  0  11111111 (255)\n  1  null\n", self.debug("p.bx", "^+" * 8, "c\nprint 0..1\n").stderr)

    def test_set_changes_the_run_and_going_back_undoes_it(self):
        for name, source, setting, changed, original in (("p.b", ">+.", "1 'A'", b"B", b"\1"),
                                                         ("p.bologna", ">/2.", "#1 = -4", b"\xfe", b"\0"),
                                                         ("p.bfu", "[0]¬o", "{0} 1", b"0\n", b"1\n")):
            ran = self.debug(name, source, f"step\nset {setting}\ncontinue\nback 2\ncontinue\nback 3\ncontinue\n")
            self.assertEqual(ran.stdout, changed + original, ran.stderr)

    def test_set_before_the_first_step(self):
        self.assertEqual(self.debug("p.b", ".", "set 0 ' '\nc\nback\nback\nc\nset 0 1\nr\nc\n").stdout, b" \0\0")

    def test_set_in_boolx(self):
        script = "s 2\nset 0 0b0110\nset 1 'A'\nset 2 0\nset 3 null\nset 0 0b2\nprint\nback\nprint 0..1\n"
        ran = self.debug("p.bx", "^+>]", script)
        self.assertRegex(ran.stderr, r"> 0 +01\[1\]0  6\n  1 +100000\[1\]  65 'A'\n  2 +\[0\]  0\n  3 +\[·\]  null")
        self.assertEqual(ran.stderr.count("error: "), 1)
        self.assertIn("1 (1)   null\n", ran.stderr)
        self.assertEqual(self.debug("p.bx", "^+>]", "set 1 65\nc\n").stdout, b"A")

    def test_set_names_and_pointers(self):
        ran = self.debug("p.bfu", "[a b][0]¬[a b]o", "set [a b] 0\nstep 3\nset [0] 1\nset a b 0\nc\n")
        self.assertEqual((ran.stdout, ran.stderr.count("error: ")), (b"0\n", 2))
        ran = self.debug("p.bsh", "<~", "set pointer 3\nset 5 1\nc\nprint 2..5\n")
        self.assertIn("Cells\n  2  3  4  5\n  1  0  0  1\n", ran.stderr)

    def test_everything_fits_80_columns(self):
        programs = {"p.bx": "^+" * 500 + "#>" * 40 + ":" * 30 + "@", "p.bologna": "-100>" * 90,
                    "p.bfu": "([" + "名" * 90 + "]i" + "[1]¬o" * 60 + ")", "p.bsh": "~>~>" * 200 + ">" * 99}
        for name, source in programs.items():
            ran = self.debug(name, source, "help\nstep 100\nprint\nstep 1010\nprint\nbacktrace\n", "--stdin",
                             self.write("in", "1"))
            self.assertLessEqual(max(len(line) + line.count("名") for line in ran.stderr.splitlines()), 80, name)

    def test_limits_hold(self):
        for source, flag, value in (("+[]", "--timeout", "0.2"), ("+[.]", "--max-output", "3"),
                                    ("+[" + ">" * 99 + "+]", "--max-memory", "0")):
            ran = self.debug("p.b", source, "continue\n", flag, value)
            self.assertEqual(ran.returncode, 3)
            self.assertIn(flag, ran.stderr)


class OnATerminal(CommandTest):
    def expect(self, text):
        deadline = time.monotonic() + 20
        while text.encode() not in self.screen:
            self.assertLess(time.monotonic(), deadline, self.screen)
            if select.select([self.terminal], [], [], 0.1)[0]:
                self.screen += os.read(self.terminal, 4096)
        self.screen = self.screen.partition(text.encode())[2]

    def type(self, keys):
        self.expect("(bitloom) ")
        os.write(self.terminal, keys)

    def start(self):
        self.terminal, other_end = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        self.screen = b""
        process = subprocess.Popen([BIN / "bitloom", "debug", self.write("p.b", "+++++[>" + "+" * 7 + "<-]>.[]")],
                                   stdin=other_end, stdout=other_end, stderr=other_end, cwd=self.folder,
                                   env={**os.environ, "TERM": "xterm", "NO_COLOR": "1"}, preexec_fn=os.setpgrp)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        os.close(other_end)
        return process

    def test_editing_survives_suspension(self):
        process = self.start()
        self.type(b"st")
        self.expect("st")
        process.send_signal(signal.SIGTSTP)
        os.waitpid(process.pid, os.WUNTRACED)
        local_modes = termios.tcgetattr(self.terminal)[3]
        self.assertTrue(local_modes & termios.ICANON)
        process.send_signal(signal.SIGCONT)
        self.expect("(bitloom) st")
        os.write(self.terminal, b"\t2\n")
        self.expect("After 2 steps")

    def test_completion_history_and_pausing(self):
        process = self.start()
        self.type(b"st\t2\n")
        self.expect("After 2 steps")
        self.type(b"\x1b[A\n")
        self.expect("After 4 steps")
        self.type(b"continue\n")
        self.expect("#")  # the program's output, so it is running
        process.send_signal(signal.SIGINT)
        self.expect("Paused.")
        self.type(b"quit\n")
        self.assertEqual(process.wait(20), 0)
