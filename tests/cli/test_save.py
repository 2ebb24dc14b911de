"""What becomes of the file that is named as OUT. Descriptors are named through links in the scratch folder."""
import os
import resource
import shutil
import stat
import subprocess
import unittest

from harness import BIN, CommandTest

NOBODY = 65534
ROOT_USER = os.geteuid() == 0


class SaveTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("p.bx", "^ {one} ]")
        self.out = self.folder / "out"

    def save(self, name="out", **options):
        return self.bitloom("compact", "p.bx", "-o", name, **options)

    def assert_saved(self, ran, contents="^]\n"):
        self.assertEqual((ran.returncode, ran.stderr, self.out.read_text()), (0, "", contents))
        self.assertEqual(list(self.folder.glob(".*")), [])


class Descriptors(SaveTest):
    def test_an_appending_redirection_keeps_its_file(self):
        (self.folder / "fd").symlink_to("/proc/self/fd")
        (self.folder / "stdout").symlink_to("/proc/self/fd/1")
        (self.folder / "chain").symlink_to("stdout")
        for name in ("stdout", "chain", "fd/1"):
            self.out.write_text("precious\n")
            with self.out.open("a") as log:
                self.assert_saved(self.save(name, stdout=log), "precious\n^]\n")

    def test_a_redirected_block_keeps_its_order(self):
        (self.folder / "stdout").symlink_to("/proc/self/fd/1")
        with self.out.open("wb", buffering=0) as log:
            log.write(b"before\n")
            ran = self.call("compactorx", "p.bx", "stdout", stdout=log)
            log.write(b"after\n")
        self.assert_saved(ran, "before\n^]^]\nDone.\nafter\n")

    def test_another_processs_descriptor(self):
        self.out.write_text("precious\n")
        with self.out.open("a") as log:
            (self.folder / "link").symlink_to(f"/proc/{os.getpid()}/fd/{log.fileno()}")
            self.assert_saved(self.save("link"), "precious\n^]\n")

    def test_a_descriptor_that_is_closed_or_only_for_reading(self):
        self.out.write_text("precious\n")
        with self.out.open() as source:
            for number in (source.fileno(), 99):
                (self.folder / f"fd{number}").symlink_to(f"/proc/self/fd/{number}")
                self.assertEqual(self.save(f"fd{number}", pass_fds=[source.fileno()]).returncode, 2)
        self.assertEqual(self.out.read_text(), "precious\n")

    def test_a_pipe_that_nobody_reads_meets_the_timeout(self):
        os.mkfifo(self.out)
        ran = self.bitloom("compact", "p.bx", "-o", "out", "--timeout", "0.1")
        self.assertEqual(ran.returncode, 3)
        self.assertIn("--timeout", ran.stderr)
        self.assertTrue(self.out.is_fifo())


class Files(SaveTest):
    def test_a_dangling_link_is_followed(self):
        (self.folder / "links").mkdir()
        (self.folder / "links/link").symlink_to("../out")
        self.assert_saved(self.save("links/link"))
        self.assertTrue((self.folder / "links/link").is_symlink())

    def test_a_circle_of_links_is_refused(self):
        self.out.symlink_to("out")
        self.assertIn("cannot write out: Too many levels", self.save().stderr)
        self.assertTrue(self.out.is_symlink())

    def test_hard_links_stay_one_file(self):
        self.out.write_text("a longer text")
        os.link(self.out, self.folder / "twin")
        self.assert_saved(self.save("twin"))

    def test_owner_and_mode_stay_but_not_set_user_id(self):
        owner = (NOBODY, NOBODY) if ROOT_USER else (os.getuid(), os.getgid())
        self.out.touch()
        os.chown(self.out, *owner)
        for twin in ("first", "second"):
            self.out.chmod(0o6750)
            self.assert_saved(self.save())
            status = self.out.stat()
            self.assertEqual((status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)), (*owner, 0o750))
            os.link(self.out, self.folder / twin)

    def test_extended_attributes_stay(self):
        self.out.touch()
        try:
            os.setxattr(self.out, "user.note", b"kept")
        except OSError as error:
            raise unittest.SkipTest("this file system has none") from error
        self.assert_saved(self.save())
        self.assertEqual(os.getxattr(self.out, "user.note"), b"kept")

    def test_without_room_the_file_stays_as_it_was(self):
        self.out.write_text("precious")
        for twin in ("first", "second"):
            ran = self.save(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2, 2)))
            self.assertEqual((ran.returncode, self.out.read_text()), (2, "precious"))
            self.assertEqual(list(self.folder.glob(".*")), [])
            os.link(self.out, self.folder / twin)

    def test_the_files_own_permission_decides(self):
        def save_unprivileged():
            return subprocess.run(["./bitloom", "compact", "p.bx", "-o", "out"], cwd=self.folder, text=True, timeout=60,
                                  capture_output=True, user=NOBODY if ROOT_USER else None)

        shutil.copy(BIN / "bitloom", self.folder)
        (self.folder / "p.bx").chmod(0o644)
        self.out.write_text("precious")
        self.out.chmod(0o444)
        self.folder.chmod(0o777)
        self.assertIn("Permission denied", save_unprivileged().stderr)
        self.out.chmod(0o666)
        self.folder.chmod(0o555)
        self.assert_saved(save_unprivileged())
