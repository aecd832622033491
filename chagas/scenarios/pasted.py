"""Undoes what mail, chat and course sites do to a link: HTML's escapes, and the punctuation of the sentence around it.

No name, number or option ends in such punctuation, and we write none of it unescaped, so a good link stays as it is.
"""

import html
import re
from html.entities import html5

_BRACKETS = {"(": ")", "[": "]", "{": "}", "<": ">", '"': '"', "'": "'", "“": "”", "‘": "’", "«": "»", "`": "`"}
_STOPS = ".,;:!?*。"
_SPACES = " \t\r\n\u00a0\u200b"
_ENDINGS = _STOPS + _SPACES + "".join(_BRACKETS.values())
# The semicolon is required. Without it, HTML would read the `&lang` of `&lang=es` as a bracket.
_ESCAPE = re.compile(r"&(?:amp;)*(#[0-9]{1,7};|#x[0-9a-f]{1,6};|[a-z]{2,10};)", re.IGNORECASE)
_AMPERSANDS_TAIL = re.compile(r"(?:amp;|#0*38;|#x0*26;)+", re.IGNORECASE)


def _character(escape: re.Match[str]) -> str:
    name = escape[1]
    return html.unescape(f"&{name}") if name.startswith("#") or name in html5 else f"&{name}"


def unescaped(link: str) -> str:
    """`&#038;` becomes `&`, however often it was escaped. A redirect keeps only its `#038;`, as a fragment."""
    path, mark, query = _ESCAPE.sub(_character, link).partition("?")
    return path + mark + re.sub("#0*38;", "&", query)


def unescaped_key(key: str) -> str:
    """A site that percent-encodes an escaped link leaves `amp;` at the start of each key."""
    tail = _AMPERSANDS_TAIL.match(key)
    return key[tail.end() :] if tail else key


def unwrapped(link: str) -> str:
    """Without the brackets or quotes around it."""
    link = link.strip(_SPACES)
    while link[:1] in _BRACKETS:
        closing = _BRACKETS[link[0]]
        link = link[1:].strip(_SPACES)
        inside, closed, after = link.rpartition(closing)
        if closed and not after.strip(_ENDINGS):
            link = inside
    return link


def without_ending(text: str, keep: int = 0) -> str:
    """Without the punctuation after its first `keep` characters.

    An ellipsis stays, as the link was cut short there, and so does a bracket that the text itself opened.
    """
    head = text[:keep] + text[keep:].rstrip(_ENDINGS)
    ending = text[len(head) :]
    closes_its_own = any(opening in head and closing in ending for opening, closing in _BRACKETS.items())
    return text if ending.startswith("...") or closes_its_own else head
