"""A model's text as a link holds it: the version, a point, the text's zlib stream in base 64 for URLs, and a letter."""

import base64
import zlib
from functools import lru_cache

from chagas.errors import InvalidInput
from chagas.notation.mistakes import LONGEST_TEXT, too_long
from chagas.text.language import _, quoted

_VERSION = "1"
_END = "z"  # chat programs take a last hyphen or underscore to be no part of a link


@lru_cache(maxsize=64)
def packed(text: str) -> str:
    letters = base64.urlsafe_b64encode(zlib.compress(text.encode(), 9)).decode()
    return f"{_VERSION}.{letters.rstrip('=')}{_END}"


def unpacked(value: str) -> str:
    version, point, rest = value.partition(".")
    if point and version != _VERSION:
        message = _("The model in this link is of version {found}, but this release reads version 1.")
        raise InvalidInput(message.format(found=quoted(version)))
    damaged = InvalidInput(_("The model in this link is damaged. The link may have been cut short."))
    letters = rest.removesuffix(_END)
    stream = zlib.decompressobj()
    try:
        compressed = base64.b64decode(letters + "=" * (-len(letters) % 4), b"-_", validate=True)
        data = stream.decompress(compressed, LONGEST_TEXT + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(data) > LONGEST_TEXT:
        raise too_long()
    if not stream.eof or stream.unused_data:
        raise damaged
    try:
        return data.decode()
    except UnicodeDecodeError:
        raise damaged from None
