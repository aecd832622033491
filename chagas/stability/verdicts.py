"""The long run in a plain sentence."""

import math

from chagas.language import _
from chagas.models.parameters import Values
from chagas.numerals import show, show_percent
from chagas.stability.results import Equilibrium, on_boundary


def _infection(v: Values, found: tuple[Equilibrium, ...], bugs: float) -> str:
    endemic = [each for each in found if each.state["V"] == bugs and each.state["N_i"] + each.state["D_i"] > 0]
    if not endemic:
        return _("the infection dies out")
    if not endemic[0].state["N_i"]:
        return _("the infection stays among the dogs")
    share = show_percent(endemic[0].state["N_i"] / v["N"], 2)
    return _("the infection stays: {share} of people carry it", share=share)


def bugs_and_infection(v: Values, found: tuple[Equilibrium, ...]) -> tuple[str, ...]:
    """For the models whose bugs grow with a delay, whatever the infection does."""
    notes = []
    if math.isnan(v["Pi_0"]):
        notes.append(_("Births alone keep the infection going, even with no bugs, so $Pi_0$ has no meaning."))
    if on_boundary(v["R"]) or math.isnan(v["R"]):
        return _("Bug births exactly balance deaths ($R$ = 1), where the theorems do not decide."), *notes
    levels = [each for each in found if each.kind == "disease-free"]
    if not levels:
        return _("The bugs die out, and {infection}.", infection=_infection(v, found, 0.0)), *notes
    level = levels[-1]
    bugs, critical = level.state["V"], level.details["tau_crit"]
    cycles = critical is not None and v["tau"] > critical
    fields = {"bugs": show(bugs), "infection": _infection(v, found, bugs)}
    if len(levels) > 1:
        small, edge = (each.state["V"] for each in levels[:2])
        if cycles:
            notes.append(_("The larger population is unstable: the numbers cycle around it, or fall to the smaller."))
        notes.append(_("With the smaller population, {infection}.", infection=_infection(v, found, small)))
        notes.append(_("With the larger population, {infection}.", **fields))
        sentence = _(
            "Two futures: the bugs head for {small} from a start below about {edge}, and for {bugs} from above it.",
            small=show(small),
            edge=show(edge),
            **fields,
        )
    elif on_boundary(critical, v["tau"]):
        sentence = _("The delay is exactly the critical one, where the theorems do not decide whether the bugs settle.")
    elif cycles:
        sentence = _("The bugs never settle: their numbers cycle around {bugs}.", **fields)
        notes.append(_("If they held still at that level, {infection}.", **fields))
    elif on_boundary(level.details["Pi_0"]):
        sentence = _("The bugs settle at {bugs}. With $Pi_0$ = 1 the theorems do not decide the infection.", **fields)
    else:
        sentence = _("The bugs settle at {bugs} and {infection}.", **fields)
    return sentence, *notes


def undecided() -> str:
    return _("Each infection exactly replaces itself ($R_0$ = 1), where the theory does not decide.")
