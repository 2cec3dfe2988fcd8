"""The resident server and Berkeley DB: group commit, the gate, and others' recoveries."""

import contextlib
import errno
import os
import re
import select
import signal
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness
from crash.rig import Rig, read_reply
from harness.resident import gate_waiters, wait_until

WRITERS = 40


def has_reply(connection):
    return bool(select.select([connection], [], [], 0)[0])


class Flushes:
    """A watcher that counts the log's flushes, and gives each the verdict of `decide`."""

    def __init__(self):
        self.count, self.decide = 0, lambda: None

    def __call__(self, step):
        if step.call != "sync" or not step.path.name.startswith("log."):
            return None
        self.count += 1
        return self.decide()


class Served(unittest.TestCase):
    FROZEN = False

    def setUp(self):
        self.rig = self.enterContext(Rig())
        self.flushes = Flushes()
        self.server = self.rig.listen(watch=self.flushes, frozen=self.FROZEN)
        self.register("first.example")
        self.flushes.count = 0

    def register(self, name):
        self.assertRegex(self.rig.ask_resident(self.rig.registration(name)), "^200 ")

    def send(self, request):
        connection = self.enterContext(self.rig.connect())
        connection.sendall(request.encode() + b"\0")
        return connection

    def send_together(self, requests):
        """The server finds them all waiting."""
        self.assertTrue(self.server.stop())
        connections = [self.send(request) for request in requests]
        self.server.child.send_signal(signal.SIGCONT)
        return connections

    def hold_flushes(self):
        """Returns two semaphores: a flush has begun, and it may end."""
        begun, may_end = threading.Semaphore(0), threading.Semaphore(0)

        def hold():
            begun.release()
            may_end.acquire()
        self.flushes.decide = hold
        self.addCleanup(may_end.release, 1000)
        return begun, may_end


class GroupCommit(Served):
    FROZEN = True
    NAMES = [f"n{number}.example" for number in range(WRITERS)]

    def test_writes_share_a_flush(self):
        connections = self.send_together(map(self.rig.registration, self.NAMES))
        self.assertEqual({read_reply(each)[:3] for each in connections}, {"200"})
        self.assertEqual(self.flushes.count, 1)

    def test_reads_need_no_flush(self):
        self.assertRegex(self.rig.ask_resident(
            self.rig.text("QUERY DOMAIN", "domain-name=first.example")), "^200 ")
        self.assertEqual(self.flushes.count, 0)

    def test_neither_a_writer_nor_one_who_saw_its_write_is_answered_before_the_flush(self):
        begun, may_end = self.hold_flushes()
        connections = self.send_together([
            self.rig.registration("new.example"), self.rig.registration("new.example", "beta"),
            self.rig.text("QUERY DOMAIN", "domain-name=new.example")])
        self.assertTrue(begun.acquire(timeout=harness.PATIENCE))
        self.assertEqual([has_reply(each) for each in connections], [False] * 3)
        may_end.release(1000)
        self.assertEqual([read_reply(each)[:3] for each in connections], ["200", "400", "200"])

    def test_while_flushes_fail_every_write_gets_300_and_then_the_server_goes_on(self):
        self.flushes.decide = lambda: errno.EIO
        requests = [self.rig.registration(name) + f"request-id={name}\n" for name in self.NAMES]
        # The repeat would be 400, but only because of a write that may be lost.
        connections = self.send_together([requests[0], self.rig.registration(self.NAMES[0]),
                                          *requests[1:]])
        self.assertEqual({read_reply(each)[:3] for each in connections}, {"300"})
        self.assertEqual(len(re.findall("code=300.*Input/output error", self.rig.log())),
                         WRITERS + 1)
        self.flushes.decide = lambda: None
        self.assertEqual({self.rig.ask_resident(each)[:3] for each in requests}, {"200"})
        self.assertIn(f"balance=-{10 * (WRITERS + 1)}.00\r",
                      self.rig.do(self.rig.text("STATUS ACCOUNT")))
        self.rig.admin("check")


class Gate(Served):
    def test_a_waiting_process_gets_in_before_the_servers_next_batch(self):
        begun, may_end = self.hold_flushes()
        first = self.send(self.rig.registration("busy.example"))
        self.assertTrue(begun.acquire(timeout=harness.PATIENCE))
        second = self.send(self.rig.registration("wanted.example"))
        rival = self.rig.start("srrpd", feed=self.rig.registration("wanted.example", "beta"))
        wait_until(lambda: gate_waiters(self.rig.database / "gate") == 1, "the rival to wait")
        may_end.release(1000)
        self.assertEqual([read_reply(first)[:3], rival.wait().output[:3], read_reply(second)[:3]],
                         ["200", "200", "400"])

    def test_a_waiting_server_gets_in_before_processes_that_queue_later(self):
        inside, may_leave = threading.Event(), threading.Event()
        self.addCleanup(may_leave.set)

        def linger(step):
            if step.call == "sync":
                inside.set()
                may_leave.wait()
        holder = self.rig.start("srrpd", feed=self.rig.registration("busy.example"), watch=linger)
        self.assertTrue(inside.wait(harness.PATIENCE))
        waiting = self.send(self.rig.registration("wanted.example"))
        wait_until(lambda: gate_waiters(self.rig.database / "gate") == 1, "the server to wait")
        rivals = [self.rig.start("srrpd", feed=self.rig.registration("wanted.example", "beta"))
                  for _ in range(4)]
        wait_until(lambda: gate_waiters(self.rig.database / "gate") == 5, "the rivals to wait")
        may_leave.set()
        self.assertEqual(read_reply(waiting)[:3], "200")
        self.assertEqual([each.wait().output[:3] for each in (holder, *rivals)],
                         ["200"] + ["400"] * 4)

    def test_both_kinds_write_at_once(self):
        names = {f"n{number}.example" for number in range(120)}

        def register(name):
            ask = self.rig.ask if name.endswith(("0.example", "5.example")) else \
                self.rig.ask_resident
            return ask(self.rig.registration(name))[:3]
        with ThreadPoolExecutor(8) as pool:
            self.assertEqual(set(pool.map(register, names)), {"200"})
        self.assertEqual(self.rig.domains(), names | {"first.example"})
        self.rig.admin("check")


class Survival(Served):
    ROUNDS = 25

    def holdings(self):
        """Descriptors of files, mappings of files, and KiB of private memory."""
        process = Path(f"/proc/{self.server.child.pid}")
        files = []
        for link in (process / "fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                files += [os.readlink(link)]
        return (sum(name.startswith(str(self.rig.folder)) for name in files),
                (process / "maps").read_text().count(str(self.rig.folder)),
                int(re.search(r"RssAnon:\s*(\d+)", (process / "status").read_text())[1]))

    def survive(self, upset):
        seen = []
        for number in range(self.ROUNDS):
            upset()
            self.register(f"n{number}.example")
            seen.append(self.holdings())
        self.rig.admin("check")
        self.assertEqual({each[:2] for each in seen}, {seen[0][:2]})
        # A sanitizer holds freed memory back; its leak check at the exit serves instead.
        if "libasan" not in Path(f"/proc/{self.server.child.pid}/maps").read_text():
            self.assertLess(seen[-1][2] - seen[4][2], 128, seen)
        self.server.child.terminate()
        self.assertEqual(self.server.wait().status, 0)

    def test_a_recovery_by_another_process(self):
        def upset():
            self.rig.kill_a_writer().wait()
            self.assertTrue(self.rig.is_marked_inside())
            self.rig.probe()
        self.survive(upset)
        self.assertEqual(len(self.rig.domains()), 1 + 2 * self.ROUNDS)

    def test_a_recovery_that_is_left_to_it(self):
        self.survive(lambda: self.rig.kill_a_writer().wait())
        self.assertEqual(len(self.rig.domains()), 1 + self.ROUNDS)

    def test_removed_regions(self):
        self.survive(lambda: [region.unlink() for region in self.rig.database.glob("__db.*")])
        self.assertEqual(len(self.rig.domains()), 1 + self.ROUNDS)

    def test_a_restore(self):
        self.rig.admin("backup", "backup")
        self.survive(lambda: self.rig.admin("restore", "backup", "--force"))
        self.assertEqual(self.rig.domains(), {"first.example", f"n{self.ROUNDS - 1}.example"})

    def test_rereading_the_configuration(self):
        def upset():
            before = self.server.read(2).count("again")
            self.server.child.send_signal(signal.SIGHUP)
            wait_until(lambda: self.server.read(2).count("again") > before, "the reload")
        self.survive(upset)

    def test_a_store_that_is_deleted_and_then_restored(self):
        self.rig.admin("backup", "backup")
        self.rig.remove_store()
        self.assertRegex(self.rig.ask_resident(self.rig.registration("lost.example")), "^300 ")
        self.rig.admin("restore", "backup")
        self.register("second.example")
        self.assertEqual(self.rig.domains(), {"first.example", "second.example"})
