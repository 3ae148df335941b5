"""Spark: the data source ``hosttext``, and functions for columns that are already in a table.

The package must be installed on the driver and on every worker.
"""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any

import pyarrow as pa
from pyspark.sql import Column, SparkSession, functions
from pyspark.sql.datasource import DataSource, DataSourceReader, InputPartition
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_type
from pyspark.sql.types import BinaryType, DataType, StringType, StructType

from ._arrays import convert
from ._files import Location
from ._format import RecordFormat
from ._options import CodePage, DecodeOptions, EncodeOptions, Recipe, RecordOptions
from ._records import check_rejects, kept_in

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["HosttextDataSource", "decode_column", "encode_column", "register"]

_PARTITION_BYTES = 128 << 20
_OWN_OPTIONS = {"path", "paths", "layout", "ccsid", "rejects", "partition_bytes", "partitions"}
_FLAGS = {
    *("raw", "strict", "swap_lf_nl", "lossless", "microsoft_forms"),
    *("trim", "keep_filler", "allow_short"),
}
_NUMBERS = {"from_type", "record_length", "partition_bytes", "partitions"}
_LISTS = {"paths", "include", "when", "otherwise", "field_ccsid", "field_type"}


def register(spark: SparkSession) -> None:
    """Registers the data source, for a session that does not find it by itself."""
    spark.dataSource.register(HosttextDataSource)


def decode_column(
    column: Column | str, ccsid: CodePage, **options: Unpack[DecodeOptions]
) -> Column:
    """Decodes a binary column to strings. The keywords are those of ``hosttext.decode``."""
    return _applied(column, Recipe(ccsid, options, decoding=True), "decode", StringType())


def encode_column(
    column: Column | str, ccsid: CodePage, *, hex: bool = False, **options: Unpack[EncodeOptions]
) -> Column:
    """Encodes a column of strings. The keywords are those of ``hosttext.encode``."""
    recipe = Recipe(ccsid, {**options, "hex": hex}, decoding=False)
    return _applied(column, recipe, "encode", StringType() if hex else BinaryType())


def _applied(column: Column | str, recipe: Recipe, action: str, result: DataType) -> Column:
    recipe.conversion()  # A wrong option fails here, not in every task.

    def apply(values: pa.Array) -> pa.Array:
        return convert(values, getattr(recipe.conversion(), f"{action}_array"))

    apply.__name__ = f"hosttext_{action}"
    # Spark reads the annotations, which must not be strings.
    apply.__annotations__ = {"values": pa.Array, "return": pa.Array}
    arrow_udf = functions.arrow_udf  # type: ignore[attr-defined, unused-ignore]
    applied: Column = arrow_udf(apply, result)(column)
    return applied


class HosttextDataSource(DataSource):
    """``spark.read.format("hosttext")``, with the keywords of ``read_records`` as options."""

    @classmethod
    def name(cls) -> str:
        return "hosttext"

    def schema(self) -> StructType:
        return _spark_schema(_format(_parsed(self.options)))

    def reader(self, schema: StructType) -> DataSourceReader:
        return _Reader(_parsed(self.options), schema)


@dataclass
class _Part(InputPartition):
    """Whole records of one file. ``file`` is None for the one partition of an empty table."""

    number: int
    file: Location | None
    offset: int
    length: int


class _Reader(DataSourceReader):
    def __init__(self, options: dict[str, Any], schema: StructType) -> None:
        self._format = _format(options)
        self._schema = _arrow_schema(schema, _spark_schema(self._format))
        paths = [*options.get("paths", ()), *filter(None, [options.get("path")])]
        if not paths:
            raise ValueError("give load() a file or a folder")
        self._sources = [Location.of(path) for path in paths]
        self._rejects = Location.of(options["rejects"]) if "rejects" in options else None
        if self._rejects:
            check_rejects(self._rejects, self._sources)
        self._most_bytes: int = options.get("partition_bytes", _PARTITION_BYTES)
        self._least_parts: int = options.get("partitions", 1)

    def partitions(self) -> list[_Part]:
        files = [entry for source in self._sources for entry in self._format.files(source)]
        share = min(self._most_bytes, sum(size for _, size in files) // self._least_parts)
        record = self._format.native.fixed_length
        parts: list[_Part] = []
        for file, size in files:
            # Descriptor words can only be followed from the start of their file.
            step = max(share // record, 1) * record if record else max(size, 1)
            for offset in range(0, size, step):
                parts.append(_Part(len(parts), file, offset, min(step, size - offset)))
        return parts or [_Part(0, None, 0, 0)]

    def read(self, partition: InputPartition) -> Iterator[pa.RecordBatch]:
        assert isinstance(partition, _Part)
        if partition.file is None:
            return
        with partition.file.open() as file, self._rejects_of(partition) as rejects:
            file.seek(partition.offset)
            for batch in self._format.batches(
                partition.file.path, file, rejects, offset=partition.offset, length=partition.length
            ):
                yield batch.select(self._schema.names).cast(self._schema)

    def _rejects_of(self, part: _Part) -> contextlib.AbstractContextManager[IO[bytes] | None]:
        """A task that is run again writes the same file, so no record is kept twice."""
        if self._rejects is None:
            return contextlib.nullcontext()
        filesystem, folder = self._rejects.filesystem, self._rejects.path
        filesystem.create_dir(folder)
        file = Location(filesystem, f"{folder}/part-{part.number:05}.dat")
        return kept_in(file, even_if_empty=False)


def _parsed(options: Mapping[str, str]) -> dict[str, Any]:
    """Spark's options are strings, and their keys have lost their case."""
    names = {name.replace("_", ""): name for name in _OWN_OPTIONS | RecordOptions.__optional_keys__}
    parsed = {}
    for key, text in options.items():
        name = names.get(re.sub("[-_]", "", key.lower()))
        if name is None:
            raise ValueError(f"hosttext has no option {key!r}")
        parsed[name] = _value(name, text)
    return parsed


def _value(name: str, text: str) -> Any:
    if name in _FLAGS:
        if text.lower() not in ("true", "false"):
            raise ValueError(f"{name} is true or false, not {text!r}")
        return text.lower() == "true"
    if name in _NUMBERS:
        if not text.isdecimal() or int(text) == 0:
            raise ValueError(f"{name} is a number above 0, not {text!r}")
        return int(text)
    if name in _LISTS and text.startswith(("[", "{")):
        try:
            return json.loads(text)
        except ValueError as error:
            raise ValueError(f"{name} is not valid JSON: {error}") from None
    return text


def _format(options: Mapping[str, Any]) -> RecordFormat:
    if "layout" not in options:
        raise ValueError("give the option layout: a COBOL copybook or a DDS physical file")
    others = {name: value for name, value in options.items() if name not in _OWN_OPTIONS}
    return RecordFormat(options["layout"], options.get("ccsid"), others)


def _spark_schema(format: RecordFormat) -> StructType:
    # Spark's decimals end at 38 digits.
    fields = [
        field.with_type(pa.string()) if pa.types.is_decimal256(field.type) else field
        for field in format.schema()
    ]
    return from_arrow_schema(pa.schema(fields), prefer_timestamp_ntz=True)


def _arrow_schema(wanted: StructType, available: StructType) -> pa.Schema:
    """A schema that the user gives may choose among the columns, but not change them."""
    types = {field.name: field.dataType for field in available}
    for field in wanted:
        if types.get(field.name) != field.dataType:
            raise ValueError(f"the layout has no column {field.simpleString()}")
    return pa.schema([(field.name, to_arrow_type(field.dataType)) for field in wanted])
