"""`bitloom import` and `export --to aiger`, with Yosys and ABC as the tools on the other side."""
import itertools
import random
import re
import subprocess

from harness import ROOT, CommandTest

HALF_ADDER = "a,b,sum,carry\n0,0,0,0\n0,1,1,0\n1,0,1,0\n1,1,0,1\n"
HALF_ADDER_AAG = "aag 5 2 0 2 3\n2\n4\n10\n6\n6 4 2\n8 5 3\n10 9 7\ni0 a\ni1 b\no0 sum\no1 carry\n"
HALF_ADDER_AIG = b"aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02i0 a\ni1 b\no0 sum\no1 carry\n"


def table_of(inputs, outputs, function):
    """The function takes a row's number and gives the outputs as a number. Both have the first column highest."""
    names = [f"x{k}" for k in range(inputs)] + [f"y{k}" for k in range(outputs)]
    rows = (f"{row << outputs | function(row):0{inputs + outputs}b}" for row in range(2 ** inputs))
    return "".join(",".join(cells) + "\n" for cells in (names, *rows))


def gates_of(program):
    """Those with two inputs."""
    return len(re.findall(r"[\^vx]", re.sub(r"\[.*?\]|#.*", "", program)))


class ImportTest(CommandTest):
    def succeed(self, *words, **options):
        ran = self.bitloom(*words, **options)
        self.assertEqual((ran.returncode, ran.stderr), (0, ""), words)
        return ran.stdout

    def imported(self, name, contents, *options):
        """Also saves the program as p.bfu."""
        program = self.succeed("import", *options, self.write(name, contents))
        self.succeed("check", self.write("p.bfu", program))
        return program.decode()

    def table(self, name, contents, *options):
        self.imported(name, contents, *options)
        return self.succeed("table", "--csv", "p.bfu").decode()

    def refuse(self, name, contents, status, message, *options):
        with self.subTest(message):
            ran = self.bitloom("import", *options, self.write(name, contents))
            self.assertEqual((ran.returncode, ran.stdout), (status, b""), ran.stderr)
            self.assertIn(message, ran.stderr)


class Tools(ImportTest):
    def synthesise(self, module):
        """Saves the module in both forms, and returns the binary one."""
        script = (f"synth -noabc -flatten -top {module}; aigmap; opt_clean; write_aiger -symbols {module}.aig; "
                  f"write_aiger -symbols -ascii {module}.aag")
        subprocess.run(["yosys", "-q", "-p", script, ROOT / "tests/cli/circuits.v"], cwd=self.folder, check=True)
        return (self.folder / f"{module}.aig").read_bytes()

    def abc(self, script):
        return subprocess.run(["berkeley-abc", "-s", "-c", script], cwd=self.folder, check=True, text=True,
                              capture_output=True).stdout

    def verdict(self, original):
        """ABC matches the ports by name."""
        self.write("back.aig", self.succeed("export", "p.bfu", "--to", "aiger"))
        return self.abc(f"cec {original} back.aig")

    def test_verilog_comes_back_equal(self):
        for module in ("wiring", "alu"):
            self.synthesise(module)
            self.abc(f"read {module}.aig; dc2; write_aiger -s optimised.aig")
            for file in ("optimised.aig", f"{module}.aag", f"{module}.aig"):
                with self.subTest(module=module, file=file):
                    program = self.imported(file, (self.folder / file).read_bytes())
                    self.assertIn("Networks are equivalent", self.verdict(f"{module}.aig"))

        values = {"a": 1234, "b": 4321, "op": 1}
        bits = "".join(str(values[bus] >> int(bit) & 1) for bus, bit in re.findall(r"\[(\w+)<(\d+)>\]i", program))
        printed = dict(zip(re.findall(r"\[(\S+)\]o", program), self.succeed("run", "--input", bits, "p.bfu").split()))
        self.assertEqual(sum(int(printed[f"result<{bit}>"]) << bit for bit in range(16)), 1234 - 4321 & 0xFFFF)

        self.write("p.bfu", program.replace(" x ", " ^ ", 1))
        self.assertIn("NOT EQUIVALENT", self.verdict("alu.aig"))

    def test_registers_are_refused(self):
        self.refuse("counter.aig", self.synthesise("counter"), 1, "has 2 latches")


class Aiger(ImportTest):
    def test_both_forms_in_and_out(self):
        for contents, form in ((HALF_ADDER_AAG.encode(), "aag"), (HALF_ADDER_AIG, "aiger")):
            self.assertEqual(self.imported("half", contents),
                             "# Imported from half. Reads 2 bits and prints 2.\n\n([a]i) ([b]i)\n\n"
                             "[carry] ([a] ^ [b])\n[sum] ([a] x [b])\n\n[sum]o [carry]o\n")
            self.assertEqual(self.table("back", self.succeed("export", "p.bfu", "--to", form)), HALF_ADDER)
        self.assertEqual(self.succeed("export", "--lang", "bfu", "-e", "[a]i [b]i [y]v o", "--to", "aiger"),
                         b"aig 3 2 0 1 1\n7\n\x01\x02i0 a\ni1 b\no0 y\n")

    def test_text_in_any_order_and_encoding(self):
        shuffled = "aag 99 2 0 2 3 0 0\n40 \n4\n\n10\n6\n10 7 199\n198\t5 41\n6 4 40\no1 carry\ni1 b\ni0 a\no0 sum\nc"
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            self.assertEqual(self.table("p.aag", shuffled.replace("\n", "\r\n").encode(encoding)), HALF_ADDER)
        self.assertEqual(self.table("p.aag", "aag 0 0 0 0 0"), "")

    def test_names_stay_names(self):
        names = ["a[0]", "a(0)", "1", "x] o [", "#\x1bü", "not n1", "g1", "", "a<0>"]
        lines = ["aag 10 9 0 2 1", *range(2, 20, 2), 20, 21, "20 7 14", *(f"i{k} {n}" for k, n in enumerate(names))]
        self.assertEqual(self.table("x\no.aag", "\n".join(map(str, lines + ["o0 g1"]))).split("\n")[0],
                         "a<0>_2,a<0>_3,n1,x> o <,#\ufffdü,not n1,g1,in8,a<0>,g1_2,out2")

    def test_a_character_is_seven_outputs(self):
        exported = self.succeed("export", ROOT / "examples/booleanfu/greeting.bfu", "--to", "aiger")
        heading, _, loud = (line.split(",") for line in self.table("p.aig", exported).split())
        self.assertEqual(heading[:3], ["loud", "out1<0>", "out1<1>"])
        self.assertEqual(bytes(int("".join(loud[k + 6:k - 1:-1]), 2) for k in range(1, 29, 7)), b"HI!\n")

    def test_a_long_chain_written_backward(self):
        last = 40_000
        gates = "".join(f"{2 * k} {2 * k - 1} {2 + k % 2 * 2}\n" for k in range(last, 2, -1))
        self.assertEqual(self.table("p.aag", f"aag {last} 2 0 1 {last - 2}\n2\n4\n{2 * last}\n{gates}"),
                         "in1,in2,out1\n0,0,0\n0,1,0\n1,0,1\n1,1,1\n")

    def test_damage(self):
        for old, new, message in (("5 2 0", "5 2 1", "1:9: error: this circuit has 1 latch"),
                                  ("2 3\n", "2 3 0 1\n", "1:17: error: this circuit has constraints"),
                                  ("aag 5", "aag 4", "1:5: error: the highest variable is 4"),
                                  ("aag", "agg", "1:1: error: this is not AIGER"),
                                  ("2\n4\n", "2\n2\n", "3:1: error: literal 2 is defined already"),
                                  ("6 4 2", "7 4 2", "6:1: error: a gate needs an even literal"),
                                  ("6 4 2", "6 4 12", "6:5: error: literal 12 is beyond variable 5"),
                                  ("6 4 2", "6 4", "6:4: error: expected a gate's operand, not the end of the line"),
                                  ("6 4 2", "6 4 10", "8:6: error: gate 10 depends on itself"),
                                  ("6 4 2", "6 4 " + "9" * 30, "6:5: error: this number is too large"),
                                  ("i1", "i2", "10:2: error: there is no input 2"),
                                  ("i1", "i0", "10:2: error: input 0 has a name already")):
            self.refuse("p.aag", HALF_ADDER_AAG.replace(old, new), 1, f"p.aag:{message}")
        self.refuse("p.aag", "aag 2 1 0 1 0\n2\n5\n", 1, "3:1: error: no input or gate defines literal 5")
        self.refuse("p.aig", HALF_ADDER_AIG[:22], 1, "at byte 22: the file ends where a gate should be")
        self.refuse("p.aig", HALF_ADDER_AIG.replace(b"\x03", b"\x7f"), 1, "at byte 21: a gate's operand is below 0")
        self.refuse("p.aig", HALF_ADDER_AIG.replace(b"\n", b"\r\n"), 1, "copied as text")

    def test_a_binary_file_cut_inside_its_last_number(self):
        self.refuse("p.aig", "aig 5 5 0 1 0\n1", 1, "the file ends where the end of the line should be")

    def test_limits_leave_the_output_alone(self):
        self.write("out.bfu", "kept")
        self.refuse("p.aig", "aig 2000000000 2000000000 0 0 0\n", 3, "circuit size limit", "-o", "out.bfu")
        self.refuse("p.aig", "aig 1000000 1000000 0 0 0\n", 3, "--max-memory", "--max-memory", "8M", "-o", "out.bfu")
        self.refuse("p.aig", HALF_ADDER_AIG, 3, "--max-output", "--max-output", "9", "-o", "out.bfu")
        self.assertEqual((self.folder / "out.bfu").read_text(), "kept")
        self.succeed("import", "-", "-o", "out.bfu", stdin=HALF_ADDER_AIG)
        self.assertEqual(self.succeed("run", "--input", "11", "out.bfu"), b"0\n1\n")

    def test_other_kinds_of_file(self):
        self.refuse("p.v", "module p; endmodule", 2, "yosys")
        self.refuse("p.xlsx", b"PK\3\4\0\0", 2, "save the sheet as CSV")
        self.refuse("p.gz", bytes(range(40)), 2, "neither AIGER nor CSV")
        self.refuse("p.aig", HALF_ADDER_AIG, 2, "--inputs is for truth tables", "--inputs", "2")


class Tables(ImportTest):
    def test_as_spreadsheets_save_them(self):
        heading, *rows = HALF_ADDER.splitlines()
        for saved in (("\ufeff" + HALF_ADDER.replace(",", ";").replace("\n", "\r\n;;;\r\n")).encode(),
                      HALF_ADDER.replace(",", "\t").encode("utf-16"),
                      HALF_ADDER.replace("0", "FALSE").replace("1", " true "),
                      HALF_ADDER.replace(",", ";").replace("0", "0,00").replace("1", "WAHR"),
                      "sep=|\n" + re.sub(r"\w+", r'"\g<0>"', HALF_ADDER).replace(",", "|"),
                      "Half adder; first try,,,,\n\n" + "".join(f",{line},,\n" for line in (heading, *rows)),
                      "\n".join([heading, *reversed(rows), rows[1]])):
            self.assertEqual(self.table("p.csv", saved), HALF_ADDER, saved)
        self.assertEqual(self.table("p.csv", "\n".join(rows)), HALF_ADDER.replace(heading, "in1,in2,out1,out2"))

    def test_comments_and_titles_are_no_part_of_the_table(self):
        for saved in ("# a; b\n# c; d\n# e; f\nin1,out1\n0,1\n1,0\n", '# it says, "no" here\nin1,out1\n0,1\n1,0\n',
                      "# one, two, three\n0,1\n1,0\n", ",Title\n,0,1\n,1,0\n"):
            with self.subTest(saved):
                self.assertEqual(self.table("p.csv", saved), "in1,out1\n0,1\n1,0\n")
        self.assertEqual(self.table("p.csv", '#a,"b,c"\n0,1\n1,0\n'), '#a,"b,c"\n0,1\n1,0\n')

    def test_headings_come_back(self):
        table = HALF_ADDER.replace("a,b,sum,carry", '\'=a,"b,""c""",Größe,carry out')
        self.assertEqual(self.table("p.csv", table.encode("cp1252")), table)
        self.assertIn("([=a]i)", (self.folder / "p.bfu").read_text())

    def test_the_number_of_inputs(self):
        twice = HALF_ADDER + HALF_ADDER.partition("\n")[2]
        self.assertEqual(self.table("p.csv", twice, "--inputs", "2"), HALF_ADDER)
        self.assertEqual(self.table("p.csv", "y,z\n1,0\n"), "y,z\n1,0\n")
        self.refuse("p.csv", twice, 1, "the first 3 columns are taken for the inputs; --inputs N")
        self.refuse("p.csv", HALF_ADDER, 2, "--inputs 4 leaves no output", "--inputs", "4")
        self.refuse("p.csv", "0,0\n0,1\n1,0\n1,1\n", 1, "every column is an input")
        self.refuse("p.csv", "1," * 100 + "1", 1, "0, 0, … is missing", "--inputs", "100")

    def test_mistakes(self):
        for old, new, message in (("1,0,1,0\n", "", " error: the row for a = 1, b = 0 is missing"),
                                  ("1,0,1,0", "0,1,1,1", "4:1: error: this row conflicts with line 3"),
                                  ("1,1,0,1", "1,1,0,1\n0,0,1,0", "6:1: error: this row conflicts with line 2"),
                                  ("0,0,0,0", "0,O,0,0", "2:3: error: `O` is not 0, 1, TRUE or FALSE"),
                                  ("1,0,1,0", "1,0,10,0", "4:5: error: `10` is not"),
                                  ("1,0,1,0", "1,0,,0", "4:5: error: this row has no value for `sum`"),
                                  ("1,0,1,0", "1,0,1", "4:6: error: this row has no value for `carry`"),
                                  ("1,0,1,0", "1,0,1,0,1", "4:9: error: this cell is outside the table's 4 columns"),
                                  ("sum", '"sum', "1:5: error: this quote is never closed"),
                                  (HALF_ADDER[14:], "", " error: the table has no rows")):
            self.refuse("p.csv", HALF_ADDER.replace(old, new), 1, f"p.csv:{message}")

    def test_any_table_comes_back(self):
        chance = random.Random(1)
        for inputs, density in itertools.product(range(10), (0.05, 0.5, 0.9)):
            table = table_of(inputs, 3, lambda _: sum((chance.random() < density) << bit for bit in range(3)))
            heading, *rows = table.splitlines(keepends=True)
            self.assertEqual(self.table("p.csv", heading + "".join(chance.sample(rows, len(rows)))), table)

    def test_the_tables_of_random_formulas_come_back_small(self):
        """A formula that has each variable once cannot do with fewer gates."""
        chance = random.Random(2)
        for inputs in [*range(2, 11)] * 3:
            terms = [f"(row >> {k})" for k in range(inputs)]
            while len(terms) > 1:
                left, right = (chance.choice(("", "~")) + terms.pop(chance.randrange(len(terms))) for _ in range(2))
                terms.append(f"({left} {chance.choice('&|^')} {right})")
            self.check_size(terms[0], table_of(inputs, 1, eval(f"lambda row: {terms[0]} & 1")), inputs - 1)

    def check_size(self, name, table, most):
        with self.subTest(name):
            self.assertEqual(self.table("p.csv", table), table)
            self.assertLessEqual(gates_of((self.folder / "p.bfu").read_text()), most)

    def test_known_circuits_take_about_as_many_gates_as_by_design(self):
        rules = (0b111, 0b1001001000, 0b100000010001, 0b010010100000, 0b001100000010, 0b110000000100)
        for name, inputs, outputs, function, most in (
                ("full adder", 3, 2, lambda row: bin(row).count("1"), 5),
                ("5-bit adder", 10, 6, lambda row: (row >> 5) + (row & 31), 22),
                ("6-bit comparator", 12, 1, lambda row: row >> 6 < row & 63, 21),
                ("parity", 12, 1, lambda row: bin(row).count("1") % 2, 11),
                ("multiplexer of 8", 11, 1, lambda row: row >> (row >> 8) & 1, 21),
                ("six rules", 12, 1, lambda row: any(row & rule == rule for rule in rules), 17)):
            self.check_size(name, table_of(inputs, outputs, function), most)
