"""Exceptions and warnings."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Mapping
from types import FrameType

Losses = tuple[str, dict[str, int]] | None


class ConversionWarning(UnicodeWarning):
    """A conversion succeeded, but changed or left out something.

    ``counts`` has each approximated character, and ``"replaced"``, ``"skipped"``, ``"truncated"``
    and ``"rejected"``, with how often it happened.
    """

    def __init__(self, message: str, counts: Mapping[str, int] | None = None) -> None:
        super().__init__(message)
        self.counts = dict(counts or {})


class LayoutError(ValueError):
    """A copybook or DDS source cannot be read, or the options do not suit it."""


class RecordError(ValueError):
    """A file of records is bad.

    ``record`` counts from 1, and ``offset`` from 0 at the start of the file. ``rejected`` is the
    whole record with its framing, if the fault lies in it alone.
    """

    def __init__(
        self,
        message: str,
        path: str | None = None,
        record: int | None = None,
        offset: int | None = None,
        field: str | None = None,
        rejected: bytes | None = None,
    ) -> None:
        super().__init__(message)
        self.path = path
        self.record = record
        self.offset = offset
        self.field = field
        self.rejected = rejected


def warn(message: str, counts: Mapping[str, int] | None = None) -> None:
    """Warns, pointing at the nearest caller outside this package."""
    package = os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(ConversionWarning(message, counts), stacklevel=level)


def report(losses: Losses) -> None:
    if losses:
        warn(*losses)
