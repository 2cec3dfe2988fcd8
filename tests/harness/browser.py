"""Headless Chromium, driven over the DevTools protocol on a socket pair.

    with contextlib.closing(Browser()) as browser:
        browser.open("http://127.0.0.1:8080/")
        browser.press("Tab")
        browser.type("kiwi.example")
        browser.follow("Enter")
        heading = browser.text("h1")

It resolves no host but 127.0.0.1. A trace still shows a UDP connect() to a public IPv6 address, by
which Chromium asks the kernel whether there is a route. It ends by itself if the test is killed.
"""

import base64
import contextlib
import json
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import harness
from harness.resident import wait_until

OPTIONS = (
    "--headless", "--remote-debugging-pipe", "--disable-gpu", "--disable-quic", "--no-first-run",
    "--disable-background-networking", "--disable-component-update", "--disable-sync",
    "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
# Chromium reads commands from descriptor 3, and answers on 4.
WITH_DESCRIPTORS = 'exec "$@" 3<&0 4<&0 </dev/null'
KEYS = {"Tab": {"windowsVirtualKeyCode": 9}, "Enter": {"windowsVirtualKeyCode": 13, "text": "\r"}}


def processes_that_name(folder):
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        with contextlib.suppress(OSError):
            if bytes(folder) in path.read_bytes():
                found.append(path.parent.name)
    return found


class Browser:
    """One tab, until close(). `events` has what the tab has reported since the last open()."""

    def __init__(self):
        program = shutil.which("chromium")
        assert program, "chromium is not installed; make test installs it"
        self.folder = Path(tempfile.mkdtemp(prefix="srrpd-"))
        self.log_file = self.folder / "log"
        self.events, self.last_id, self.session = [], 0, {}
        # Its sandbox does not work for root.
        options = [*OPTIONS, "--no-sandbox"] if os.geteuid() == 0 else OPTIONS
        ours, theirs = socket.socketpair()
        self.connection = harness.Connection(ours)
        with theirs, self.log_file.open("wb") as log:
            self.process = subprocess.Popen(
                ["sh", "-c", WITH_DESCRIPTORS, "sh", program, *options,
                 f"--user-data-dir={self.folder}/profile", "about:blank"],
                stdin=theirs, stdout=log, stderr=log, cwd=self.folder,
                env={"PATH": os.environ["PATH"], "HOME": self.folder, "TMPDIR": self.folder})
        try:
            self.open_tab()
        except BaseException:
            self.close()
            raise

    def close(self):
        """Chromium ends when its connection closes. Its other processes follow a moment later."""
        self.connection.close()
        try:
            self.process.wait(harness.PATIENCE)
        finally:
            self.process.kill()
            self.process.wait()
            wait_until(lambda: not processes_that_name(self.folder), "Chromium's processes to end")
            shutil.rmtree(self.folder)

    def open_tab(self):
        tab = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **tab)
        for domain in ("Page", "Network", "Log", "Runtime"):
            self.call(f"{domain}.enable")

    def receive(self):
        data = self.connection.read(b"\0")
        assert data.endswith(b"\0"), f"Chromium has ended:\n{self.log_file.read_text()}"
        message = json.loads(data[:-1])
        if "method" in message:
            self.events.append(message)
        assert message.get("method") != "Page.javascriptDialogOpening", f"a script ran: {message}"
        return message

    def call(self, method, **parameters):
        """Sends a command of the DevTools protocol, and returns its result."""
        self.last_id += 1
        command = {"id": self.last_id, "method": method, "params": parameters, **self.session}
        self.connection.send(json.dumps(command).encode() + b"\0")
        while (message := self.receive()).get("id") != self.last_id:
            pass
        assert "result" in message, f"{method} failed: {message}"
        return message["result"]

    def reported(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    @contextlib.contextmanager
    def loading(self):
        """Waits for the page that the block's action leads to."""
        self.events.clear()
        yield
        while not (self.requests() and self.reported("Page.loadEventFired")):
            self.receive()

    def open(self, url):
        with self.loading():
            result = self.call("Page.navigate", url=url)
            assert "errorText" not in result, f"{url}: {result}"

    def press(self, key):
        for phase in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=phase, key=key, **KEYS.get(key, {"text": key}))

    def type(self, text):
        for character in text:
            self.press(character)

    def follow(self, key):
        """Presses a key that leads to another page."""
        with self.loading():
            self.press(key)

    def evaluate(self, expression):
        """The value of JavaScript in the page. The page's own policy does not apply to it."""
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        assert "exceptionDetails" not in answer, answer["exceptionDetails"]
        return answer["result"].get("value")

    def text(self, selector):
        """What is rendered of the first element that matches."""
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).innerText")

    def requests(self):
        return [event["request"]["url"] for event in self.reported("Network.requestWillBeSent")]

    def console(self):
        """The console's messages, but for the one that repeats an error's status code."""
        entries = [event["entry"] for event in self.reported("Log.entryAdded")]
        return [entry["text"] for entry in entries
                if "the server responded with a status of" not in entry["text"]]

    def accessibility_tree(self):
        """Each node that a screen reader is given, as (role, name, properties)."""
        return [(node["role"]["value"], node.get("name", {}).get("value", ""),
                 {each["name"]: each["value"].get("value") for each in node["properties"]})
                for node in self.call("Accessibility.getFullAXTree")["nodes"]
                if not node["ignored"]]

    def set_screen(self, width, height, scheme="light"):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height,
                  deviceScaleFactor=1, mobile=width < 600)
        self.call("Emulation.setEmulatedMedia",
                  features=[{"name": "prefers-color-scheme", "value": scheme}])

    def screenshot(self):
        """The screen, as the bytes of a PNG file."""
        return base64.b64decode(self.call("Page.captureScreenshot")["data"])
