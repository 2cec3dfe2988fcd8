"""A really full disk, a read-only folder, a stopped process; and what long running leaves."""

import errno
import fcntl
import os
import re
import shutil
import signal
import stat
import subprocess
import threading
import unittest
from pathlib import Path

import harness
from crash.rig import BUILD, TIMEOUT, Rig, sandbox

MEBIBYTE = 1024 * 1024


@harness.long_run
class Conditions(unittest.TestCase):
    def mount(self, rig, options):
        return subprocess.run(["mount", "-t", "tmpfs", "-o", options, "tmpfs", rig.disk],
                              capture_output=True).returncode == 0

    def rig_on_small_disk(self):
        rig = self.enterContext(Rig(shim=False, create=False))
        if not sandbox.ROOT or not self.mount(rig, "size=24m"):
            self.skipTest("only root, where it may, can mount a small file system")
        self.addCleanup(subprocess.run, ["umount", "--lazy", rig.disk], check=True)
        rig.create()
        return rig

    def assert_refused(self, rig, cause, name="refused.example"):
        self.assertRegex(rig.ask(rig.registration(name)), "^300 ")
        self.assertIn(cause, rig.log().splitlines()[-1])

    def test_a_full_disk(self):
        rig, acknowledged, refused = self.rig_on_small_disk(), set(), set()
        for room in (0, 12, 300):
            with self.subTest(kibibytes_left=room):
                filler = rig.disk / "filler"
                filler.unlink(missing_ok=True)
                filler.write_bytes(bytes(shutil.disk_usage(rig.disk).free - room * 1024))
                # Large transactions use up the log's reserved space quickly.
                for number in range(200):
                    rig.attempt("block", "add", *(f"{'a' * 60}.n{room}-{number}-{each}.example"
                                                  for each in range(1000)))
                    name = f"n{room}-{number}.example"
                    reply = rig.ask(rig.registration(name))
                    if not reply.startswith("200 "):
                        break
                    acknowledged.add(name)
                self.assertRegex(reply, "^300 ")
                self.assertIn("No space left on device", rig.log().splitlines()[-1])
                refused.add(name)
                # Now each process tries a recovery, with no room for it.
                for job in ("check", "dump", "maintain"):
                    rig.attempt(job)
                filler.unlink()
                acknowledged.add(rig.probe())
                self.assertEqual(rig.domains() - refused, acknowledged)
                rig.admin("check")

    def test_a_read_only_file_system(self):
        rig = self.rig_on_small_disk()
        state = rig.state()
        self.assertTrue(self.mount(rig, "remount,ro"))
        self.assert_refused(rig, "Read-only file system")
        self.assertTrue(self.mount(rig, "remount,rw"))
        self.assertEqual(rig.state(rig.probe()), state)

    def test_a_read_only_folder_and_files(self):
        rig = self.enterContext(Rig())
        rig.drop_root()
        rig.populate()
        state = rig.state()
        for name in (".", "gate", "registry.db", "journal.db", "log.0000000001"):
            for recovering in (True, False)[:1 if name == "." else 2]:
                with self.subTest(name=name, recovering=recovering):
                    if recovering:
                        rig.reboot()
                    path = rig.database / name
                    mode = path.stat().st_mode
                    path.chmod(mode & ~0o222)
                    try:
                        self.assert_refused(rig, "Permission denied")
                    finally:
                        path.chmod(mode)
                    self.assertEqual(rig.state(rig.probe()), state)

    def test_a_file_that_stops_being_readable_during_a_recovery(self):
        def ask(watch):
            rewind()
            return rig.ask(rig.text("QUERY DOMAIN", "domain-name=one.example"), watch=watch,
                           reads=True)

        def fail(step):
            failing = step.number >= first.number and step[1:] == first[1:]
            return errno.EIO if failing else None
        rig, steps = self.enterContext(Rig()), []
        rig.populate()
        state = rig.state()
        rig.reboot()
        rewind = rig.bookmark()
        self.assertRegex(ask(steps.append), "^200 ")
        reads = [step for step in steps if step.call == "read"]
        self.assertGreater(len(reads), 10)
        for first in reads[::1 if os.environ.get("CRASH_STEPS") == "all" else 7]:
            with self.subTest(step=first.number, file=first.path.name):
                self.assertRegex(ask(fail), "^[23]00 ")
                self.assertEqual(rig.state(rig.probe()), state)

    def test_a_stopped_process_holds_the_gate(self):
        rig = self.enterContext(Rig(timeout=1))
        for ending in (signal.SIGCONT, signal.SIGKILL):
            with self.subTest(ending=ending.name):
                def pause(step):
                    if step.number == 1:
                        inside.set()
                        stopped.wait(TIMEOUT)
                inside, stopped, name = threading.Event(), threading.Event(), f"n{ending}.example"
                before = rig.domains()
                holder = rig.start("srrpd", feed=rig.registration(name), watch=pause)
                self.assertTrue(inside.wait(TIMEOUT) and holder.stop())
                stopped.set()
                self.assert_refused(rig, "is it stopped?")
                holder.child.send_signal(ending)
                continued = ending == signal.SIGCONT
                self.assertEqual(holder.wait().output[:4], "200 " * continued)
                probe = rig.probe()
                self.assertEqual(rig.domains() - before, {probe, name} if continued else {probe})


def footprint(process):
    """Open files, mapped regions, and kibibytes of data."""
    folder = Path(f"/proc/{process.child.pid}")
    return (sum(path.is_file() for path in (folder / "fd").iterdir()),
            (folder / "maps").read_text().count("/__db."),
            int(re.search(r"VmData:\s*(\d+)", (folder / "status").read_text())[1]))


class LongRunning(unittest.TestCase):
    def setUp(self):
        self.rig = self.enterContext(Rig())

    def assert_steady(self, footprints, slack=200):
        early, late = footprints[len(footprints) // 3], footprints[-1]
        # The log of requests is open now and then, and so is a log of the store's.
        self.assertLessEqual(late[0], early[0] + 2)
        self.assertLessEqual(late[1], early[1])
        # A sanitizer holds freed memory back, and looks for leaks itself.
        if b"__asan_init" in (BUILD / "srrpd").read_bytes():
            return
        # One reading may come in the middle of a batch and another between two, so take several.
        data = [kibibytes for _, _, kibibytes in footprints]
        third = len(data) // 3
        self.assertLess(min(data[-3:]) - max(data[third - 2:third + 1]), slack)

    def test_a_resident_server_outlives_recoveries_without_leaking(self):
        server, footprints = self.rig.listen(), []
        for number in range(30):
            self.rig.kill_a_writer().wait()
            if number % 2:
                self.rig.probe()
            reply = self.rig.ask_resident(self.rig.registration(f"n{number}.example"))
            self.assertRegex(reply, "^200 ")
            footprints.append(footprint(server))
        self.assert_steady(footprints)
        server.child.terminate()
        self.assertEqual(server.wait().status, 0)
        self.assertEqual(len(self.rig.domains()), 45)

    def test_a_job_outlives_recoveries_without_leaking(self):
        """Between its batches, load waits for its input."""
        self.rig.admin("block", "add", *(f"n{number}.example" for number in range(20000)))
        dump = self.rig.admin("dump")
        self.rig.remove_store()
        self.rig.admin("init")
        job, footprints = self.rig.start("srrpadm", "load", stdin=subprocess.PIPE), []
        records, gate = dump.encode().split(b"\n\n"), self.rig.database / "gate"
        with job.child.stdin as pipe:
            for start in range(0, len(records), 1000):
                pipe.write(b"\n\n".join(records[start:start + 1000]) + b"\n\n")
                pipe.flush()
                with gate.open("r+b", buffering=0) as file:
                    # This is all that a process which dies inside the gate leaves behind.
                    fcntl.flock(file, fcntl.LOCK_EX)
                    file.write(b"I")
                    footprints.append(footprint(job))
                self.rig.ask(self.rig.text("STATUS ACCOUNT"))
        self.assertEqual(job.wait().status, 0)
        self.assertEqual(self.rig.admin("dump"), dump)
        self.assert_steady(footprints, slack=2048)

    def test_the_folder_stays_small_under_endless_updates(self):
        """All but the journal, which keeps an event of each."""
        sizes, logs = [], set()
        for _ in range(10):
            self.rig.churn(1024)
            sizes.append(sum(path.stat().st_size for path in self.rig.database.iterdir()
                             if path.name != "journal.db"))
            logs |= set(self.rig.database.glob("log.*"))
        self.assertGreater(len(logs) * 4 * MEBIBYTE, 2 * max(sizes))
        self.assertLess(max(sizes), 12 * MEBIBYTE)


@unittest.skipUnless(sandbox.ROOT, "needs root")
class Ownership(unittest.TestCase):
    COMMANDS = """init; registrar add gamma; registrar list; registrar show gamma;
        registrar set gamma --name G; registrar reset-auth gamma; registrar suspend gamma;
        registrar resume gamma; registrar credit gamma 1.00; registrar statement gamma;
        block add a.example; block remove a.example; block import names; block list;
        import-zone zone --zone example --registrar gamma; domain show d.example; domain list;
        domain history d.example; domain lock d.example; domain unlock d.example;
        domain hold d.example; domain unhold d.example; host show ns.d.example;
        host lock ns.d.example; host unlock ns.d.example; zone example;
        domain transfer d.example --registrar gamma2; domain delete d.example; maintain; check;
        contact list; upgrade; backup backup; restore backup --force; dump; load"""

    def test_files_stay_private_to_the_service_after_root_has_run_each_command(self):
        rig = self.enterContext(Rig(create=False))
        rig.drop_root()
        service, rig.identity = rig.identity, {}
        (rig.folder / "names").write_text("b.example\n")
        (rig.folder / "zone").write_text(
            "d.example. 60 IN NS ns.d.example.\nns.d.example. 60 IN A 192.0.2.1\n")
        commands = [command.split() for command in self.COMMANDS.split(";")]
        commands.insert(2, ["registrar", "add", "gamma2"])
        for command in commands:
            if re.match(r"(domain|host) (?!show|list|history)", " ".join(command)):
                command += ["--reason", "a test"]
            feed = rig.admin("dump") if command == ["load"] else ""
            if feed:
                rig.remove_store()
                rig.admin("init", umask=0)
            # So that root makes the gate and the regions anew.
            (rig.database / "gate").unlink(missing_ok=True)
            rig.admin(*command, feed=feed, umask=0)
            for path in (rig.database, *rig.database.rglob("*")):
                status = path.stat()
                self.assertEqual((status.st_uid, stat.S_IMODE(status.st_mode) & 0o077),
                                 (service["user"], 0), f"{path} after {command}")
        for path in (rig.folder / "backup", *(rig.folder / "backup").iterdir()):
            self.assertEqual(path.stat().st_mode & 0o077, 0, path)
        rig.identity = service
        rig.admin("check")

    def test_root_is_told_why_it_is_refused(self):
        rig = self.enterContext(Rig())
        rig.drop_root()
        rig.identity = {}
        os.chown(rig.folder, 0, 0)
        rig.folder.chmod(0o700)
        self.assertIn("Permission denied (root acts as the owner of the database folder)",
                      str(rig.attempt("registrar", "list")))
