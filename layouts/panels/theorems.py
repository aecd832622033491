"""The village's theorems as a checklist, with today's numbers."""

from collections.abc import Iterable

from chagas.models.village import conditions
from chagas.models.village.theorems import CYCLING
from chagas.text.language import _
from chagas.text.numerals import show
from layouts.parts.components import Markup, Node
from layouts.parts.scene import Children, Scene
from layouts.parts.text import nodes


def _list(found: Iterable[conditions.Condition]) -> Node:
    marks = {True: ("✓", _("holds")), False: ("✗", _("does not hold")), None: ("–", _("undecided"))}
    items = []
    for words, numbers, holds in found:
        tick = [
            "span",
            {"className": f"tick {str(holds).lower()}", "role": "img", "aria-label": marks[holds][1]},
            marks[holds][0],
        ]
        items.append(["li", {}, tick, ["span", {}, words, ["small", {}, *nodes(numbers)]]])
    return ["ul", {"className": "checklist"}, *items]


def checklist(scene: Scene) -> Children:
    phase = scene.first_phase
    assert phase.analysis is not None
    known = scene.address.model.derive(phase.values)
    found = phase.analysis.equilibria
    levels = [each for each in found if each.kind == "disease-free"]
    parts = []
    if not levels:
        parts += [["h2", {}, _("Theorem 1: case {case}", case="1.1")], _list(conditions.of_the_bugs(known, None))]
    for level in levels:
        parts.append(["h2", {}, _("Theorem 1: case {case}", case=level.details["case"])])
        parts.append(_list(conditions.of_the_bugs(known, level)))
        parts.append(["h2", {}, _("Theorem 2, with {bugs} bugs", bugs=show(level.state["V"]))])
        parts.append(_list(conditions.of_the_infection(found, level)))
        if level.details["case"] in CYCLING:
            parts.append(["p", {"className": "hint"}, _("These bugs cycle, so this theorem does not decide.")])
    rates = _(
        "Near the steady state, a surplus of bugs adds $a$ times itself after the delay, and is lost at the rate $l$."
    )
    assumed = list(conditions.assumptions(known))
    summary = _(
        "Theorem 2's assumptions: {held} of {count} hold",
        held=sum(bool(each.holds) for each in assumed),
        count=len(assumed),
    )
    parts += [["p", {"className": "hint"}, *nodes(rates)], ["details", {}, ["summary", {}, summary], _list(assumed)]]
    return [Markup(node=["section", {"className": "card beside"}, *parts])]
