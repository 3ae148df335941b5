"""The keywords, which are the command line's options, and the conversions that they describe."""

from __future__ import annotations

import functools
import operator
import os
from collections.abc import Iterable, Mapping
from typing import IO, Any, Literal, TypedDict

from . import _native

StrPath = str | os.PathLike[str]
#: A CCSID, a name such as ``"ibm-420"``, or the path of a ``.ucm`` file.
CodePage = int | StrPath
#: The name and contents of a small file.
File = tuple[str, bytes]

LARGEST_WHOLE_FILE = 64 << 20


class CommonOptions(TypedDict, total=False):
    raw: bool
    strict: bool
    swap_lf_nl: bool
    lossless: bool
    microsoft_forms: bool
    extra_mappings: StrPath | None
    normalize: Literal["nfc", "nfd", "nfkc", "nfkd"] | None
    direction: Literal["auto", "ltr", "rtl", "first-strong"]
    tail: Literal["auto", "space", "append", "none"]
    lam_alef: Literal["resize", "near", "begin", "end"]
    yeh_hamza: Literal["auto", "one-cell", "two-cell"]
    digits: Literal["keep", "european", "arabic-indic", "contextual"]


class CodecOptions(CommonOptions, total=False):
    from_type: int | None
    to_type: int | None
    trim: bool


class ValueOptions(CommonOptions, total=False):
    errors: str
    field: str | None
    record_length: int | None


class DecodeOptions(ValueOptions, total=False):
    from_type: int | None
    trim: bool
    hex: bool


class EncodeOptions(ValueOptions, total=False):
    to_type: int | None
    truncate: bool
    align: Literal["auto", "left", "right"]


class RecordOptions(CommonOptions, total=False):
    errors: Literal["fail", "replace", "skip", "strict", "ignore"]
    from_type: int | None
    trim: bool
    layout_ccsid: CodePage | None
    include: StrPath | Iterable[StrPath]
    framing: Literal["fixed", "rdw", "bdw"]
    record_length: int | None
    when: str | Iterable[str | tuple[str, str | int, str]]
    otherwise: str | Iterable[str]
    keep_filler: bool
    allow_short: bool
    blank_numbers: Literal["fail", "null", "zero"]
    float: Literal["hex", "ieee"]
    field_ccsid: Mapping[str, int | str] | str | Iterable[str]
    field_type: Mapping[str, int] | str | Iterable[str]
    national_ccsid: int | str | None


def read_whole(name: str, file: IO[Any]) -> File:
    contents = file.read(LARGEST_WHOLE_FILE + 1)
    if len(contents) > LARGEST_WHOLE_FILE:
        raise ValueError(f"{name} is larger than {LARGEST_WHOLE_FILE >> 20} MiB")
    # The mark tells the reader that the encoding is known.
    return name, contents.encode("utf-8-sig") if isinstance(contents, str) else contents


def read_local(path: StrPath) -> File:
    with open(os.fspath(path), "rb") as file:
        return read_whole(os.fspath(path), file)


def page_source(ccsid: CodePage) -> str | File:
    """The name of a code page or the contents of its table, either of which can be pickled."""
    if isinstance(ccsid, os.PathLike):
        return read_local(ccsid)
    if not isinstance(ccsid, str):
        return str(operator.index(ccsid))
    is_table = ccsid.lower().endswith(".ucm") or (
        not _native.is_code_page(ccsid) and os.path.isfile(ccsid)
    )
    return read_local(ccsid) if is_table else ccsid


def with_files_read(options: Mapping[str, Any]) -> dict[str, Any]:
    path = options.get("extra_mappings")
    return dict(options) if path is None else {**options, "extra_mappings": read_local(path)}


class Recipe:
    """All that a conversion is made from, with its files read, so that it can be pickled."""

    def __init__(self, ccsid: CodePage, options: Mapping[str, Any], *, decoding: bool) -> None:
        self._page = page_source(ccsid)
        self._options = with_files_read(options)
        self._decoding = decoding

    def conversion(self, **changes: Any) -> _native.Conversion:
        return _conversion(self._page, self._decoding, **{**self._options, **changes})


# A conversion derives tables on first use, which takes far longer than converting a field.
@functools.lru_cache(maxsize=128, typed=True)
def _conversion(page: str | File, decoding: bool, /, **options: Any) -> _native.Conversion:
    return _native.Conversion(_native.Page(page), decoding, options)
