"""The jobs: what they write, when they run, and that runs neither overlap nor get lost."""

import contextlib
import fcntl
import json
import os
import pwd
import re
import shutil
import signal
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness
from harness import postgresql, resident, srs, xml_pattern
from harness.deployment import sandbox
from srrpadm.test_zone import DS, run_tool

START = "2030-01-15 12:00:00"
IDLE = "renewed: 0, lapsed: 0, in redemption: 0, released: 0, expired and kept: 0, " \
       "transfers settled: 0\n"
BUILD_NOW = f"<BuildDnsZoneFiles><RunDate {START}/></BuildDnsZoneFiles>"


def schedule(process, frequency="1 day", first=START, final=None, parameters=""):
    return (f'<ScheduleCreate ProcessName="{process}" Frequency="{frequency}" '
            f'Parameters="{parameters}"><FirstRunDate {first}/>'
            f'{f"<FinalRunDate {final}/>" if final else ""}</ScheduleCreate>')


def entry(time, details="", process="Backup"):
    return (f'<RunLogCreate><FirstRunDate {time}/><RunLog ProcessName="{process}" '
            f'ActionStatus="Successful"><RunLogTimeStamp {time}/>'
            f'<RunLogDetails>{details}</RunLogDetails></RunLog></RunLogCreate>')


class JobCase(harness.TestCase):
    def start(self, **options):
        self.registry = self.make_registry(clock=START, **options)
        self.service = srs.Service(self.registry)
        self.service.enrol("alpha", 500, srs.ALL_ROLES)
        self.output = self.registry.folder / "srs/output"

    def do(self, *actions):
        return self.service.do(xml_pattern.spell_out_times("".join(actions)))

    def create(self, name, *lines, **attributes):
        self.registry.srrp("CREATE DOMAIN", "ns1-name=ns.host.test", *lines, domain_name=name,
                           expect=200, **attributes)

    def report(self, *command):
        return json.loads(self.registry.admin(*command, "--json").stdout)

    def column(self, name, command="run-log"):
        return [row[name] for row in self.report(*command.split())]

    def await_states(self, *states):
        resident.wait_until(lambda: self.column("state", "schedule list") == list(states), states)

    @contextlib.contextmanager
    def zone_held_up(self):
        """Whoever writes the zone waits meanwhile, as for another `srrpadm zone -o`."""
        self.output.mkdir(parents=True, exist_ok=True)
        with open(self.output / "example.zone.srrpadm-new", "w") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            yield

    def launch(self, *arguments, config=None):
        process = subprocess.Popen(
            [self.registry.build / "srrpadm", "-c", config or self.registry.config, *arguments],
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            env=self.registry.environment())
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def finish(self, process, status=0):
        printed = process.stdout.read()
        self.assertEqual(process.wait(harness.PATIENCE), status, printed)
        return printed

    def kill_a_run(self):
        with self.zone_held_up():
            process = self.launch("maintain")
            self.await_states("running")
            process.kill()
            process.wait()

    def other_machine(self):
        """A configuration with the same store, whose jobs share no lock with this one's."""
        path = self.registry.folder / "other.conf"
        path.write_text(self.registry.config.read_text() +
                        "[srs]\noutput = other\n[registry]\nstore-timeout = 1\n")
        return path


class Work(JobCase):
    def test_files_are_what_the_commands_write(self):
        self.start(zones={"example": {}, "root": {}, ".": {}})
        self.create("a.example")
        self.create("b.example", status="inactive")
        self.create("c.example", registrar="beta")
        self.create("a.root")
        self.registry.srrp("SET DNSSEC", domain_name="a.example", ds=DS, expect=200)
        self.registry.admin("domain", "lock", "c.example", "--reason", "=a, \"b\"")
        self.do(*(schedule(process, parameters="../x; $(touch y)") for process in
                  ("GenerateStatsReport", "GenerateDomainReport", "BuildDnsZoneFiles")))
        self.assertEqual(self.registry.admin("maintain").stdout, IDLE + (
            "schedule 3: BuildDnsZoneFiles succeeded\nschedule 2: GenerateDomainReport succeeded\n"
            "schedule 1: GenerateStatsReport succeeded\n"))

        zones = {"example": "example.zone", "root": "root.zone", ".": "_root.zone"}
        self.assertCountEqual([path.name for path in self.output.glob("[!.]*")],
                              [*zones.values(), "domains.csv", "statistics.csv"])
        for zone, name in zones.items():
            run_tool("named-checkzone", "-i", "local", zone, self.output / name)
            self.assertEqual((self.output / name).read_text(),
                             self.registry.admin("zone", zone).stdout)
        command = self.registry.command("srrpadm", "domain", "list", "--csv")
        listed = subprocess.check_output(command, env=self.registry.environment())
        self.assertEqual((self.output / "domains.csv").read_bytes(), listed)
        self.assertEqual((self.output / "statistics.csv").read_text().splitlines(), [
            "registrar-id,zone,domains,active,lapsed,in-redemption,locked,signed",
            "alpha,example,2,1,0,0,0,1", "alpha,root,1,1,0,0,0,0", "beta,example,1,1,0,0,1,0"])
        self.assertEqual(self.column("details"), [
            "\n".join(f"wrote {self.output / name}, delegations: {count}, serial: 1894708800"
                      for name, count in zip(zones.values(), (2, 1, 0))),
            f"wrote {self.output}/domains.csv, rows: 4",
            f"wrote {self.output}/statistics.csv, rows: 3"])

    def test_a_failure_stops_no_other_zone_or_job(self):
        self.start(zones={"example": {}, "test": {}})
        self.create("a.example")
        self.do(BUILD_NOW, schedule("BuildDnsZoneFiles"), schedule("GenerateDomainReport"))
        before = (self.output / "example.zone").read_text()
        self.registry.srrp("DELETE DOMAIN", domain_name="a.example", expect=200)
        self.create("a.test")
        done = self.registry.admin("maintain", status=1)
        self.assertIn("schedule 2: BuildDnsZoneFiles failed", done.stderr)
        self.assertEqual((self.output / "example.zone").read_text(), before)
        self.assertIn("a.test.", (self.output / "test.zone").read_text())
        self.assertEqual(self.column("status"), ["Successful", "Failure", "Successful"])
        self.assertRegex(self.column("details")[1], "^the zone has shrunk from 1 to 0 .*\n"
                         "the zone example was not written to .*\nwrote .*/test.zone, ")
        self.assertEqual(self.registry.admin("maintain").stdout, IDLE)

    def test_renewal_and_release_each_do_their_own_part(self):
        self.start(on_expiry="renew", redemption_period=5)
        self.create("stays.example", expire_date="2030-01-20")
        for name in "first.example", "second.example":
            self.create(name)
        self.registry.srrp("DELETE DOMAIN", domain_name="first.example", expect=200)
        self.do(schedule("RenewDomains"), schedule("ReleaseDomains"))
        self.registry.set_clock("2030-01-21")
        self.registry.admin("schedule", "run", 2)
        self.assertEqual(self.expiries(),
                         {"second.example": "2031-01-15", "stays.example": "2030-01-20"})
        self.registry.srrp("DELETE DOMAIN", domain_name="second.example", expect=200)
        self.registry.set_clock("2030-01-27")
        self.registry.admin("schedule", "run", 1)
        self.assertEqual(self.expiries(),
                         {"second.example": "2031-01-15", "stays.example": "2031-01-20"})
        self.assertEqual(self.report("domain", "history", "stays.example")[-1]["by"], "registry")
        self.assertEqual(self.registry.admin("maintain").stdout,
                         "schedule 2: ReleaseDomains succeeded\n" + IDLE)
        released = "lapsed: 0, in redemption: 0, released: 1, expired and kept: 0"
        self.assertEqual(self.column("details"), [released, "renewed: 1", released])

    def expiries(self):
        return {row["domain-name"]: row["expire-date"] for row in self.report("domain", "list")}

    @unittest.skipUnless(sandbox.ROOT, "only root can give files away")
    def test_root_gives_what_it_makes_to_the_owner_of_the_folder_above(self):
        self.start(output="home/deep/output")
        nobody, home = pwd.getpwnam("nobody"), self.registry.folder / "home"
        home.mkdir()
        os.chown(home, nobody.pw_uid, nobody.pw_gid)
        self.do(BUILD_NOW, f"<GenerateDomainReport><RunDate {START}/></GenerateDomainReport>")
        self.assertEqual([path.owner() for path in home.rglob("*")], ["nobody"] * 6)


class Times(JobCase):
    def runs_at(self, time):
        self.registry.set_clock(time)
        return self.registry.admin("schedule", "run").stdout.count("succeeded")

    def test_a_late_run_stands_for_all_that_were_missed(self):
        self.start()
        self.do(schedule("RenewDomains", "01:00:00", "2030-01-16", final="2030-01-17 06:00:00"))
        for time, runs in (("2030-01-15 23:59:59", 0), ("2030-01-16 00:00:00", 1),
                           ("2030-01-16 00:59:59", 0), ("2030-01-16 20:30:00", 1),
                           ("2030-01-16 20:59:59", 0), ("2030-01-16 21:00:00", 1),
                           ("2030-01-17 06:07:00", 1), ("2030-02-01 00:00:00", 0)):
            self.assertEqual(self.runs_at(time), runs, time)
        self.assertEqual(self.column("state", "schedule list"), ["ended"])

    def test_months_do_not_drift(self):
        self.start()
        self.do(schedule("RenewDomains", "1 month", "2030-01-31 06:00:00"),
                schedule("RenewDomains", "1 month", "2030-03-01 00:00:00+13:00"))
        self.assertEqual(self.runs_at("2030-03-02"), 2)
        self.assertEqual(self.column("next-run", "schedule list"),
                         ["2030-03-31T06:00:00Z", "2030-03-31T11:00:00Z"])

    def test_what_is_old_is_removed_but_no_number_comes_again(self):
        self.start(message_retention=10)
        self.do(schedule("RenewDomains", "1 year"), BUILD_NOW, BUILD_NOW)
        self.registry.advance_clock(days=10, seconds=-1)
        self.do(entry("2001-01-01"))
        self.registry.admin("maintain")
        self.assertEqual(self.column("schedule"), [None, "2", "3", "1"])
        self.registry.advance_clock(seconds=1)
        self.registry.admin("maintain")
        self.assertEqual(self.column("schedule"), [None, "1"])
        self.do(BUILD_NOW)
        self.assertEqual(self.column("number", "schedule list"), ["1", "3", "4"])


class Records(JobCase):
    def test_details_come_back_as_they_went_in_also_from_a_dump(self):
        self.start()
        sent = "\n  Māori \\u0041 &lt;b&gt;\t&#13;\n\n\u202e=1 \n "
        text = sent.replace("&lt;b&gt;", "<b>").replace("&#13;", "\r")
        self.do(entry(START, sent), entry(START), schedule("RenewDomains"), BUILD_NOW)
        found = self.do("<RunLogQry/>").all("RunLog/RunLogDetails")
        self.assertEqual([details.text for details in found[:2]], [text, None])
        self.assertNotIn("\u202e", self.registry.admin("run-log").stdout)

        dump = self.registry.admin("dump").stdout
        self.registry = self.make_registry(clock=START, registrars=())
        self.registry.admin("load", feed=dump)
        self.assertEqual(self.registry.admin("dump").stdout, dump)
        self.assertEqual(self.column("details")[:2], [text, ""])
        self.assertEqual(self.registry.admin("schedule", "run").stdout,
                         "schedule 1: RenewDomains succeeded\n")

    def ask_page(self, query):
        response = self.do(query).responses[0]
        return response[1:], response.get("MoreRowsAvailable") == "1"

    @harness.long_run
    def test_a_long_run_log_comes_in_parts(self):
        self.start()
        times = [f"2030-01-15 {minute // 60:02}:{minute % 60:02}:00" for minute in range(501)]
        entries = [entry(times[number // 2], number) for number in range(1001)]
        entries += [entry(START, "x" * 65536, "Long")] * 17
        for start in range(0, 1000, 100):
            self.do(*entries[start:start + 100])
        for start in range(1000, len(entries), 6):
            self.do(*entries[start:start + 6])
        rows, more = self.ask_page("<RunLogQry/>")
        self.assertEqual(([row[1].text for row in rows], more), ([*map(str, range(1000))], True))
        rows, more = self.ask_page('<RunLogQry ProcessName="Backup"><LogDateRange>'
                                   f"<From {times[1]}/></LogDateRange></RunLogQry>")
        self.assertEqual((len(rows), rows[-1][1].text, more), (999, "1000", False))
        rows, more = self.ask_page('<RunLogQry ProcessName="Long"/>')
        self.assertEqual((len(rows), more), (16, True))
        self.assertEqual(len(self.report("run-log")), len(entries))
        self.registry.advance_clock(days=90)
        self.registry.admin("maintain")
        self.assertEqual(self.report("run-log"), [])

    @harness.long_run
    def test_many_schedules_come_in_parts_and_few_are_open(self):
        self.start()
        cancel = ('<ScheduleCancel ProcessName="RenewDomains" Parameters="{}">'
                  f"<FirstRunDate {START}/></ScheduleCancel>")
        for start in range(1, 1051, 50):
            self.do(*(schedule("RenewDomains", parameters=number) +
                      (cancel.format(number) if number % 21 else "")
                      for number in range(start, start + 50)))
        rows, more = self.ask_page("<ScheduleQry/>")
        self.assertEqual(([int(row.get("Parameters")) for row in rows], more),
                         ([*range(1, 1001)], True))
        rows, more = self.ask_page('<ScheduleQry Parameters="105?"/>')
        self.assertEqual((len(rows), more), (1, False))
        self.assertEqual(self.column("number", "schedule list"), [*map(str, range(1, 1051))])
        self.do(*(schedule("ReleaseDomains", parameters=number) for number in range(50)))
        more = xml_pattern.spell_out_times(schedule("RenewDomains") + BUILD_NOW)
        self.assertEqual(self.service.ask(more).errors, ["RESULT_TOO_LARGE"] * 2)
        self.assertEqual(self.registry.admin("schedule", "run").stdout.count("succeeded"), 100)


class Overlap(JobCase):
    def setUp(self):
        self.start()

    def test_a_job_runs_once_at_a_time(self):
        self.do(schedule("BuildDnsZoneFiles"), schedule("GenerateStatsReport"))
        with ThreadPoolExecutor() as pool, self.zone_held_up():
            first = self.launch("schedule", "run", "1")
            self.await_states("running", "due")
            asked = pool.submit(self.do, BUILD_NOW)
            self.await_states("running", "due", "due")
            busy = f"BuildDnsZoneFiles is running already, on {os.uname().nodename}\n"
            self.assertEqual(self.registry.admin("maintain").stdout,
                             f"{IDLE}{busy}schedule 2: GenerateStatsReport succeeded\n")
            self.assertEqual(self.finish(self.launch("maintain", config=self.other_machine())),
                             IDLE + busy)
            self.assertEqual(self.column("state", "schedule list"), ["running", "waiting", "due"])
        self.finish(first)
        self.assertEqual(asked.result().find("RunLog").get("ActionStatus"), "Successful")
        self.assertEqual(self.column("schedule"), ["2", "1", "3"])

    def test_a_killed_run_is_logged_and_run_again(self):
        self.do(schedule("BuildDnsZoneFiles"))
        self.kill_a_run()
        self.registry.admin("maintain")
        self.assertEqual(self.column("status"), ["Failure", "Successful"])
        self.assertIn("did not finish", self.column("details")[0])
        run_tool("named-checkzone", "-i", "local", "example", self.output / "example.zone")


@harness.long_run
class Interruptions(JobCase):
    def setUp(self):
        self.start()

    def test_another_machine_takes_a_killed_run_over_after_its_time(self):
        self.do(schedule("BuildDnsZoneFiles"))
        self.kill_a_run()
        other = self.other_machine()
        self.registry.advance_clock(minutes=65, seconds=-1)
        self.assertIn("schedule 1 stays due",
                      self.finish(self.launch("schedule", "run", "1", config=other), status=1))
        self.registry.advance_clock(seconds=1)
        self.finish(self.launch("maintain", config=other))
        self.assertEqual(self.column("status"), ["Failure", "Successful"])
        self.assertTrue((self.registry.folder / "other/example.zone").exists())

    @unittest.skipUnless(Path("/proc/self/timers").exists(), "this kernel does not list timers")
    def test_a_run_has_a_timer_that_would_kill_it(self):
        """libfaketime cannot hurry the kernel's timer, so the hour is not waited for."""
        self.do(schedule("BuildDnsZoneFiles"))
        with self.zone_held_up():
            process = self.launch("schedule", "run")
            self.await_states("running")
            self.assertIn(f"signal: {signal.SIGKILL:d}/",
                          Path(f"/proc/{process.pid}/timers").read_text())
        self.finish(process)

    def test_a_cancelled_run_finishes_and_is_the_last(self):
        self.do(schedule("BuildDnsZoneFiles"))
        with self.zone_held_up():
            process = self.launch("maintain")
            self.await_states("running")
            self.do('<ScheduleCancel ProcessName="BuildDnsZoneFiles">'
                    f"<FirstRunDate {START}/></ScheduleCancel>")
        self.finish(process)
        self.registry.advance_clock(days=2)
        self.assertEqual(self.registry.admin("maintain").stdout, IDLE)
        self.assertEqual(self.column("status"), ["Successful"])
        self.assertEqual(self.column("state", "schedule list"), ["cancelled"])

    def test_of_many_machines_one_gets_each_run(self):
        self.do(*(schedule("GenerateStatsReport", parameters=number) for number in range(5)))
        configs = [self.other_machine(), self.registry.config]
        for process in [self.launch("maintain", config=config) for config in configs * 3]:
            self.finish(process)
        self.assertEqual(self.column("schedule"), ["1", "2", "3", "4", "5"])

    def test_a_server_with_no_srrpadm_says_that_the_job_has_not_run(self):
        alone = self.registry.folder / "programs"
        alone.mkdir()
        for path in [harness.BUILD / "srrpd", *harness.BUILD.glob("*.so")]:
            shutil.copy(path, alone)
        self.registry.stop()
        self.registry.build = alone
        try:
            self.registry.start()
            self.assertEqual(self.do(BUILD_NOW).find("RunLog").get("ActionStatus"), "Scheduled")
        finally:
            self.registry.build = harness.BUILD
        self.assertIn("cannot start", "".join(self.registry.log()))
        self.assertEqual(self.report("run-log"), [])
        self.registry.admin("maintain")
        self.assertEqual(self.column("status"), ["Successful"])

    def test_a_server_whose_srrpadm_is_killed_says_that_the_run_is_unfinished(self):
        with ThreadPoolExecutor() as pool, self.zone_held_up():
            asked = pool.submit(self.do, BUILD_NOW)
            self.await_states("running")
            os.kill(self.holder_of(self.output / ".BuildDnsZoneFiles.lock"), signal.SIGKILL)
            self.assertEqual(asked.result().find("RunLog").get("ActionStatus"), "Unfinished")
        self.assertIn('reason="srrpadm was killed"', self.registry.log()[-1])
        self.registry.admin("maintain")
        self.assertEqual(self.column("status"), ["Failure", "Successful"])

    def holder_of(self, lock):
        """The process that holds this registry's lock, as the kernel lists it."""
        file = lock.stat()
        place = f"{os.major(file.st_dev):02x}:{os.minor(file.st_dev):02x}:{file.st_ino}"
        [holder] = re.findall(rf"FLOCK .* (\d+) {place} ", Path("/proc/locks").read_text())
        return int(holder)


for prefix, registry_class in (("Resident", resident.Registry), ("PostgreSQL", postgresql.Registry),
                               ("PostgreSQLResident", postgresql.ResidentRegistry)):
    for name in ("Work", "Overlap", "Interruptions"):
        globals()[prefix + name] = type(prefix + name, (globals()[name],), {
            "__module__": __name__, "registry_class": registry_class, "long_run": True,
            "variant": True})
