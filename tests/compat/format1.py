"""What the release of format 1 wrote and answered, for a checkout that has no history.

The files in format1/ are of the small registry of story.py. `make compat-fixture` writes them anew.
"""

import json
import sys
import tarfile
from pathlib import Path

import harness
from compat import story

FOLDER = Path(__file__).resolve().parent / "format1"


def load(name):
    return json.loads((FOLDER / name).read_text(encoding="utf-8"))


def dump():
    return (FOLDER / "dump.txt").read_text(encoding="utf-8")


def unpack_backup(folder):
    with tarfile.open(FOLDER / "backup.tar.xz") as archive:
        folder.mkdir(mode=0o700)
        for member in archive.getmembers():
            (folder / member.name).write_bytes(archive.extractfile(member).read())


def unpack_as_store(folder):
    """Without its list of sums, a backup is a database folder."""
    unpack_backup(folder)
    (folder / "B2SUMS").unlink()


def write(release):
    def save(name, value):
        text = json.dumps(value, indent=1, ensure_ascii=False)
        (FOLDER / name).write_text(text + "\n", encoding="utf-8")

    def anonymous(member):
        member.uid, member.gid, member.uname, member.gname = 0, 0, "", ""
        return member

    FOLDER.mkdir(exist_ok=True)
    with story.tell(harness.Registry, release) as registry:
        save("secrets.json", registry.secrets)
        save("answers.json", story.read(registry))
        (FOLDER / "dump.txt").write_text(registry.admin("dump").stdout, encoding="utf-8")
        registry.admin("backup", "backup")
        with tarfile.open(FOLDER / "backup.tar.xz", "w:xz") as archive:
            for path in sorted((registry.folder / "backup").iterdir()):
                archive.add(path, path.name, filter=anonymous)


if __name__ == "__main__":
    write(Path(sys.argv[1]).resolve())
