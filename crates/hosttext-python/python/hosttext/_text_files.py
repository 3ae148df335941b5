"""Getting the end of a text into a file from ``open``.

``io.TextIOWrapper`` never tells its encoder that the text has ended, so a last SI or an unfinished
visual line would stay in the encoder. But it does call its own ``flush`` by name before it closes,
seeks, tells, truncates or detaches. The encoder therefore finds the file that owns it, and gives
that one object a ``flush`` that first writes what is held.
"""

from __future__ import annotations

import atexit
import gc
import io
import weakref
from typing import Any, Protocol, cast

from ._errors import warn


class Encoder(Protocol):
    wrote_since_flush: bool

    def flush_into(self, file: Any) -> None: ...


_files: weakref.WeakSet[io.TextIOWrapper] = weakref.WeakSet()


def finish_on_flush(encoder: Encoder) -> bool:
    """Says whether a file owns the encoder."""
    file = _owner(encoder)
    if file is None:
        return False
    # A strong reference would be a cycle, and a file that is dropped would not close at once.
    reference = weakref.ref(file)

    def flush() -> None:
        if (file := reference()) is None:
            if encoder.wrote_since_flush:
                warn("an open text file was collected as garbage, and its end was never written")
            return
        try:
            encoder.flush_into(file)
        finally:
            type(file).flush(file)

    vars(file)["flush"] = flush
    _files.add(file)
    return True


def _owner(encoder: Encoder) -> io.TextIOWrapper | None:
    # A file is nearly always young at its first write, which saves a walk over the whole heap.
    for generation in (0, 1, None):
        found = gc.get_referrers(encoder) if generation is None else gc.get_objects(generation)
        for candidate in reversed(found):
            is_file = issubclass(type(candidate), io.TextIOWrapper)
            if is_file and any(part is encoder for part in gc.get_referents(candidate)):
                return cast(io.TextIOWrapper, candidate)
    return None


@atexit.register
def _flush_open_files() -> None:
    """Later in the interpreter's exit, weak references to them are gone."""
    for file in list(_files):
        try:
            is_open = not file.closed
        except ValueError:  # It was detached.
            continue
        if is_open:
            file.flush()
