"""The language of the current request, and text that is translated when it is shown.

Between dollar signs, a message holds a symbol by its name in links: `$gamma_Ni$`.
"""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from babel.messages.pofile import read_po

CATALOGUES = Path(__file__).parent / "locales"
LANGUAGES = {"en": "English", "es": "Español", "pt": "Português"}
_DOLLAR = "$\u200b"  # that begins no symbol

_locale: ContextVar[str] = ContextVar("locale", default="en")


@contextmanager
def speaking(locale: str) -> Iterator[None]:
    """Use a locale such as `es` or `es_MX` in this thread, and nowhere else."""
    token = _locale.set(locale)
    try:
        yield
    finally:
        _locale.reset(token)


def current_locale() -> str:
    return _locale.get()


def current_language() -> str:
    return _locale.get()[:2]


@cache
def catalogue(language: str) -> Mapping[str, str]:
    path = CATALOGUES / f"{language}.po"
    if not path.exists():
        return {}
    with path.open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}


def _(message: str, /, **fields: object) -> str:
    """Translate now, and fill in the fields."""
    translated = catalogue(current_language()).get(message, message)
    return translated.format(**fields) if fields else translated


class Text:
    """A message declared once and translated each time it is turned into a string."""

    def __init__(self, message: str, /, **fields: object) -> None:
        self.message = message
        self.fields = fields

    def __str__(self) -> str:
        return _(self.message, **self.fields)

    def __repr__(self) -> str:
        return f"Text({self.message!r})"


class Verbatim(Text):
    """A user's own words, where a message of ours is expected. They are never translated, and hold no symbol."""

    def __str__(self) -> str:
        return self.message.replace("$", _DOLLAR)


def plain(message: object) -> str:
    """A message for a terminal or a file, with its symbols as names."""
    return "$".join(part.replace("$", "") for part in str(message).split(_DOLLAR))


def quoted(text: object) -> str:
    """A user's text, cut short and on one line, for use inside a message."""
    shown = "".join(letter if letter.isprintable() else "�" for letter in str(text)[:41])
    return f"“{shown[:40]}…”" if len(shown) > 40 else f"“{shown}”"
