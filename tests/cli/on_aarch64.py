"""Tries the AArch64 build under QEMU. `make test-aarch64` runs this."""
import shutil

from harness import BIN, ROOT, CommandTest


class EmulatedTest(CommandTest):
    def call(self, tool, *words, **options):
        return super().call(shutil.which("qemu-aarch64"), BIN / tool, *words, **options)

    def test_cases(self):
        groups = sorted(file.stem for file in (ROOT / "tests" / "cases").glob("*.jsonl"))
        self.assertIn("boolx", groups)
        for group in groups:
            self.check_cases(group, engines=["native"])

    def test_dump(self):
        listing = self.bitloom("run", "--dump", "asm", self.write("p.b", ",[.,]")).stdout.decode()
        self.assertRegex(listing, r"ldrb w\d+, \[x19")
        self.assertRegex(listing, r"cbn?z x\d+, L\d+")

    def test_a_hot_scan_uses_neon(self):
        # Lays down 250 marks, and then runs to and fro over them 255 * 255 times.
        self.write("p.b", ">>>------[[->+<]+>-]<[<]<<-[>-[>>[>]<[<]<-]<-]>>>.")
        ran = self.bitloom("run", "--dump", "hot-asm", "p.b")
        self.assertEqual((ran.returncode, ran.stdout), (0, b"\1"))
        self.assertIn("cmeq", ran.stderr)
