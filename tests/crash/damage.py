"""Ways to damage a store that nothing is using."""

import shutil
import subprocess


def flip(path, offset):
    content = bytearray(path.read_bytes())
    content[offset] ^= 1
    path.write_bytes(content)


def blank(path, offset, length):
    with open(path, "r+b") as file:
        file.seek(offset)
        file.write(bytes(length))


def cut(path, length):
    path.write_bytes(path.read_bytes()[:length])


def put_on_disk(rig):
    """A recovery writes every page, and the second leaves no log to be replayed over them."""
    for _ in range(2):
        rig.reboot()
        rig.do(rig.text("STATUS ACCOUNT"))
    rig.reboot()


def tool(name, *arguments, feed=None):
    program = shutil.which(f"db5.3_{name}") or f"db_{name}"
    return subprocess.run([program, *arguments], input=feed, stdout=subprocess.PIPE, text=True,
                          check=True).stdout


def edit_rows(rig, file, edit):
    """Calls `edit` on a dictionary of the file's rows, which are as db_dump -p prints them."""
    put_on_disk(rig)
    path = rig.database / file
    header, _, body = tool("dump", "-p", path).partition("HEADER=END\n")
    lines = [line[1:] for line in body.splitlines()[:-1]]
    rows = dict(zip(lines[::2], lines[1::2]))
    edit(rows)
    body = "".join(f" {key}\n {value}\n" for key, value in rows.items())
    path.unlink()
    (rig.database / "gate").unlink()  # which would know the new file for a stranger
    tool("load", path, feed=f"{header}HEADER=END\n{body}DATA=END\n")
