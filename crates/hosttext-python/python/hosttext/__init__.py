"""IBM host text to Unicode that people can read, search and sort, and back again.

>>> import hosttext
>>> hosttext.decode(bytes.fromhex("BBB978"), 420)
'سلام'

Importing the package registers a codec for each code page, such as ``hosttext-939``.
"""

from . import _native
from ._arrays import decode_array, encode_array
from ._codecs import register_codec
from ._errors import ConversionWarning, LayoutError, RecordError
from ._records import read_records
from ._text import decode, encode

__version__: str = _native.VERSION

__all__ = [
    "ConversionWarning",
    "LayoutError",
    "RecordError",
    "decode",
    "decode_array",
    "encode",
    "encode_array",
    "read_records",
    "register_codec",
]
