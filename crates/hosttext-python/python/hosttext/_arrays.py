"""Converting columns. pyarrow is imported late, because it takes longer than all the rest."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ._errors import Losses, report
from ._options import CodePage, DecodeOptions, EncodeOptions, Recipe

if TYPE_CHECKING:
    from typing_extensions import Unpack


def decode_array(array: Any, ccsid: CodePage, **options: Unpack[DecodeOptions]) -> Any:
    """Decodes a column of binary values to strings, keeping nulls and releasing the GIL.

    A pyarrow array or chunked array, or a polars or pandas series, gives one of its own kind.
    Any other Arrow column, or a list, gives pyarrow's. The keywords are those of ``decode``, and
    an error's ``row`` counts from 0.
    """
    return convert(array, Recipe(ccsid, options, decoding=True).conversion().decode_array)


def encode_array(
    array: Any, ccsid: CodePage, *, hex: bool = False, **options: Unpack[EncodeOptions]
) -> Any:
    """Encodes a column of strings to binary values. It is the mirror of ``decode_array``."""
    recipe = Recipe(ccsid, {**options, "hex": hex}, decoding=False)
    return convert(array, recipe.conversion().encode_array)


def convert(array: Any, engine: Callable[[Any], tuple[Any, Losses]]) -> Any:
    import pyarrow as pa

    if isinstance(array, str | bytes):
        raise TypeError("a column is needed; decode and encode take one value")
    is_pandas = _is_series(array, "pandas")
    is_stream = hasattr(array, "__arrow_c_stream__") and not is_pandas
    column = array if is_stream or isinstance(array, pa.Array) else pa.array(array)
    is_single = isinstance(column, pa.Array)
    result, losses = engine(pa.chunked_array([column]) if is_single else column)
    report(losses)
    if _is_series(array, "polars"):
        return sys.modules["polars"].Series(array.name, result)
    chunks = pa.chunked_array(result)
    if is_pandas:
        return chunks.to_pandas().set_axis(array.index).rename(array.name)
    if is_single:
        return chunks.chunk(0) if chunks.num_chunks else pa.array([], chunks.type)
    return chunks


def _is_series(array: object, library: str) -> bool:
    return isinstance(array, getattr(sys.modules.get(library), "Series", ()))
