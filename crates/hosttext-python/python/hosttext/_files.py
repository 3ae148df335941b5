"""Finding and opening files through pyarrow's file systems."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import shutil
import uuid
from dataclasses import dataclass
from typing import IO, Any

from ._options import StrPath


@dataclass(frozen=True)
class Location:
    filesystem: Any
    path: str

    @classmethod
    def of(cls, path: StrPath, filesystem: Any = None) -> Location:
        from pyarrow import fs

        path = os.fspath(path)
        if filesystem is None and is_uri(path):
            return cls(*fs.FileSystem.from_uri(path))
        if filesystem is None:
            return cls(fs.LocalFileSystem(), os.path.abspath(path).replace(os.sep, "/"))
        if not isinstance(filesystem, fs.FileSystem):
            filesystem = fs.PyFileSystem(fs.FSSpecHandler(filesystem))
        return cls(filesystem, path)

    def files(self) -> list[tuple[Location, int]]:
        """This file, or those in this folder and below in order of name, with their sizes.

        As in Spark, names in a folder that start with ``.`` or ``_`` are not data.
        """
        from pyarrow import fs

        info = self.filesystem.get_file_info(self.path)
        if info.type == fs.FileType.NotFound:
            raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), self.path)
        if info.type == fs.FileType.File:
            return [(self, info.size)]
        if info.type != fs.FileType.Directory:
            raise OSError(f"{self.path} is neither a file nor a folder; pass it as an open file")
        entries = self.filesystem.get_file_info(fs.FileSelector(self.path))
        found: list[tuple[Location, int]] = []
        for entry in sorted(entries, key=lambda entry: entry.path):
            if not entry.base_name.startswith((".", "_")):
                inner = Location(self.filesystem, entry.path)
                found += [(inner, entry.size)] if entry.is_file else inner.files()
        return found

    def open(self) -> Any:
        return self.filesystem.open_input_file(self.path)

    def is_within(self, other: Location) -> bool:
        """Whether this is ``other``, or lies in that folder."""
        mine, theirs = (
            os.path.realpath(place.path) if place.filesystem.type_name == "local" else place.path
            for place in (self, other)
        )
        is_below = (
            (mine + "/")
            .replace(os.sep, "/")
            .startswith(theirs.replace(os.sep, "/").rstrip("/") + "/")
        )
        return is_below and self.filesystem.equals(other.filesystem)

    def replace_with(self, contents: IO[bytes]) -> None:
        """Writes the file whole or not at all."""
        folder, slash, name = self.path.rpartition("/")
        draft = f"{folder}{slash}.{name}.{uuid.uuid4().hex}"
        try:
            with self.filesystem.open_output_stream(draft, compression=None) as output:
                shutil.copyfileobj(contents, output)
            self.filesystem.move(draft, self.path)
        except BaseException:
            with contextlib.suppress(OSError):
                self.filesystem.delete_file(draft)
            raise


def is_uri(path: str) -> bool:
    return re.match(r"file:/|[A-Za-z][A-Za-z0-9+.-]+://", path) is not None
