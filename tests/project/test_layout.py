"""The source keeps to the floors of docs/architecture.md, and has no circle among its files."""

import functools
import graphlib
import re
import unittest

from harness import BUILD, SOURCE
from harness.deployment import run

PROGRAMS = ("srrpd", "tools/srrpadm", "tools/srrp")


def files_of(folder, *suffixes):
    return [path.relative_to(SOURCE) for suffix in suffixes
            for path in sorted((SOURCE / folder).rglob(f"*{suffix}"))]


def includes(path):
    return re.findall(r'(?m)^#include "(.+)"', (SOURCE / path).read_text())


@functools.cache
def all_symbols(option):
    """By the object file's path, from one run of nm."""
    paths = [BUILD / "obj" / path.with_suffix(".o")
             for folder in ("common", *PROGRAMS) for path in files_of(folder, ".c")]
    done = run("nm", "--extern-only", "--format=posix", "--print-file-name", option, *paths)
    assert done.returncode == 0, done
    found = {str(path): [] for path in paths}
    for path, name in re.findall(r"(?m)^(.*): (\S+) ", done.stdout):
        found[path].append(name)
    return found


def symbols(path, option):
    return all_symbols(option)[str(BUILD / "obj" / path.with_suffix(".o"))]


def find_circle(graph):
    try:
        graphlib.TopologicalSorter({name: uses - {name} for name, uses in graph.items()}).prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return None


def floors():
    """Each folder in the table of docs/architecture.md, and its floor."""
    text = (SOURCE / "docs/architecture.md").read_text()
    return {folder: int(floor) for floor, cell in re.findall(r"(?m)^\| (\d+) \| (.*?) \|", text)
            for folder in re.findall(r"`([\w/]+/)`", cell)}


def folder_of(path, folders):
    return max((folder for folder in folders if str(path).startswith(folder)), key=len)


def program_of(path):
    return next((program for program in PROGRAMS if str(path).startswith(f"{program}/")), None)


class Layout(unittest.TestCase):
    def test_every_include_points_down(self):
        floor, wrong = floors(), []
        for top in ("common", *PROGRAMS):
            for path in files_of(top, ".c", ".h"):
                own = folder_of(path, floor)
                wrong += [(str(path), name) for name in includes(path)
                          if folder_of(name, floor) != own and
                          (floor[folder_of(name, floor)] >= floor[own] or
                           program_of(name) not in (None, program_of(path)))]
        self.assertEqual(wrong, [])

    def test_no_protocol_reads_or_writes_a_record_itself(self):
        paths = [path for name in ("srrp", "rrp", "whois", "srs", "epp", "rdap")
                 for path in files_of(f"srrpd/{name}", ".c")]
        owners = {name: path for path in files_of("common/registry", ".c")
                  for name in symbols(path, "--defined-only")}
        used = {"/".join(owners[name].with_suffix("").parts[2:]) for path in paths
                for name in symbols(path, "--undefined-only") if name in owners}
        below_operations = {name for name in used if name.startswith(("objects/", "schema/"))}
        self.assertEqual(below_operations, {"objects/status", "objects/view",
                                            "schema/cluster_table", "schema/domain_table"})

    def test_no_files_include_each_other_in_a_circle(self):
        """A .c file and its header count as one."""
        graph = {}
        for folder in ("common", *PROGRAMS):
            for path in files_of(folder, ".c", ".h"):
                graph.setdefault(str(path)[:-2], set()).update(name[:-2] for name in includes(path))
        self.assertGreater(len(graph), 100)
        self.assertIsNone(find_circle(graph))

    def test_no_files_call_each_other_in_a_circle(self):
        """A header that several files share could hide that from the test of the includes."""
        for program in PROGRAMS:
            paths = files_of("common", ".c") + files_of(program, ".c")
            owners = {name: str(path) for path in paths for name in symbols(path, "--defined-only")}
            graph = {str(path): {owners[name] for name in symbols(path, "--undefined-only")
                                 if name in owners} for path in paths}
            with self.subTest(program):
                self.assertIn("common/base/arena.c", graph[f"{program}/main.c"])
                self.assertIsNone(find_circle(graph))
