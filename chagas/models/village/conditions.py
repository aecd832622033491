"""The conditions of Theorems 1 and 2, each with the current numbers and whether it holds."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from chagas.definition.evaluation import ratio
from chagas.definition.parameters import Values
from chagas.definition.theory import Equilibrium, on_boundary
from chagas.models.village.theorems import linear_rates
from chagas.text.language import _
from chagas.text.numerals import show


class Condition(NamedTuple):
    words: str
    numbers: str
    holds: bool | None  # None where it has no meaning, or is exactly on its boundary


def _above(words: str, left: str, a: float | None, right: str, b: float, sign: str = ">") -> Condition:
    """That a is above b, or with the sign `<` or `≤` below it."""
    if a is None or math.isnan(a):
        return Condition(words, f"{left} = –", None)
    found = "=" if on_boundary(a, b) else ">" if a > b else "<"
    digits = next((n for n in range(3, 10) if found == "=" or show(a, n) != show(b, n)), 10)
    numbers = f"{left} = {show(a, digits)} {found} " + (f"{right} = " if right else "") + show(b, digits)
    return Condition(words, numbers, found != ">" if sign == "≤" else None if found == "=" else found == sign)


def of_the_bugs(v: Values, level: Equilibrium | None) -> Iterator[Condition]:
    """Theorem 1, for one bug population."""
    yield _above(_("Bugs outbreed their deaths"), "$R$", v["R"], "", 1)
    if level is None:
        return
    gain, loss = map(float, linear_rates(v, level.state["V"]))
    yield _above(_("They outgrow the cracks"), "$Vbar$", level.state["V"], "$V_min$", v["V_min"])
    yield _above(_("A small surplus does not feed itself"), "$a$", gain, "$l$", loss, "≤")
    if gain <= loss:
        yield _above(_("They settle at any delay"), "−$a$", -gain, "$l$", loss, "≤")
    if (critical := level.details["tau_crit"]) is not None:
        yield _above(_("The delay is short enough"), "$tau$", v["tau"], "$tau_crit$", critical, "<")


def of_the_infection(found: tuple[Equilibrium, ...], level: Equilibrium) -> Iterator[Condition]:
    yield _above(_("Infection can invade"), "$Pi_0$", level.details["Pi_0"], "", 1)
    for each in found:
        if each.kind == "endemic" and each.state["V"] == level.state["V"]:
            yield _above(_("The endemic state holds against a nudge"), "$Pi$", each.details["Pi"], "", 1, "<")


def assumptions(v: Values) -> Iterator[Condition]:
    """Those of Theorem 2, with III.12 and III.14."""
    for x, who in (("N", _("People")), ("D", _("Dogs"))):
        healthy, sick, born = (float(v[name]) for name in (f"gamma_{x}s", f"gamma_{x}i", f"T_{x}"))
        yield _above(_("{who}: infection shortens life", who=who), f"$gamma_{x}i$", sick, f"$gamma_{x}s$", healthy)
        yield _above(_("{who}: not all are born infected", who=who), f"$T_{x}$", born, "", 1, "<")
        bound = f"1/(2 − $gamma_{x}s$/$gamma_{x}i$)"
        yield _above(
            _("{who}: few enough are born infected", who=who),
            f"$T_{x}$",
            born,
            bound,
            ratio(sick, 2 * sick - healthy),
            "≤",
        )
