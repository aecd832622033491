"""Numbers as people type and read them, and as links hold them."""

import math
import re
from decimal import Decimal
from functools import cache

from babel.numbers import get_decimal_symbol, get_group_symbol

from chagas.errors import InvalidInput
from chagas.text.language import _, current_locale, quoted

LONGEST_NUMBER = 60

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
_LOWER = str.maketrans(_RAISED, "0123456789-+")
_RAISE = str.maketrans("0123456789-+", _RAISED)
_TIMES_TEN = re.compile(rf"(?:(.+?) ?[×x*·] ?)?10 ?(?:\^ ?\(?([+-]?[0-9]+)\)?|([{_RAISED}]+))")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ .,'])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)


def _not_a_number(text: str) -> InvalidInput:
    return InvalidInput(_("{text} is not a number.", text=quoted(text)))


def read_exact(text: str) -> float:
    """A number in a link: digits, a decimal point and an exponent, in every language."""
    text = text.strip()
    if len(text) > LONGEST_NUMBER or not _PLAIN.fullmatch(text) or not math.isfinite(float(text)):
        raise _not_a_number(text)
    return float(text) + 0.0


def write_exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").replace("e-0", "e-").replace("e+", "e")


def read_typed(text: str, *, count: bool = False) -> float:
    """A number in a text box. A lone point or comma is a decimal mark, except in a count such as 1,500."""
    tidy = " ".join(text.replace("−", "-").replace("–", "-").replace("’", "'").split())
    if len(tidy) > LONGEST_NUMBER:
        raise _not_a_number(text)
    try:
        if tidy.endswith("%"):
            return float(Decimal(repr(_decimal(tidy[:-1].strip(), False))) / 100)
        if "/" in tidy:
            top, bottom = tidy.split("/")
            return read_exact(repr(_decimal(top.strip(), count) / _decimal(bottom.strip(), count)))
        return _decimal(tidy, count)
    except (ValueError, ZeroDivisionError):
        raise _not_a_number(text) from None


def _decimal(text: str, count: bool) -> float:
    if power := _TIMES_TEN.fullmatch(text):
        exponent = (power[2] or power[3]).translate(_LOWER)
        return read_exact(f"{(power[1] or '1').replace(',', '.')}e{exponent}")
    if grouped := _GROUPED.fullmatch(text):
        whole, mark, decimals = grouped.groups()
        if count or decimals or mark in " '" or whole.count(mark) > 1:
            return read_exact(f"{whole.replace(mark, '')}.{decimals or 0}")
    return read_exact(text.replace(",", "."))


@cache
def _marks(locale: str) -> tuple[str, str]:
    return get_decimal_symbol(locale), get_group_symbol(locale)


def marks() -> tuple[str, str]:
    """The current locale's decimal mark and thousands separator."""
    return _marks(current_locale())


def show(value: float | None, digits: int = 3) -> str:
    """A number for reading, to some significant figures, in the current locale."""
    if value is None or math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if -4 <= power < 10:
        text = f"{float(f'{mantissa}e{power}') + 0.0:,.{max(digits - 1 - power, 0)}f}"
        suffix = ""
    else:
        text = mantissa
        suffix = f"\u00a0×\u00a010{str(power).translate(_RAISE)}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    decimal, group = marks()
    return text.translate({ord("."): decimal, ord(","): group, ord("-"): "−"}) + suffix


def show_against(value: float | None, threshold: float = 1.0, digits: int = 3) -> str:
    """As `show`, with as many figures as it takes to tell the value from a threshold."""
    differs = value is not None and not math.isclose(value, threshold, rel_tol=1e-9)
    while differs and digits < 10 and show(value, digits) == show(threshold, digits):
        digits += 1
    return show(value, digits)


def show_percent(share: float, digits: int = 3) -> str:
    return "–" if math.isnan(share) else show_against(100 * share, 100, digits) + "%"


def show_in_box(value: float, *, count: bool = False) -> str:
    """Text that `read_typed` reads back as exactly this value."""
    text = write_exact(value)
    if count and _GROUPED.fullmatch(text):
        text += "0"  # 1.125 dogs would be read as 1125
    return text.replace(".", marks()[0])
