"""BooleanFu from the command line: run, table, equiv and export, the last against Icarus Verilog and Graphviz."""
import csv
import io
import json
import re
import subprocess
import unittest

from harness import ROOT, SANITIZED, CommandTest

EXAMPLES = ROOT / "examples" / "booleanfu"
AWKWARD_NAMES = ["module", "module_", "a b", "a_b", "9", "_5", "é", "ü",
                 'say "hi"', "\\N\\", "&lt;", "*/ x\ny;", "out1"]
AWKWARD = "".join(f"([{name}]i)" for name in AWKWARD_NAMES[:8]) + "".join(
    f"[{name}]([{earlier}]{gate}[9])o" for name, earlier, gate in zip(AWKWARD_NAMES[8:], AWKWARD_NAMES, "x^vx^")
) + "[module]o [1]^o [0]o ([1][0][_5][é][ü][9]¬U)"


def multiplier(bits, swapped):
    """Long multiplication. That a times b is b times a is famously hard to prove gate by gate."""
    a, b = ("b", "a") if swapped else ("a", "b")
    text = "".join(f"([{number}{bit}]i)" for number in "ab" for bit in range(bits))
    total = ["[0]"] * bits
    for row in range(bits):
        carry = "[0]"
        for bit in range(row, bits):
            term, odd, new, out = (f"[{kind}{row} {bit}]" for kind in "tpsc")
            text += f"{term}([{a}{row}]^[{b}{bit - row}]) {odd}({term}x{total[bit]}) {new}({odd}x{carry})"
            text += f"{out}(({term}^{total[bit]})({odd}^{carry})v)\n"
            total[bit], carry = new, out
    return text + "".join(f"{wire}o" for wire in total)


class RunTest(CommandTest):
    def test_cases(self):
        self.check_cases("booleanfu")

    def test_examples(self):
        for name, typed, printed in [("full-adder", b"110", b"0\n1\n"), ("multiplexer", b"101", b"1\n"),
                                     ("adder-4", b"0110 0111", b"0\n1\n1\n0\n1\n"), ("greeting", b"0", b"Hi.\n"),
                                     ("greeting", b"1", b"HI!\n")]:
            ran = self.bitloom(EXAMPLES / f"{name}.bfu", stdin=typed)
            self.assertEqual((ran.stdout, ran.stderr), (printed, ""))


class TableTest(CommandTest):
    def test_the_adder_adds(self):
        rows = self.bitloom("table", "--csv", EXAMPLES / "adder-4.bfu").stdout.decode().replace(",", "").split()
        self.assertEqual(rows[1:], [f"{a:04b}{b:04b}{a + b:05b}" for a in range(16) for b in range(16)])

    def test_csv_keeps_names(self):
        table = self.bitloom("table", "--csv", self.write("p.bfu", AWKWARD)).stdout.decode()
        self.assertEqual(next(csv.reader(io.StringIO(table)))[:len(AWKWARD_NAMES)], AWKWARD_NAMES)

    def test_a_long_table_takes_force(self):
        for inputs, rows in [(25, "33,554,432"), (70, "2^70")]:
            file = self.write("wide.bfu", "i" * inputs + "o")
            refused = self.bitloom("table", file)
            self.assertEqual((refused.returncode, refused.stdout), (2, b""))
            self.assertIn(f"{rows} rows", refused.stderr)
            forced = self.bitloom("table", "--csv", "--force", "--max-output", "1K", file)
            self.assertEqual((forced.returncode, forced.stdout.split()[2]), (3, b"0," * (inputs - 1) + b"1,1"))

    def test_timeout(self):
        file = self.write("p.bfu", "i" * 60)
        ran = self.bitloom("table", "--force", "--timeout", 0.1, file, stdout=subprocess.DEVNULL)
        self.assertEqual(ran.returncode, 3)
        self.assertIn("--timeout", ran.stderr)

    def test_memory_limit(self):
        file = self.write("p.bfu", f"[{'n' * 100_000}]i" + "o" * 1000)
        ran = self.bitloom("table", "--max-memory", "8M", file)
        self.assertEqual(ran.returncode, 3)
        self.assertIn("--max-memory", ran.stderr)

    def test_other_languages_are_refused(self):
        self.assertEqual(self.bitloom("table", self.write("p.bx", "^]")).returncode, 2)


class EquivTest(CommandTest):
    def equiv(self, a, b, *flags):
        return self.bitloom("equiv", *flags, self.write("a.bfu", a), self.write("b.bfu", b))

    def test_equal(self):
        ran = self.bitloom("equiv", EXAMPLES / "full-adder.bfu", EXAMPLES / "full-adder-nand.bfu")
        self.assertEqual((ran.returncode, ran.stdout), (0, b""))
        self.assertEqual(self.equiv(multiplier(8, False), multiplier(8, True)).returncode, 0)

    def test_the_input_pipes_into_run(self):
        ran = self.equiv("iio[odd]xo", "iiovo")
        self.assertEqual((ran.returncode, ran.stdout), (1, b"11\n"))
        self.assertEqual(ran.stderr, "the programs differ on this input, first at output 2 [odd]:\n"
                                     "  a.bfu prints 1 0\n  b.bfu prints 1 1\n")
        self.assertEqual([self.bitloom(file, stdin=ran.stdout).stdout for file in ("a.bfu", "b.bfu")],
                         [b"1\n0\n", b"1\n1\n"])

    def test_different_counts(self):
        for other, message in [("iio", "a.bfu has 1 input, and b.bfu has 2 inputs"), ("ioo", "b.bfu has 2 outputs")]:
            ran = self.equiv("io", other)
            self.assertEqual((ran.returncode, ran.stdout), (1, b""))
            self.assertIn(message, ran.stderr)

    def test_timeout(self):
        ran = self.equiv(multiplier(32, False), multiplier(32, True), "--timeout", 0.5)
        self.assertEqual((ran.returncode, ran.stdout), (3, b""))
        self.assertIn("--timeout", ran.stderr)

    @unittest.skipIf(SANITIZED, "too slow")
    def test_memory_limit(self):
        ran = self.equiv(multiplier(128, False), multiplier(128, True), "--max-memory", "16M")
        self.assertEqual(ran.returncode, 3)
        self.assertIn("memory limit", ran.stderr)


class ExportTest(CommandTest):
    def export(self, file, form):
        ran = self.bitloom("export", file, "--to", form)
        self.assertEqual(ran.returncode, 0, ran.stderr)
        return ran.stdout.decode()

    def tool(self, *command, stdin=None):
        ran = subprocess.run(command, cwd=self.folder, input=stdin, capture_output=True, encoding="utf-8", timeout=60)
        self.assertEqual((ran.returncode, ran.stderr), (0, ""))
        return ran.stdout

    def simulate(self, module, standard):
        """The module's truth table, by Icarus Verilog."""
        inputs = len(re.findall(r"^ *input ", module, re.M))
        widths = [7 if bus else 1 for bus in re.findall(r"^ *output wire (\[6:0\])?", module, re.M)]
        ports = [f"row[{bit}]" for bit in reversed(range(inputs))] + [f"o{index}" for index in range(len(widths))]
        shown = ",".join(["%b"] * inputs + ["%c" if width == 7 else "%b" for width in widths])
        wires = "".join(f"wire [{width - 1}:0] o{index};" for index, width in enumerate(widths))
        self.write("bench.v", f"""`default_nettype none
            {module}
            module bench; integer row; {wires}
                {module.split()[1]} circuit({",".join(ports)});
                initial for (row = 0; row < {1 << inputs}; row = row + 1) #1 $display("{shown}", {",".join(ports)});
            endmodule""")
        self.tool("iverilog", "-Wall", standard, "-o", "bench", "bench.v")
        return self.tool("vvp", "bench")

    def test_verilog_gives_the_same_table(self):
        files = [EXAMPLES / f"{name}.bfu" for name in ("full-adder", "full-adder-nand", "multiplexer", "adder-4")]
        for file in files + [self.write("wire.bfu", AWKWARD)]:
            table = list(csv.reader(io.StringIO(self.bitloom("table", "--csv", file).stdout.decode())))
            for standard in ("-g2001", "-g2012"):
                with self.subTest(file, standard=standard):
                    rows = self.simulate(self.export(file, "verilog"), standard).splitlines()
                    self.assertEqual([row.split(",") for row in rows], table[1:])

    def test_an_empty_program_is_a_module(self):
        self.tool("iverilog", "-o", "empty", self.write("empty.v", self.export(self.write("3 é.bfu", ""), "verilog")))

    def test_dot_draws_every_name_as_it_is(self):
        drawing = json.loads(self.tool("dot", "-Tjson", stdin=self.export(self.write('a"b.bfu', AWKWARD), "dot")))
        texts = {step.get("text") for node in drawing["objects"] for step in node.get("_ldraw_", [])}
        self.assertLessEqual({name.replace("\n", " ") for name in AWKWARD_NAMES}, texts)

    def test_dot_has_the_circuit(self):
        drawing = json.loads(self.tool("dot", "-Tjson", stdin=self.export(self.write("p.bfu", "ii^¬o"), "dot")))
        labels = [node.get("label") for node in drawing["objects"]]
        self.assertCountEqual([(labels[edge["tail"]], labels[edge["head"]]) for edge in drawing["edges"]],
                              [("in1", "AND"), ("in2", "AND"), ("AND", "NOT"), ("NOT", "out1")])
