"""Converting one value."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

from . import _handlers
from ._errors import report
from ._options import CodePage, DecodeOptions, EncodeOptions, Recipe

if TYPE_CHECKING:
    from typing_extensions import Buffer, Unpack


def as_bytes(data: Buffer) -> bytes:
    return data if isinstance(data, bytes) else memoryview(data).tobytes()


def decode(data: Buffer | str, ccsid: CodePage, **options: Unpack[DecodeOptions]) -> str:
    """Turns host bytes into readable text, each line by itself.

    The keywords are the options of ``hosttext convert``. With ``hex=True``, ``data`` is hex text.
    Raises ``UnicodeDecodeError``, and issues a ``ConversionWarning`` for whatever is lost.
    """
    if isinstance(data, str):
        if not options.get("hex"):
            raise TypeError("decode takes bytes, or a str with hex=True")
        data = data.encode()
    return decode_with(Recipe(ccsid, options, decoding=True), data, options.get("errors"))


def decode_with(recipe: Recipe, data: Buffer, errors: str | None) -> str:
    errors, handler = _handlers.split(errors)
    try:
        text, losses = recipe.conversion(errors=errors).decode(as_bytes(data))
    except UnicodeDecodeError as error:
        raise _handlers.unsupported(error, handler) from None
    report(losses)
    return text


@overload
def encode(
    text: str, ccsid: CodePage, *, hex: Literal[False] = False, **options: Unpack[EncodeOptions]
) -> bytes: ...
@overload
def encode(
    text: str, ccsid: CodePage, *, hex: Literal[True], **options: Unpack[EncodeOptions]
) -> str: ...
def encode(
    text: str, ccsid: CodePage, *, hex: bool = False, **options: Unpack[EncodeOptions]
) -> bytes | str:
    """Turns text into host bytes, each line by itself, or into their hex with ``hex=True``.

    The keywords are the options of ``hosttext convert``. Raises ``UnicodeEncodeError``, and issues
    a ``ConversionWarning`` for whatever is approximated or lost.
    """
    recipe = Recipe(ccsid, {**options, "hex": hex}, decoding=False)
    data = encode_with(recipe, text, options.get("errors"))
    return data.decode("ascii") if hex else data


def encode_with(recipe: Recipe, text: str, errors: str | None) -> bytes:
    errors, handler = _handlers.split(errors)
    conversion = recipe.conversion(errors=errors)
    if handler:
        text = _handlers.substitute(conversion, text, handler)
    data, losses = conversion.encode(text)
    report(losses)
    return data
