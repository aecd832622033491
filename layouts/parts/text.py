"""Our own messages with real subscripts, for the page and for plots. A user's text never goes through these."""

import html
import re
from collections.abc import Iterable, Sequence
from typing import Any

from chagas.definition.parameters import YEAR, Parameter
from chagas.definition.parts import Column
from chagas.text.language import _
from chagas.text.numerals import show
from chagas.text.symbols import split_symbol
from layouts.parts.components import Markup, Node

_SYMBOL = re.compile(r"\$([A-Za-z]\w{0,40})\$")
_SUBSCRIPTS = str.maketrans("0123456789aehiklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢₖₗₘₙₒₚᵣₛₜᵤᵥₓ")
_WORDS = ("years", "shelter", "vertical", "crowding", "spray")  # names that are no paper's symbol


def symbol_parts(name: str) -> tuple[str, str]:
    return (name.replace("_", "\u00a0"), "") if name.startswith(_WORDS) else split_symbol(name)


def symbol(name: str) -> Node:
    base, subscript = symbol_parts(name)
    return ["var", {}, base, *([["sub", {}, subscript]] if subscript else [])]


def nodes(message: object) -> list[Node]:
    return [symbol(part) if i % 2 else part for i, part in enumerate(_SYMBOL.split(str(message))) if part]


def rich(message: object, tag: str = "span", className: str | None = None) -> Markup:
    return Markup(node=[tag, {"className": className}, *nodes(message)])


def bare(message: object) -> str:
    """For places that hold no markup, such as a menu."""

    def flat(match: re.Match[str]) -> str:
        base, subscript = symbol_parts(match[1])
        lowered = subscript.translate(_SUBSCRIPTS)
        return base + (subscript if any(letter.isascii() for letter in lowered) else lowered)

    return _SYMBOL.sub(flat, str(message))


def plot_safe(text: object) -> str:
    """Plotly reads tags in titles and names, and `%{…}` in hover texts."""
    return html.escape(str(text), quote=False).replace("%{", "%\u200b{").replace("$", "$\u200b")


def in_plot(message: object) -> str:
    def tagged(name: str) -> str:
        base, subscript = symbol_parts(name)
        return f"<i>{base}</i>" + (f"<sub>{subscript}</sub>" if subscript else "")

    return "".join(tagged(part) if i % 2 else plot_safe(part) for i, part in enumerate(_SYMBOL.split(str(message))))


def has_symbol(parameter: Parameter) -> bool:
    return not parameter.name.startswith(_WORDS)


def is_unlabelled(row: Parameter | Column) -> bool:
    """As a line of a user's text is, if it has no comment."""
    return row.label.message == row.name


def with_symbol(row: Parameter | Column) -> list[Node]:
    return [symbol(row.name)] if is_unlabelled(row) else [f"{row.label} ", symbol(row.name)]


def named(parameter: Parameter) -> str:
    """The plain name, then the symbol."""
    if is_unlabelled(parameter):
        return f"${parameter.name}$"
    return f"{parameter.label} ${parameter.name}$" if has_symbol(parameter) else str(parameter.label)


def unit_beside(label: object, unit: object) -> str:
    """Nothing where the label has said it, as “Chickens” has."""
    words = set(re.findall(r"\w+", str(label).lower()))
    return "" if set(re.findall(r"\w+", str(unit).lower())) <= words and str(unit) != "%" else str(unit)


def with_unit(label: object, unit: object) -> str:
    return f"{label} ({shown})" if (shown := unit_beside(label, unit)) else str(label)


def duration(days: float) -> str:
    return _("{n} years", n=show(days / YEAR)) if days >= 2 * YEAR else _("{n} days", n=show(days))


def reading(parameter: Parameter, value: float) -> str:
    """What the number in the box does not say: a share as a percent, or a rate as a duration."""
    quantity = parameter.quantity
    if quantity.is_share:
        return _("{percent}%", percent=show(100 * value))
    if not quantity.lasts:
        return ""
    if not 0 < value < quantity.days / 1.5:
        return "\u00a0"  # the line keeps its height, so that nothing moves in a drag
    time = duration(quantity.days / value)
    return _("a life of {time}", time=time) if quantity.lasts == "life" else _("once in {time}", time=time)


def table(label: str, head: Sequence[Any], rows: Iterable[Sequence[Any]], className: str = "") -> Markup:
    """Each cell is a plain text or a list of nodes. A wide table scrolls inside its own frame."""

    def cell(tag: str, content: Any, scope: str | None = None) -> Node:
        return [tag, {"scope": scope}, *(content if isinstance(content, list) else [content])]

    top = ["thead", {}, ["tr", {}, *(cell("th", each, "col") if each else cell("td", "") for each in head)]]
    body = [
        "tbody",
        {},
        *(["tr", {}, cell("th", row[0], "row"), *(cell("td", each) for each in row[1:])] for row in rows),
    ]
    frame = {"className": f"table {className}", "tabIndex": 0, "role": "group", "aria-label": label}
    return Markup(node=["div", frame, ["table", {}, top, body]])
