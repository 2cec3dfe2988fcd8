"""A model of what is on disk, as against what is only in the kernel's cache.

A file's content is on disk once the file is synced, and its name once its folder is. Anything
else may be there or not, in whole blocks. A rename is atomic. As on Linux, a failed sync leaves its
blocks readable, but no later sync writes them.
"""

import os
import shutil
from pathlib import Path

BLOCK = 4096


def photograph(folder):
    """An image: for each path below the folder its bytes, or None for a folder."""
    return {path.relative_to(folder): None if path.is_dir() else path.read_bytes()
            for path in Path(folder).rglob("*")}


def develop(image, folder):
    """Makes the folder hold the image. A file that stays keeps its inode, as it would on a disk."""
    for path in sorted(Path(folder).rglob("*"), reverse=True):
        if path.relative_to(folder) not in image:
            (shutil.rmtree if path.is_dir() else os.unlink)(path)
    for name, content in sorted(image.items()):
        if content is None:
            (folder / name).mkdir(0o700, exist_ok=True)
        else:
            (folder / name).write_bytes(content)


def block(content, start):
    return content[start:start + BLOCK].ljust(BLOCK, b"\0")


class Node:
    """A file or folder. It is held open, so that its inode's number is not used again."""

    def __init__(self, path):
        self.descriptor = os.open(path, os.O_RDONLY)
        self.is_folder = path.is_dir()
        self.place = None  # on disk: the parent's inode, and the name
        self.content = b""  # on disk
        self.unwritable = {}  # what failed syncs have left in the cache, by offset

    def cached(self):
        return os.pread(self.descriptor, os.fstat(self.descriptor).st_size, 0)

    def mix(self, is_written):
        cached = self.cached()
        if cached == self.content:
            return self.content
        size = len(cached) if is_written() else len(self.content)
        blocks = []
        for start in range(0, size, BLOCK):
            new = block(cached, start)
            written = start < len(cached) and self.unwritable.get(start) != new and is_written()
            blocks.append(new if written else block(self.content, start))
        return b"".join(blocks)[:size]


class Disk:
    """Follows a folder, all of which is taken to be on disk at the start."""

    def __init__(self, folder):
        self.folder = folder
        self.nodes = {}
        for inode, place in self.scan().items():
            node = self.nodes[inode]
            node.place, node.content = place, b"" if node.is_folder else node.cached()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for node in self.nodes.values():
            os.close(node.descriptor)

    def scan(self):
        """The place of each inode, as the running system sees it."""
        places = {}
        for path in sorted(self.folder.rglob("*")):
            inode = path.stat().st_ino
            places[inode] = (path.parent.stat().st_ino, path.name)
            if inode not in self.nodes:
                self.nodes[inode] = Node(path)
        return places

    def node(self, path):
        self.scan()
        return self.nodes[path.stat().st_ino]

    def sync(self, path):
        if not path.is_dir():
            node = self.node(path)
            node.content = node.mix(lambda: True) if node.unwritable else node.cached()
            return
        places, folder = self.scan(), path.stat().st_ino
        for inode, node in self.nodes.items():
            if any(place and place[0] == folder for place in (node.place, places.get(inode))):
                node.place = places.get(inode)

    def fail_sync(self, path):
        if path.is_dir():
            return
        node = self.node(path)
        cached = node.cached()
        node.unwritable = {start: block(cached, start) for start in range(0, len(cached), BLOCK)
                           if block(cached, start) != block(node.content, start)}

    def write(self, path):
        """A write makes its block dirty again, even with the same bytes. Only in a file of one
        block is it known which that is."""
        status = path.stat()
        if status.st_size <= BLOCK and status.st_ino in self.nodes:
            self.nodes[status.st_ino].unwritable = {}

    def forget(self, path):
        """The file's clean pages leave the cache, so reads show what the disk really has."""
        node = self.node(path)
        if node.unwritable:
            path.write_bytes(node.mix(lambda: True))
            node.unwritable = {}

    def lose_power(self, is_written):
        """An image of what is left. `is_written()` decides for each unsynced block and name."""
        places, children = self.scan(), {}
        for inode, node in self.nodes.items():
            moved = places.get(inode) != node.place and is_written()
            place = places.get(inode) if moved else node.place
            if place and (moved or place[1] not in children.get(place[0], {})):
                children.setdefault(place[0], {})[place[1]] = inode
        image, folders = {}, [(self.folder.stat().st_ino, Path())]
        for parent, path in folders:
            for name, inode in children.get(parent, {}).items():
                node = self.nodes[inode]
                image[path / name] = None if node.is_folder else node.mix(is_written)
                if node.is_folder:
                    folders.append((inode, path / name))
        return image
