"""What becomes of the file that is named as OUT. Descriptors are named through links in the scratch folder."""
import os
import resource
import shutil
import stat
import struct
import subprocess
import unittest

from harness import BIN, CommandTest

NOBODY = 65534
ROOT_USER = os.geteuid() == 0
ACCESS_LIST = "system.posix_acl_access"


def access_list(owner, nobody, group, mask, others):
    """As Linux stores one."""
    entries = ((1, owner, -1), (2, nobody, NOBODY), (4, group, -1), (16, mask, -1), (32, others, -1))
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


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


class Inputs(SaveTest):
    def test_an_output_never_replaces_what_the_command_reads(self):
        files = {"t.csv": "0,1\n1,0\n", "s.b": ",. echo", "c.bfu": "io", "in.txt": "typed"}
        os.link(self.folder / self.write("t.csv", ""), self.folder / "twin")
        (self.folder / "link").symlink_to("s.b")
        for line in ("import t.csv -o t.csv", "import t.csv -o twin", "import - -o t.csv < t.csv",
                     "import t.csv >> twin", "build --lang bf - -o s.b < s.b", "build s.b -o link",
                     "build s.b -o - 1<> s.b", "profile --lang bf - -o s.b < s.b", "profile s.b -o link",
                     "profile s.b --stdin in.txt -o in.txt", "profile s.b -o in.txt < in.txt",
                     "export s.b --to c >> s.b", "table c.bfu 1<> c.bfu"):
            with self.subTest(line):
                for name, text in files.items():
                    self.write(name, text)
                ran = self.call("/bin/sh", "-c", f'"$0" {line}', BIN / "bitloom")
                self.assertEqual({name: (self.folder / name).read_bytes() for name in files},
                                 {name: text.encode() for name, text in files.items()})
                self.assertEqual(ran.returncode, 2)
                self.assertIn("the output would replace", ran.stderr)

    def test_a_file_that_is_not_read_may_be_written(self):
        self.out.touch()
        for line in ("profile p.bx --input x -o out < out", "import t.csv -o out < out",
                     "compact --lang boolx - -o p.bx < p.bx"):
            self.write("t.csv", "0,1\n1,0\n")
            self.assertEqual(self.call("/bin/sh", "-c", f'"$0" {line}', BIN / "bitloom").returncode, 0, line)


class Permissions(SaveTest):
    def set_list(self, path, name, entries):
        try:
            os.setxattr(path, name, entries)
        except OSError as error:
            raise unittest.SkipTest("this file system has no access lists") from error

    def permissions(self, path):
        status = path.stat()
        entries = os.getxattr(path, ACCESS_LIST) if ACCESS_LIST in os.listxattr(path) else None
        return status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode), entries

    def start_out(self):
        self.assertEqual(self.bitloom("build", self.write("wait.b", ","), "-o", "out").returncode, 0)
        running = self.enterContext(subprocess.Popen([self.out], stdin=subprocess.PIPE))
        self.addCleanup(running.stdin.close)

    def test_a_new_file_gets_its_folders_default_list(self):
        self.set_list(self.folder, "system.posix_acl_default", access_list(7, 7, 5, 7, 0))
        self.assert_saved(self.save(umask=0o022))
        self.assertEqual(self.permissions(self.out), self.permissions(self.folder / self.write("plain", "")))
        self.bitloom("build", "p.bx", "-o", "made", umask=0o022)
        self.assertEqual(self.permissions(self.folder / "made")[2:], (0o770, access_list(7, 7, 5, 7, 0)))

    def test_an_old_file_does_not(self):
        self.out.touch()
        self.out.chmod(0o640)
        self.set_list(self.folder, "system.posix_acl_default", access_list(7, 7, 5, 7, 0))
        self.assert_saved(self.save())
        self.assertEqual(self.permissions(self.out)[2:], (0o640, None))

    def test_a_running_executable_keeps_its_owner_and_its_list(self):
        self.start_out()
        if ROOT_USER:
            os.chown(self.out, NOBODY, NOBODY)
        self.set_list(self.out, ACCESS_LIST, access_list(7, 5, 0, 5, 0))
        before = self.permissions(self.out)
        self.assertEqual(self.bitloom("build", "p.bx", "-o", "out").returncode, 0)
        self.assertEqual((self.permissions(self.out), self.call(self.out).stdout), (before, b"\1"))

    @unittest.skipUnless(ROOT_USER, "it takes two users")
    def test_anothers_running_executable_is_not_taken_over(self):
        self.start_out()
        shutil.copy(BIN / "bitloom", self.folder)
        for path in (self.folder, self.out, self.folder / "p.bx"):
            path.chmod(0o777)
        ran = self.call(self.folder / "bitloom", "build", "p.bx", "-o", "out", user=NOBODY)
        self.assertEqual((ran.returncode, self.out.stat().st_uid, list(self.folder.glob(".*"))), (2, 0, []))
        self.assertIn("busy", ran.stderr)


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
