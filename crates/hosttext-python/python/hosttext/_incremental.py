"""Incremental codecs, whose result is the same wherever the input is cut."""

from __future__ import annotations

import codecs
from typing import TYPE_CHECKING, Any, ClassVar

from . import _handlers, _native, _text_files
from ._errors import report, warn
from ._options import Recipe
from ._text import as_bytes

if TYPE_CHECKING:
    from typing_extensions import Buffer


class IncrementalDecoder(codecs.IncrementalDecoder):
    """Its state is the held bytes and, as a number, the SO or byte-order mark in force at them."""

    recipe: ClassVar[Recipe]

    def __init__(self, errors: str = "strict") -> None:
        super().__init__(errors)
        self._start(None)

    def _start(self, state: tuple[bytes, bytes] | None) -> None:
        self._errors = self.errors
        errors, self._handler = _handlers.split(self.errors)
        self._stream = _native.StreamDecoder(self.recipe.conversion(errors=errors), state)

    def decode(self, input: Buffer, final: bool = False) -> str:
        if self.errors != self._errors:
            self._start(self._stream.state())
        try:
            text, losses = self._stream.decode(as_bytes(input), bool(final))
        except UnicodeDecodeError as error:
            raise _handlers.unsupported(error, self._handler) from None
        report(losses)
        return text

    def reset(self) -> None:
        self._start(None)

    def getstate(self) -> tuple[bytes, int]:
        preamble, held = self._stream.state()
        return held, int.from_bytes(preamble, "big")

    def setstate(self, state: tuple[bytes, int]) -> None:
        held, number = state
        self._start((_bytes_of(number), held))


class IncrementalEncoder(codecs.IncrementalEncoder):
    """It holds back what later text could change: a visual line, or a last letter and its SI."""

    recipe: ClassVar[Recipe]

    def __init__(self, errors: str = "strict") -> None:
        super().__init__(errors)
        #: Whether a text file writes through this encoder. None until that has been looked into.
        self._has_file: bool | None = None
        self.wrote_since_flush = False
        self._is_flushing = False
        self._line_was_cut = False
        self._start(None)

    def _start(self, state: tuple[bool, str] | None) -> None:
        self._errors = self.errors
        errors, self._handler = _handlers.split(self.errors)
        self._conversion = self.recipe.conversion(errors=errors)
        self._stream = _native.StreamEncoder(self._conversion, state)

    def encode(self, input: str, final: bool | None = None) -> bytes:
        # A text file is the one caller that never says whether its text is final.
        if final is None and self._has_file is None:
            self._has_file = _text_files.finish_on_flush(self)
        if self._is_flushing:
            return self.encode_piece(input)
        self.wrote_since_flush = True
        return self._encode(input, bool(final))

    def encode_piece(self, text: str) -> bytes:
        """Encodes all that is held and ``text``, though the line may go on afterwards."""
        last = text[-1:] or self._stream.state()[1][-1:]
        data = self._encode(text, True)
        if last:
            self._line_was_cut = self._conversion.reorders and last not in _LINE_BREAKS
        return data

    def _encode(self, text: str, final: bool) -> bytes:
        if self.errors != self._errors:
            self._start(self._stream.state())
        if self._handler:
            text = _handlers.substitute(self._conversion, text, self._handler)
        if self._has_file:
            # An error that waited for close() would take the text held with it.
            self._stream.check(text)
        if self._line_was_cut and text:
            self._line_was_cut = False
            if text[0] not in _LINE_BREAKS:
                warn(
                    "a line went on after its start was flushed, so its parts were reordered apart"
                )
        data, losses = self._stream.encode(text, final)
        report(losses)
        return data

    def flush_into(self, file: Any) -> None:
        """Makes the text file that owns this encoder write out what is held."""
        self.wrote_since_flush = False
        if self._stream.is_unfinished():
            self._is_flushing = True
            try:
                file.write("")
            finally:
                self._is_flushing = False

    def reset(self) -> None:
        self._line_was_cut = False
        self._start(None)

    def getstate(self) -> int:
        shifted, held = self._stream.state()
        if not (shifted or held):
            return 0
        return int.from_bytes(bytes([1 + shifted]) + held.encode(), "big")

    def setstate(self, state: int | str) -> None:
        data = _bytes_of(int(state))
        self._line_was_cut = False
        self._start((data[:1] == b"\x02", data[1:].decode()))

    def __del__(self) -> None:
        # Whoever has said final=False knows of the flag, and may drop a stream on purpose.
        if self._has_file is not None and self._stream.is_unfinished():
            warn("the end of a text was never written: close its file, or encode with final=True")


class StreamReader(codecs.StreamReader):
    decoder_class: ClassVar[type[IncrementalDecoder]]
    bytebuffer: bytes

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(stream, errors)
        self._decoder = self.decoder_class(errors)

    def decode(self, input: Buffer, errors: str = "strict") -> tuple[str, int]:
        # The bytes that are not taken come again, and come alone at the end of the stream.
        data = as_bytes(input)
        new = data[len(self.bytebuffer) :]
        self._decoder.errors = errors
        text = self._decoder.decode(new, final=not new)
        return text, len(data) - len(self._decoder.getstate()[0])

    def reset(self) -> None:
        super().reset()
        self._decoder.reset()


class StreamWriter(codecs.StreamWriter):
    """Nothing tells a stream writer that its stream is closing, so each write is a whole text."""

    encoder_class: ClassVar[type[IncrementalEncoder]]

    def __init__(self, stream: Any, errors: str = "strict") -> None:
        super().__init__(stream, errors)
        self._encoder = self.encoder_class(errors)

    def encode(self, input: str, errors: str = "strict") -> tuple[bytes, int]:
        self._encoder.errors = errors
        return self._encoder.encode_piece(input), len(input)

    def reset(self) -> None:
        self._encoder.reset()


_LINE_BREAKS = "\n\r\x85"


def _bytes_of(number: int) -> bytes:
    return number.to_bytes((number.bit_length() + 7) // 8, "big")
