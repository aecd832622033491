"""The long run in a plain sentence, for the village and for the models that share its bugs and hosts."""

import math

from chagas.definition.parameters import Values
from chagas.definition.theory import Equilibrium, Seen, on_boundary
from chagas.text.language import _
from chagas.text.numerals import show, show_percent

_UNSEEN = Seen()


def _infection(v: Values, found: tuple[Equilibrium, ...], bugs: float) -> str:
    endemic = [each for each in found if each.state["V"] == bugs and each.state["N_i"] + each.state["D_i"] > 0]
    if not endemic:
        return _("the infection dies out")
    if not endemic[0].state["N_i"]:
        return _("the infection stays among the dogs")
    share = show_percent(endemic[0].state["N_i"] / v["N"], 2)
    return _("the infection stays: {share} of people carry it", share=share)


def _cycles(v: Values, level: Equilibrium) -> bool:
    return level.details["tau_crit"] is not None and v["tau"] > level.details["tau_crit"]


def _future(v: Values, found: tuple[Equilibrium, ...], level: Equilibrium, seen: Seen) -> dict[str, str]:
    """What the bugs and the infection do at a steady state, or around it."""
    if not _cycles(v, level):
        bugs = level.state["V"]
        return {"bugs": _("settle at {bugs}", bugs=show(bugs)), "infection": _infection(v, found, bugs)}
    if seen.cycle is None:
        return {"bugs": _("cycle"), "infection": _("the theorems do not decide the infection")}
    cycle = seen.cycle
    sizes = {"fewest": show(cycle.fewest), "most": show(cycle.most), "mean": show(cycle.mean)}
    return {
        "bugs": _("cycle around {mean} on average, between {fewest} and {most}", **sizes),
        "infection": _("the infection stays") if cycle.infection_growth > 0 else _("the infection dies out"),
    }


def _one_future(v: Values, found: tuple[Equilibrium, ...], level: Equilibrium, seen: Seen) -> str:
    future = _future(v, found, level, seen)
    if on_boundary(level.details["tau_crit"], v["tau"]):
        return _("The delay is exactly the critical one, where the theorems do not decide whether the bugs settle.")
    if seen.no_infection:
        return _("The bugs {bugs}. This run starts with no infection, so it never has any.", **future)
    if _cycles(v, level):
        return _("The bugs never settle: they {bugs}. In the long run {infection}.", **future)
    if on_boundary(level.details["Pi_0"]):
        return _("The bugs {bugs}. With $Pi_0$ = 1 the theorems do not decide the infection.", **future)
    return _("The bugs {bugs} and {infection} in the long run.", **future)


def _two_futures(v: Values, found: tuple[Equilibrium, ...], levels: list[Equilibrium], seen: Seen) -> list[str]:
    """With a delay, a start above the state between them can still crash to the smaller. Only a run tells."""
    smaller, between, larger = levels
    if seen.cycle and seen.cycle.most < between.state["V"] and not _cycles(v, smaller):
        unstable = _(
            "A larger steady state, at {bugs}, is unstable, and the bugs fall from it.", bugs=show(larger.state["V"])
        )
        if not seen.reaches_larger:
            return [_one_future(v, found, smaller, seen), unstable]
        seen = Seen(no_infection=seen.no_infection, reaches_larger=True)  # the cycle measured is not this run's
    small = _future(v, found, smaller, _UNSEEN)
    large = _future(v, found, larger, seen)
    if seen.reaches_larger is None:
        return [_("Two futures: the bugs {small}, or {large}.", small=small["bugs"], large=large["bugs"])]
    own, other = (large, small) if seen.reaches_larger else (small, large)
    if seen.no_infection:
        return [
            _("Two futures. From this start the bugs {bugs}, with no infection.", **own),
            _("From another start they {bugs}.", **other),
        ]
    return [
        _("Two futures. From this start the bugs {bugs}, and {infection} in the long run.", **own),
        _("From another start they {bugs}, and {infection}.", **other),
    ]


def bugs_and_infection(v: Values, found: tuple[Equilibrium, ...], seen: Seen = _UNSEEN) -> tuple[str, ...]:
    """For the models whose bugs grow with a delay, whatever the infection does."""
    notes = []
    if math.isnan(v["Pi_0"]):
        notes.append(_("Births alone keep the infection going, even with no bugs, so $Pi_0$ has no meaning."))
    if on_boundary(v["R"]) or math.isnan(v["R"]):
        return _("Bug births exactly balance deaths ($R$ = 1), where the theorems do not decide."), *notes
    levels = [each for each in found if each.kind == "disease-free"]
    if not levels and seen.no_infection:
        return _("The bugs die out in the long run. This run starts with no infection, so it never has any."), *notes
    if not levels:
        return _("The bugs die out, and {infection} in the long run.", infection=_infection(v, found, 0.0)), *notes
    if _cycles(v, levels[-1]) and seen.cycle and seen.cycle.swings:
        notes.append(_("$Pi_0$ is for bugs that hold still, so it does not decide here."))
    if len(levels) == 3:
        return *_two_futures(v, found, levels, seen), *notes
    return _one_future(v, found, levels[-1], seen), *notes
