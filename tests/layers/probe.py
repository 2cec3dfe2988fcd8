"""Talks to the program of probe.c."""

import os
import subprocess
import tempfile
from base64 import b64decode, b64encode
from pathlib import Path

import harness


class Probe:
    """One process, whose clock stands at the time of set_time. It must write no errors."""

    def __init__(self, time=None, program=harness.BUILD / "layers-probe"):
        self.folder = tempfile.TemporaryDirectory()
        self.clock, self.errors = Path(self.folder.name, "clock"), Path(self.folder.name, "errors")
        faked = {}
        if time:
            self.set_time(time)
            faked = {"LD_PRELOAD": harness.find_libfaketime(), "FAKETIME_FMT": "%s",
                     "FAKETIME_TIMESTAMP_FILE": str(self.clock), "FAKETIME_NO_CACHE": "1"}
        with self.errors.open("wb") as errors:
            self.process = subprocess.Popen([program], stdin=subprocess.PIPE, stderr=errors,
                                            stdout=subprocess.PIPE, env={**os.environ, **faked})

    def set_time(self, time):
        self.clock.write_text(f"{time.timestamp():.0f}\n")

    def call(self, *fields):
        encoded = (field if isinstance(field, bytes) else str(field).encode() for field in fields)
        self.process.stdin.write(b"".join(b64encode(field) + b"\t" for field in encoded) + b"\n")
        self.process.stdin.flush()
        results = self.process.stdout.readline().split(b"\t")[:-1]
        assert results, f"no answer to {fields[0]}: {self.errors.read_text()}"
        return [b64decode(result).decode() or None for result in results]

    def close(self):
        self.process.communicate()
        errors = self.errors.read_text()
        self.folder.cleanup()
        assert (self.process.returncode, errors) == (0, ""), (self.process.returncode, errors)
