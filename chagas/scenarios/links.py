"""The text of a link: `/<model>?name=value&…`. See docs/links.md."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from chagas.definition.link_keys import PINS, is_tracking, is_value
from chagas.errors import InvalidInput
from chagas.scenarios import pasted
from chagas.text.language import _, quoted

LONGEST_LINK = 32_000
LONGEST_TITLE = 80
HOME = "village"

Pairs = list[tuple[str, str]]


def _value_meant(key: str, text: str, is_last: bool) -> str:
    """The last value may hold the end of the sentence that the link stood in."""
    if key in PINS:  # it is a link itself, and is read as one
        return text
    if is_last or key in ("preset", "lesson"):  # these take any text, so they must read the same in any place
        text = pasted.without_ending(text, keep=LONGEST_TITLE if key == "title" else 0) or text
    return text.replace("e ", "e+").replace("E ", "e+") if is_value(key) else text  # the plus of 1e+5


def _pairs(query: str) -> Pairs:
    pairs = [(pasted.unescaped_key(key).strip(), text) for key, text in parse_qsl(query, keep_blank_values=True)]
    kept = [(key, text) for key, text in pairs if (text or pasted.without_ending(key)) and not is_tracking(key)]
    return [(key, _value_meant(key, text, place == len(kept))) for place, (key, text) in enumerate(kept, start=1)]


class Parts(NamedTuple):
    model: str
    pairs: Pairs


def split(link: str) -> Parts:
    """The last part of the path and the decoded pairs, without what mail and other sites add to a link."""
    if not isinstance(link, str):
        raise InvalidInput(_("A link must be text."))
    if len(link) > LONGEST_LINK:
        raise InvalidInput(_("A link can be at most {most} characters long.", most=LONGEST_LINK))
    try:
        parts = urlsplit(pasted.unwrapped(pasted.unescaped(link.encode(errors="replace").decode())))
    except ValueError:
        raise InvalidInput(_("{text} is not a link.", text=quoted(link))) from None
    path = pasted.without_ending(unquote(parts.path))
    if not path and not parts.netloc:
        path = parts.scheme  # `control:` is a model and a colon
    _folders, _slash, last = path.rstrip("/").rpartition("/")
    return Parts(last or HOME, _pairs(parts.query))


def join(path: str, pairs: Iterable[tuple[str, str]]) -> str:
    query = "&".join(f"{quote(key, safe='@')}={quote(text, safe=':,@=?/')}" for key, text in pairs)
    return f"/{path}?{query}" if query else f"/{path}"


def require_format(pairs: Pairs) -> None:
    for key, text in pairs:
        if key == "format" and text != "1":
            raise InvalidInput(_("This link has format {found}, but this release reads format 1.", found=quoted(text)))


def twice(key: str) -> InvalidInput:
    return InvalidInput(_("{name} is given twice, with different values.", name=quoted(key)))


def once_each(pairs: Pairs) -> Iterator[tuple[str, str]]:
    seen: dict[str, str] = {}
    for key, text in pairs:
        if seen.setdefault(key, text) != text:
            raise twice(key)
        yield key, text
