"""Plays the transcripts of tests/transcripts, whose README.md gives the format.

    globals().update(transcript.test_classes(__name__, "srrp", harness.Registry))
"""

import contextlib
import re
import shlex
import time
from dataclasses import dataclass, field
from pathlib import Path

import harness
from harness import epp_steps, srs, srs_steps

FOLDER = Path(__file__).resolve().parent.parent / "transcripts"
START = "2030-01-15 12:00:00"
MARKED = re.compile(r"(\w*[<>]|[|!])(?: |$)(.*)")
TOKEN = re.compile(r"(\\x[0-9a-fA-F]{2}|\\[rnt0\\]|\{[\w.-]+\}|\{\d+\*[^}]+\}|\*)")
ESCAPES = {r"\r": b"\r", r"\n": b"\n", r"\t": b"\t", r"\0": b"\0", "\\\\": b"\\"}
END_CHARACTER = re.compile(rb"[\0\x04\x1a]")


@dataclass
class Step:
    """A directive with its | and ! lines, or a run of > or < lines."""
    place: str
    word: str
    rest: str = ""
    lines: dict = field(default_factory=dict)


def parse(path, text=None):
    """Maps each case's title to its steps, which start with those before the first title.

    `text` stands in for the file's own.
    """
    text = text or path.read_text(encoding="utf-8")
    shared, cases = [], {}
    steps, open_run = shared, None
    for number, line in enumerate(text.split("\n"), 1):
        place, marked = f"{path}:{number}", MARKED.fullmatch(line)
        if line.startswith("== "):
            assert line[3:] not in cases, f"{place}: a second case with this title"
            steps = cases[line[3:]] = list(shared)
        elif marked:
            if marked[1] not in ("|", "!", open_run):
                steps.append(Step(place, marked[1]))
            steps[-1].lines.setdefault(marked[1], []).append(marked[2])
        elif line.strip() and not line.startswith("#"):
            steps.append(Step(place, *line.split(None, 1)))
        if not line.startswith("#"):
            open_run = marked and marked[1]
    assert cases, f"{path} has no case"
    return cases


class Player:
    """Runs steps on a registry. The directive WORD is the method do_WORD."""

    def __init__(self, registry):
        self.registry = registry
        self.variables, self.connections, self.states = {}, {}, {}
        self.reply = None  # of the last one-shot request, and its expected end, until it is matched
        self.srs = None  # until the first step that needs it
        self.epp = epp_steps.Steps(registry, self.expand, self.variables)
        for registrar in registry.secrets:
            self.learn_secret(registrar)

    def learn_secret(self, registrar):
        secret = self.variables[f"{registrar}.secret"] = self.registry.secrets[registrar].encode()
        self.variables[registrar] = (b"registrar-id=%s\r\nregistrar-auth=%s" %
                                     (registrar.encode(), secret))

    def expand(self, text, mark=lambda token: None):
        """`mark` may give other bytes for a token."""
        def value(token):
            if marked := mark(token):
                return marked
            if repeat := re.fullmatch(r"\{(\d+)\*(.+)\}", token):
                return self.expand(repeat[2]) * int(repeat[1])
            if token.startswith("{"):
                return self.variables[token[1:-1]]
            return b"*" if token == "*" else ESCAPES.get(token) or bytes.fromhex(token[2:])
        return b"".join(value(part) if index % 2 else part.encode()
                        for index, part in enumerate(TOKEN.split(text)))

    def join(self, lines, end):
        return b"".join(self.expand(line.removesuffix(r"\c")) +
                        (b"" if line.endswith(r"\c") else end) for line in lines)

    def words(self, step):
        """Quotes group words, as in the shell, but a backslash is left for expand."""
        words = shlex.shlex(step.rest, posix=True)
        words.whitespace_split, words.commenters, words.escape = True, "", ""
        return [self.expand(word).decode(errors="surrogateescape") for word in words]

    def match(self, lines, actual, line_end=b"\n", end=b""):
        """Fails unless the lines describe all of `actual`. New variables take their values."""
        fresh = []

        def pattern(index, part):
            if index % 2 and part == "*":
                return rb"[^\r\n]*"
            name = part[1:-1]
            if index % 2 and re.fullmatch(r"\{[\w.-]+\}", part) and name not in self.variables:
                if name in fresh:
                    return rb"(?P=v%d)" % fresh.index(name)
                fresh.append(name)
                return rb"(?P<v%d>[^\r\n]+)" % (len(fresh) - 1)
            return re.escape(self.expand(part))

        whole = b"" if lines == ["(nothing)"] else b"".join(
            rb"(?:[^\r\n]*%s)*" % line_end if line == "..." else
            b"".join(pattern(*part) for part in enumerate(TOKEN.split(line))) + line_end
            for line in lines) + end
        found = re.fullmatch(whole, actual)
        shown = repr(actual)[2:-1].replace(r"\n", "\\n\n    ")
        assert found, "expected\n    " + "\n    ".join(lines) + f"\nbut got\n    {shown}"
        self.variables.update(zip(fresh, found.groups()))

    def is_srs_caller(self, name):
        return self.srs and name in self.srs.service.numbers and name not in self.connections

    def send(self, name, lines):
        if name in self.epp:
            self.reply = [self.epp.send(name, lines)]
            return
        if self.is_srs_caller(name):
            self.reply = self.srs.send(name, lines)
            return
        data = self.join(lines, b"\r\n")
        if name in self.connections:
            return self.connections[name].send(data)
        if not name and not lines[-1].endswith(r"\c"):
            data += b"\0"
        ended = not name and END_CHARACTER.search(data)
        self.reply = (self.registry.request(data, name or "srrp", half_close=not ended),
                      b"\0" if ended else b"")

    def receive(self, name, lines):
        if name in self.epp:
            (response,), self.reply = self.reply, None
            return self.epp.receive(response, lines)
        if name in self.connections:
            return self.match(lines, self.connections[name].read(b"\r\n.\r\n"), b"\r\n")
        if self.is_srs_caller(name):
            reply, self.reply = self.reply, None
            return self.srs.receive(reply, lines)
        (reply, end), self.reply = self.reply, None
        self.match(lines, reply, b"\r\n", end)

    def do_set(self, step):
        self.epp.hang_up_all()
        name, _, value = step.rest.partition("=")
        self.registry.configure(**{name.strip(): value.strip()})

    def do_zone(self, step):
        self.epp.hang_up_all()
        zone, *settings = self.words(step)
        self.registry.configure(zones={zone: dict(each.split("=", 1) for each in settings)})

    def do_registrar(self, step):
        self.registry.add_registrar(*self.words(step))
        self.learn_secret(self.words(step)[0])

    def do_epp(self, step):
        self.epp.declare(*self.words(step))

    def do_srs(self, step):
        self.epp.hang_up_all()
        self.srs = self.srs or srs_steps.Steps(self.registry, self.expand, self.variables)
        self.srs.enrol(*self.words(step))
        self.learn_secret(self.words(step)[0])

    def do_caller(self, step):
        self.srs.introduce(*self.words(step))

    def do_define(self, step):
        self.variables[step.rest] = self.expand("\n".join(step.lines["|"]))

    def do_clock(self, step):
        if moved := re.fullmatch(r"\+(\d+) (second|minute|hour|day)s?", step.rest):
            self.registry.advance_clock(**{moved[2] + "s": int(moved[1])})
        else:
            self.registry.set_clock(step.rest)

    def do_srrpadm(self, step):
        done = self.registry.admin(*self.words(step), status=1 if "!" in step.lines else 0)
        for mark, text in (("|", done.stdout), ("!", done.stderr)):
            if mark in step.lines:
                self.match(step.lines[mark], text.encode(errors="surrogateescape"))

    def do_file(self, step):
        (self.registry.folder / step.rest).write_bytes(self.join(step.lines["|"], b"\n"))

    def do_log(self, step):
        """A resident server may write the line just after its reply."""
        for _ in range(100):
            with contextlib.suppress(AssertionError, IndexError):
                return self.match([step.rest], self.registry.log()[-1].encode() + b"\n")
            time.sleep(0.05)
        raise AssertionError(f"the log ends with {self.registry.log()[-1:]}")

    def do_state(self, step):
        dump = self.registry.admin("dump").stdout
        if self.srs:
            dump = "\n\n".join(srs.without_action_log(dump))
        before = self.states.setdefault(step.rest, dump)
        assert dump == before, f"the registry changed: {set(dump.split()) ^ set(before.split())}"

    def do_differ(self, step):
        assert len(set(self.words(step))) == len(self.words(step)), f"alike: {self.words(step)}"

    def do_store(self, step):
        self.epp.hang_up_all()
        action, *key = self.words(step)
        {"away": self.registry.take_store_away, "back": self.registry.bring_store_back,
         "overwrite": lambda: self.registry.overwrite_record(
             " ".join(key), self.join(step.lines["|"], b"\n").decode())}[action]()

    def do_open(self, step):
        name, protocol = self.words(step)
        assert name not in self.connections, f"{name} is open already"
        self.connections[name] = self.registry.connect(protocol)

    def do_close(self, step):
        if step.rest in self.epp:
            return self.epp.hang_up(step.rest)
        self.connections.pop(step.rest).close()

    def do_closed(self, step):
        if step.rest in self.epp:
            return self.epp.expect_close(step.rest)
        self.match(["(nothing)"], self.connections[step.rest].read())
        self.do_close(step)

    def take(self, step):
        if step.word.endswith("<"):
            return self.receive(step.word[:-1], step.lines[step.word])
        assert self.reply is None, "the request before this has no expected reply"
        if step.word.endswith(">"):
            return self.send(step.word[:-1], step.lines[step.word])
        getattr(self, f"do_{step.word}")(step)

    def play(self, steps):
        try:
            for step in steps:
                try:
                    self.take(step)
                except (AssertionError, AttributeError, KeyError, OSError) as error:
                    cause = error if isinstance(error, AssertionError) else repr(error)
                    raise AssertionError(f"{step.place}: {cause}") from None
            assert self.reply is None, f"{steps[-1].place}: the request has no expected reply"
        finally:
            for connection in self.connections.values():
                connection.close()
            self.epp.hang_up_all()


def case_test(steps):
    return lambda self: Player(self.make_registry(clock=START)).play(steps)


def test_classes(module, folder, registry_class=harness.Registry, prefix=""):
    """A TestCase for each FOLDER/NAME.txt, named PREFIXFOLDER_NAME, with a test for each case."""
    classes = {}
    for path in sorted((FOLDER / folder).glob("*.txt")):
        name = re.sub(r"\W", "_", f"{prefix}{folder}_{path.stem}")
        tests = {"test_" + re.sub(r"\W+", "_", title): case_test(steps)
                 for title, steps in parse(path).items()}
        classes[name] = type(name, (harness.TestCase,),
                             {"__module__": module, "registry_class": registry_class, **tests})
    assert classes, f"{FOLDER / folder} has no transcripts"
    return classes


def case_tests(paths, read=parse):
    """Maps test_FOLDER_NAME_TITLE to a test, for each case that read(path) finds in the files."""
    return {re.sub(r"\W+", "_", f"test {path.parent.name} {path.stem} {title}"): case_test(steps)
            for path in sorted(paths) for title, steps in read(path).items()}


def base_class(paths, registry_class, quick=None):
    """One class for all the files' cases, which thus share a process and its PostgreSQL cluster.

    If `quick` names one of the files, the cases of the others are long runs.
    """
    tests = case_tests(paths)
    assert tests, "there are no transcripts"
    if quick:
        for name in tests.keys() - case_tests([quick]).keys():
            harness.long_run(tests[name])
    return type("Transcripts", (harness.TestCase,), {"registry_class": registry_class, **tests})
