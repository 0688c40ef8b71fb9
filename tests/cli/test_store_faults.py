"""The embedded store under kills, full disks, damage, and other readers and writers."""
import contextlib
import fcntl
import os
import random
import resource
import shutil
import signal
import sqlite3
import struct
import subprocess
import threading
import time

from support.case import PROGRAM, SANITIZED
from support.store_case import STORE, StoreCase, sections

OLD = {"urn:old": 4000}
NEW = {"urn:old": 30000}
REPLACE = ["load", "new.nt", "--store", STORE, "--graph", "urn:old", "--replace"]
WRITER_LOCK = 1 << 62
NOBODY = 65534


def limited_to(size):
    """A write beyond this size fails, as on a full disk."""
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


class FaultCase(StoreCase):
    def setUp(self):
        super().setUp()
        self.path = self.folder / STORE
        self.load(self.write("old.nt", sections(0, 2000)), "--graph", "urn:old")
        self.write("new.nt", sections(5000, 15000))
        self.old = self.lines()

    def wait_for(self, condition, process):
        while not condition() and process.poll() is None:
            time.sleep(0.0002)

    @contextlib.contextmanager
    def database(self):
        with contextlib.closing(sqlite3.connect(self.path, isolation_level=None)) as database:
            yield database


class Interruptions(FaultCase):
    def test_bad_input_changes_nothing(self):
        broken = self.write("broken.nt", sections(9000, 10) + "<urn:a> <urn:p> .\n")
        before = self.path.read_bytes()
        self.refused("load", broken, "--store", STORE)
        self.assertEqual(self.path.read_bytes(), before)
        self.path.unlink()
        self.refused("load", broken, "--store", STORE)
        self.assertEqual(self.files(), [])

    def test_a_full_disk_leaves_the_old_state(self):
        for size in (4096, self.size(), self.size() + 100000):
            self.assertIn("cannot write the store", self.refused(*REPLACE, preexec_fn=limited_to(size)))
            self.assertEqual(self.lines(), self.old)
        self.run_program(*REPLACE)
        self.assertEqual((self.graphs(), self.files()), (NEW, [STORE]))

    def test_a_full_disk_leaves_no_first_store(self):
        self.path.unlink()
        for size in (0, 30000, 100000):
            self.assertIn("cannot write the store", self.refused(*REPLACE, preexec_fn=limited_to(size)))
            self.assertEqual(self.files(), [])

    def test_a_kill_leaves_the_old_state_or_the_new(self):
        original = self.path.read_bytes()
        journal = self.folder / f"{STORE}-journal"
        self.run_program(*REPLACE)
        new = self.lines()
        for moment in (journal.exists, lambda: self.size() > len(original)) * 2:
            self.path.write_bytes(original)
            process = self.start(*REPLACE, "-q")
            self.wait_for(moment, process)
            process.kill()
            process.wait()
            self.assertTrue(self.lines() in (self.old, new))
            self.run_program(*REPLACE)
            self.assertEqual((self.graphs(), self.files()), (NEW, [STORE]))

    def test_a_reader_undoes_a_half_written_change(self):
        """The files are copied as a kill would leave them, at a moment that a kill would hit only by luck."""
        with self.database() as database:
            database.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE block SET data = zeroblob(50000);")
            for ending in ("", "-journal"):
                shutil.copy(f"{self.path}{ending}", self.folder / f"killed.o2r{ending}")
        self.assertGreater((self.folder / "killed.o2r").stat().st_size, self.size())
        self.assertEqual(self.lines("killed.o2r"), self.old)
        self.assertFalse((self.folder / "killed.o2r-journal").exists())

    def test_a_killed_first_load_leaves_no_store_or_a_whole_one(self):
        self.path.unlink()
        process = self.start(*REPLACE, "-q")
        self.wait_for(self.files, process)
        process.kill()
        process.wait()
        self.assertTrue(not self.path.exists() or self.graphs() == NEW)
        self.run_program(*REPLACE)
        self.assertEqual((self.graphs(), self.files()), (NEW, [STORE]))


class Sharing(FaultCase):
    def test_a_reader_keeps_its_state_while_loads_go_on(self):
        self.run_program(*REPLACE)
        expected = self.run_program("convert", STORE, "-f", "ntriples")
        alone = self.size()
        reader = self.start("convert", STORE, "-f", "ntriples", "-q", stdout=subprocess.PIPE, bufsize=0)
        # The pipe fills, and the reader waits with most blocks unread.
        start = reader.stdout.read(1)
        for turn in range(1, 5):
            self.write("new.nt", sections(turn * 100000, 15000))
            self.run_program(*REPLACE)
        self.assertIsNone(reader.poll())
        self.assertLess(self.size(), 2.5 * alone)
        self.assertEqual(self.files(), [STORE])
        self.assertIn(
            "<urn:s:400000> <urn:next> <urn:s:400001> <urn:old> .",
            self.lines(shutil.copy(self.path, self.folder / "copy")),
        )
        self.assertTrue(start + reader.stdout.read() == expected)
        self.assertEqual(reader.wait(), 0)
        self.run_program(*REPLACE)
        self.assertLess(self.size(), 1.3 * alone)

    def test_readers_go_on_during_a_load(self):
        writer = self.start(*REPLACE, "-q")
        while writer.poll() is None:
            self.assertIn(self.graphs(), (OLD, NEW))
        self.assertEqual((writer.returncode, self.graphs()), (0, NEW))

    def test_a_reader_waits_for_a_commit_until_its_time_limit(self):
        query = ["query", "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }", STORE]
        with self.database() as database:
            database.execute("BEGIN EXCLUSIVE")
            patient = self.start(*query, "-q", stdout=subprocess.PIPE)
            self.assertIn("time limit", self.refused(*query, "--time-limit", "0.2"))
        self.assertEqual(patient.communicate()[0], b"n\r\n4000\r\n")

    def test_a_reader_that_waits_for_a_block_can_be_interrupted(self):
        self.run_program(*REPLACE)
        query = ["query", "SELECT * { ?s ?p ?o }", STORE]
        reader = self.start(*query, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        reader.stdout.readline()
        with self.database() as database:
            database.execute("BEGIN EXCLUSIVE")
            threading.Timer(0.3, reader.terminate).start()
            rows = reader.communicate(timeout=60)[0].splitlines()
        self.assertEqual(reader.returncode, -signal.SIGTERM)
        self.assertLess(len(rows), NEW["urn:old"])

    def test_a_second_writer_waits_and_can_be_interrupted(self):
        with open(self.path, "r+b") as file:
            fcntl.fcntl(file, fcntl.F_OFD_SETLK, struct.pack("hhqqi4x", fcntl.F_WRLCK, os.SEEK_SET, WRITER_LOCK, 1, 0))
            patient, impatient = (self.start(*REPLACE, stderr=subprocess.PIPE) for _ in range(2))
            for writer in (patient, impatient):
                self.assertIn(b"waiting for another writer", writer.stderr.readline())
            impatient.send_signal(signal.SIGTERM)
            self.assertEqual(impatient.wait(), -signal.SIGTERM)
            self.assertEqual(self.graphs(), OLD)
        self.assertEqual((patient.wait(), self.graphs()), (0, NEW))

    def test_writers_that_start_together_all_arrive(self):
        self.path.unlink()
        command = ["load", "old.nt", "--store", STORE, "--graph"]
        writers = [self.start(*command, f"urn:g{n}", stderr=subprocess.PIPE) for n in range(5)]
        self.assertEqual([writer.wait() for writer in writers], [0] * 5)
        self.assertEqual((self.graphs(), self.files()), ({f"urn:g{n}": 4000 for n in range(5)}, [STORE]))

    def test_a_read_only_folder_is_enough_to_read(self):
        self.path.chmod(0o444)
        self.folder.chmod(0o555)
        self.addCleanup(self.folder.chmod, 0o700)
        # The superuser may write anywhere.
        user = {"user": NOBODY} if os.geteuid() == 0 else {}
        try:
            subprocess.run([PROGRAM, "--version"], capture_output=True, check=True, **user)
        except (OSError, subprocess.CalledProcessError):
            self.skipTest("no other user can run the program")
        self.assertEqual(self.run_program("store", "list", STORE, **user), b"urn:old\t4000\n")
        self.assertIn("cannot write: Permission denied", self.refused(*REPLACE, **user))


class Damage(FaultCase):
    def outcome(self, content):
        """An error, or else the right answer."""
        self.path.write_bytes(content)
        done = subprocess.run(
            [PROGRAM, "convert", self.path, "-f", "nquads"], capture_output=True, env=self.environment
        )
        lines = set(done.stdout.decode().splitlines())
        self.assertIn(done.returncode, (0, 1), done.stderr)
        self.assertTrue(lines == self.old if done.returncode == 0 else lines <= self.old)
        return done.stderr.decode()

    def test_a_truncated_file_is_refused(self):
        content = self.path.read_bytes()
        for size in (100, 8192, len(content) // 2, len(content) - 8192):
            self.assertIn("the store is damaged", self.outcome(content[:size]))
            self.assertIn("the store is damaged", self.refused(*REPLACE))

    def test_a_damaged_header_is_called_damage(self):
        content = self.path.read_bytes()
        count = "SELECT (COUNT(*) AS ?n) { ?s ?p ?o }"
        for damaged in (bytes(16) + content[16:], bytes(100) + content[100:], content[:50], content[:9], b""):
            self.path.write_bytes(damaged)
            for command in (["query", count, STORE], ["convert", STORE], ["store", "list", STORE]):
                self.assertIn("damaged", self.refused(*command))
            self.assertIn("damaged", self.refused(*REPLACE, status=1 if b"o2rs" in damaged[:100] else 2))
            self.assertEqual(self.path.read_bytes(), damaged)
        other_name = self.write("roads.db", bytes(16) + content[16:])
        self.assertIn("the store is damaged", self.refused("query", count, other_name))
        for text in ("<urn:a> <urn:b> <urn:c> .", "@prefix : <urn:> . :a :b :c ."):
            self.assertEqual(self.run_program("query", count, self.write("text.o2r", text)), b"n\r\n1\r\n")

    def test_a_flipped_bit_never_gives_a_wrong_answer(self):
        content = self.path.read_bytes()
        chance = random.Random(1)
        used = [place for place, byte in enumerate(content) if byte]
        # The last are the headers of the file and of the first table's page.
        places = chance.sample(used, 40) + chance.sample(range(100), 15) + list(range(16384, 16394))
        messages = ""
        for place in places[:: 5 if SANITIZED else 1]:
            changed = bytearray(content)
            changed[place] ^= 1 << chance.randrange(8)
            messages += self.outcome(changed)
        self.assertIn("the store is damaged (a checksum is wrong)", messages)

    def test_missing_and_exchanged_blocks_are_noticed(self):
        content = self.path.read_bytes()
        for change, cause in (
            ("DELETE FROM block WHERE id = 1", "a block is missing"),
            ("UPDATE block SET data = (SELECT data FROM block WHERE id = 2) WHERE id = 1", "a checksum is wrong"),
            ("DELETE FROM root", "its root is missing"),
            ("DROP TABLE block", "no such table"),
        ):
            self.path.write_bytes(content)
            with self.database() as database:
                database.execute(change)
            self.assertIn(f"the store is damaged ({cause}", self.refused("convert", STORE))
            self.assertIn(f"the store is damaged ({cause}", self.refused("load", "old.nt", "--store", STORE))

    def test_a_newer_format_is_refused(self):
        with self.database() as database:
            database.execute("PRAGMA user_version = 2")
        before = self.path.read_bytes()
        for command in (["convert", STORE], ["store", "list", STORE], ["store", "drop", STORE, "urn:old"], REPLACE):
            self.assertIn("format version 2", self.refused(*command))
        self.assertEqual(self.path.read_bytes(), before)

    def test_tables_of_later_releases_are_kept(self):
        with self.database() as database:
            database.executescript("CREATE TABLE words (word); INSERT INTO words VALUES ('Weg');")
        self.run_program(*REPLACE)
        with self.database() as database:
            self.assertEqual(list(database.execute("SELECT word FROM words")), [("Weg",)])
            self.assertEqual(list(database.execute("PRAGMA integrity_check")), [("ok",)])
