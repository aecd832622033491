"""Checks of a caller's names and whole numbers, whose refusals say what would be accepted."""

from collections.abc import Iterable
from difflib import get_close_matches
from numbers import Integral

from chagas.errors import InvalidInput
from chagas.text.language import _, quoted
from chagas.text.numerals import show

LARGEST_SEED = 2**32 - 1


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest name, with a space before it, or nothing."""
    by_folded = {each.lower(): each for each in known}
    nearest = get_close_matches(name[:60].lower(), by_folded, n=1, cutoff=0.5)
    return " " + _("Did you mean {name}?", name=by_folded[nearest[0]]) if nearest else ""


def one_of(name: object, known: Iterable[str], what: str) -> str:
    names = list(known)
    if isinstance(name, str) and name in names:
        return name
    refusal = _("{name} cannot be {value}.", name=what, value=quoted(name))
    listed = " " + _("Use one of: {names}.", names=", ".join(names)) if 0 < len(names) <= 14 else ""
    raise InvalidInput(refusal + (suggestion(str(name), names) or listed))


def whole_number(value: object, least: int, most: int, what: str) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and least <= int(value) <= most:
        return int(value)
    refusal = _("{name} cannot be {value}.", name=what, value=quoted(value))
    raise InvalidInput(
        refusal + " " + _("Use a whole number from {least} to {most}.", least=least, most=show(most, 10))
    )
