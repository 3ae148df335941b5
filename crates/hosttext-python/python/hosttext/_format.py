"""The description of a file of records, and reading by it."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import IO, Any

from . import _native
from ._errors import RecordError, warn
from ._files import Location, is_uri
from ._options import CodePage, File, StrPath, page_source, read_local, read_whole, with_files_read

BATCH_ROWS = 8192
_MOST_VIEWS_NAMED = 10


class RecordFormat:
    """A layout with its options. It holds every file that it needs, and can be pickled."""

    def __init__(
        self, layout: StrPath | IO[Any], ccsid: CodePage | None, options: Mapping[str, Any]
    ) -> None:
        options = with_files_read({k: value for k, value in options.items() if value is not None})
        own = options.pop("layout_ccsid", None)
        include = [os.fspath(folder) for folder in _listed(options.pop("include", ()))]
        self.location = Location.of(layout) if isinstance(layout, str | os.PathLike) else None
        self._file = _read_layout(layout)
        self._pages = [None if page is None else page_source(page) for page in (own, ccsid)]
        self._options = _spelled_out(options)
        parsed = self._build(include)
        self._references = parsed.references
        if parsed.guessed_encoding:
            warn(
                f"the names in {self._file[0]} were read as {parsed.guessed_encoding};"
                " layout_ccsid states another encoding"
            )
        if views := self.native.unused_views:
            more = ", ..." if len(views) > _MOST_VIEWS_NAMED else ""
            named = ", ".join(views[:_MOST_VIEWS_NAMED])
            warn(f"not used: {named}{more}; when and otherwise choose among REDEFINES")

    def _build(self, referred: list[str] | _native._References) -> _native.Layout:
        own, records = (None if page is None else _native.Page(page) for page in self._pages)
        layout = _native.Layout(self._file, own, records, referred)
        self.native = _native.Format(layout, records, self._options)
        return layout

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "native"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._build(self._references)

    def schema(self) -> Any:
        import pyarrow as pa

        return pa.schema(self.native.schema())

    def files(self, source: Location) -> list[tuple[Location, int]]:
        """The files of records at ``source``, whose sizes are checked before any is read."""
        found = source.files()
        if self.location and self.location != source and self.location.is_within(source):
            found = [(file, size) for file, size in found if not file.is_within(self.location)]
        for file, size in found:
            self.native.check_size(file.path, size)
        return found

    def batches(
        self,
        name: str,
        file: Any,
        rejects: IO[bytes] | None,
        *,
        offset: int = 0,
        length: int | None = None,
        rows: int = BATCH_ROWS,
    ) -> Iterator[Any]:
        """Reads ``file``, which stands at ``offset``, and then warns of what was lost."""
        import pyarrow as pa

        batches = self.native.batches(name, file, offset, length, rows)
        rejected, first = 0, ""
        try:
            while True:
                try:
                    batch = next(batches, None)
                except RecordError as error:
                    if rejects is None or error.rejected is None:
                        raise
                    rejects.write(error.rejected)
                    rejected, first = rejected + 1, first or str(error).removeprefix(f"{name}: ")
                    continue
                if batch is None:
                    break
                yield pa.record_batch(batch)
        except GeneratorExit:  # The caller has had enough, but must still hear of the rows it took.
            pass
        losses, notes = batches.summary()
        message, counts = losses or ("", {})
        if rejected:
            notes.append(f"{rejected} rejected, starting with {first}")
            counts["rejected"] = rejected
        if message or notes:
            warn(f"{name}: " + "; ".join(filter(None, [message, *notes])), counts)


def _read_layout(layout: StrPath | IO[Any]) -> File:
    if not isinstance(layout, str | os.PathLike):
        return read_whole(str(getattr(layout, "name", "the layout")), layout)
    if not is_uri(os.fspath(layout)):
        return read_local(layout)
    location = Location.of(layout)
    with location.open() as file:
        return read_whole(location.path, file)


def _listed(value: Any) -> list[Any]:
    return [value] if isinstance(value, str | os.PathLike) else list(value)


def _spelled_out(options: dict[str, Any]) -> dict[str, Any]:
    """Options that may be given as on the command line or as Python values, in one form."""
    national = options.get("national_ccsid")
    return {
        **options,
        "national_ccsid": None if national is None else str(national),
        "when": [_condition(condition) for condition in _listed(options.get("when", ()))],
        "otherwise": _listed(options.get("otherwise", ())),
        "field_ccsid": [(name, str(page)) for name, page in _pairs(options, "field_ccsid")],
        "field_type": [(name, int(number)) for name, number in _pairs(options, "field_type")],
    }


def _condition(condition: Any) -> tuple[str, ...]:
    if not isinstance(condition, str):
        return tuple(map(str, condition))
    field, _, rest = condition.partition("=")
    value, colon, view = rest.rpartition(":")
    if not colon:
        raise ValueError(f"when is FIELD=VALUE:GROUP or a list of those, not {condition!r}")
    return field, value, view


def _pairs(options: Mapping[str, Any], option: str) -> Iterator[tuple[str, Any]]:
    given = options.get(option, ())
    if isinstance(given, Mapping):
        yield from given.items()
        return
    for entry in _listed(given):
        name, equals, value = str(entry).partition("=")
        if not equals:
            raise ValueError(f"{option} is a dict, NAME=VALUE or a list of those, not {entry!r}")
        yield name, value
