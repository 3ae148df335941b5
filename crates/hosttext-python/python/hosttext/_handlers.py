"""Python's error handlers, beyond those that the engine has itself."""

from __future__ import annotations

import codecs

from . import _native

_BUILT_IN = frozenset({"strict", "fail", "replace", "ignore", "skip"})


def split(errors: str | None) -> tuple[str, str | None]:
    """What to ask of the engine, and the handler to use where that fails."""
    errors = errors or "strict"
    return (errors, None) if errors in _BUILT_IN else ("strict", errors)


def substitute(conversion: _native.Conversion, text: str, handler: str) -> str:
    """The text with the handler's stand-in for each unmappable character.

    The stand-ins go in before encoding, so that they are ordered and shifted with the rest.
    """
    pieces, position = [], 0
    for index in conversion.unmappable(text):
        if index < position:
            continue
        reason = "the code page has no code for it"
        error = UnicodeEncodeError(conversion.name, text, index, index + 1, reason)
        stand_in, end = codecs.lookup_error(handler)(error)
        if isinstance(stand_in, bytes):
            raise unsupported(error, handler)
        pieces += [text[position:index], stand_in]
        position = end if end >= 0 else len(text) + end
    return "".join([*pieces, text[position:]])


def unsupported(error: UnicodeDecodeError | UnicodeEncodeError, handler: str | None) -> Exception:
    """Bytes that pass through unconverted would have no place in reordered or shifted text."""
    if handler:
        codecs.lookup_error(handler)
        error.reason += f" (errors={handler!r} cannot be used here)"
    return error
