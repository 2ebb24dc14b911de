"""Runs every `console` block of the manual, and follows its links."""
import os
import re
import subprocess

from harness import BIN, ROOT, CommandTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def sessions(page):
    """Each command of the page, with a pattern for what it prints. A line `…` stands for any lines."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S):
        for command, output in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            lines = output.rstrip().splitlines()
            yield command, "".join("(?:.*\n)*" if line == "…" else re.escape(line.rstrip()) + " *\n" for line in lines)


class DocsTest(CommandTest):
    def test_commands_print_what_the_docs_show(self):
        for folder in ("bench", "docs", "examples", "lib", "scripts", "tests"):
            (self.folder / folder).symlink_to(ROOT / folder)
        environment = {**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}
        commands = [(page, *session) for page in PAGES for session in sessions(page)]
        self.assertGreater(len(commands), 20)
        for page, command, pattern in commands:
            with self.subTest(page=page.name, command=command):
                ran = subprocess.run(["bash", "-c", command], cwd=self.folder, env=environment, input=b"", timeout=120,
                                     stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                printed = ran.stdout.decode(errors="replace").rstrip()
                self.assertRegex(printed + "\n" if printed else "", rf"\A{pattern}\Z")

    def test_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
            for path, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", prose):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), (page.name, path))
                if anchor:
                    headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings])

    def test_the_embedding_example_is_the_one_that_is_built(self):
        self.assertIn((ROOT / "tests/install/embed/embed.cpp").read_text(), (ROOT / "docs/embedding.md").read_text())
