"""Files of records as streams of Arrow batches."""

from __future__ import annotations

import contextlib
import io
import os
import tempfile
from collections.abc import Iterable, Iterator
from typing import IO, TYPE_CHECKING, Any

from ._files import Location
from ._format import BATCH_ROWS, RecordFormat
from ._options import CodePage, RecordOptions, StrPath

if TYPE_CHECKING:
    import pyarrow as pa
    from typing_extensions import Unpack


def read_records(
    source: StrPath | IO[bytes] | bytes,
    layout: StrPath | IO[Any],
    ccsid: CodePage | None = None,
    *,
    filesystem: Any = None,
    rejects: StrPath | IO[bytes] | None = None,
    batch_rows: int = BATCH_ROWS,
    **options: Unpack[RecordOptions],
) -> pa.RecordBatchReader:
    """Reads records by a COBOL copybook or a DDS physical file, in constant memory.

    ``source`` is a file or a folder, by path, by URI or on ``filesystem``; or an open binary file,
    or bytes. The other keywords are the options of ``hosttext records decode``. A bad record
    raises ``RecordError`` when the stream gets to it, unless ``rejects`` is there to take it.
    """
    import pyarrow as pa

    if batch_rows < 1:
        raise ValueError("batch_rows is at least 1")
    format = RecordFormat(layout, ccsid, options)
    location, inputs = _inputs(format, source, filesystem)
    destination: contextlib.AbstractContextManager[IO[bytes] | None]
    if isinstance(rejects, str | os.PathLike):
        place = Location.of(rejects, filesystem)
        check_rejects(place, [location, format.location])
        destination = kept_in(place)
    else:
        destination = contextlib.nullcontext(rejects)

    def batches() -> Iterator[pa.RecordBatch]:
        with destination as rejected:
            for name, file in inputs:
                yield from format.batches(name, file, rejected, rows=batch_rows)

    return pa.RecordBatchReader.from_batches(format.schema(), batches())


def _inputs(
    format: RecordFormat, source: StrPath | IO[bytes] | bytes, filesystem: Any
) -> tuple[Location | None, Iterable[tuple[str, Any]]]:
    """Where the source is, if that is known, and each of its files by name."""
    if isinstance(source, str | os.PathLike):
        location = Location.of(source, filesystem)
        return location, _opened(format.files(location))
    if isinstance(source, bytes | bytearray | memoryview):
        format.native.check_size("the data", memoryview(source).nbytes)
        return None, [("the data", io.BytesIO(source))]
    if isinstance(source, io.TextIOBase) or not hasattr(source, "read"):
        raise TypeError("records come from a path, from bytes, or from a file opened with 'rb'")
    name = getattr(source, "name", None)
    if isinstance(name, str):
        return Location.of(name), [(name, source)]
    return None, [("the data", source)]


def _opened(files: list[tuple[Location, int]]) -> Iterator[tuple[str, Any]]:
    for location, _ in files:
        with location.open() as file:
            yield location.path, file


def check_rejects(rejects: Location, inputs: Iterable[Location | None]) -> None:
    if any(other and rejects.is_within(other) for other in inputs):
        raise ValueError("rejects needs a place of its own, apart from the records and the layout")


@contextlib.contextmanager
def kept_in(location: Location, *, even_if_empty: bool = True) -> Iterator[IO[bytes]]:
    """A file for bad records, which takes the place of ``location`` unless reading fails."""
    with tempfile.SpooledTemporaryFile(1 << 20) as spool:
        with contextlib.suppress(GeneratorExit):
            yield spool
        if even_if_empty or spool.tell():
            spool.seek(0)
            location.replace_with(spool)
