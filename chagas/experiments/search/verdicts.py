"""The analysis of a user's own model, in words that claim only what was run and what was found."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.definition.parameters import Values
from chagas.definition.rates import reads_the_day
from chagas.definition.theory import Equilibrium
from chagas.experiments.search.states import equilibria_in
from chagas.experiments.search.system import tallies_of
from chagas.scenarios.clocks import clock_of
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.curves import peaks_and_troughs
from chagas.simulation.runs import Run
from chagas.stability.analysis import Analysis
from chagas.text.language import _
from chagas.text.numerals import show

_NEAR = 0.01  # of a curve's largest size
_NAMED = 3


def _core(model: Model) -> list[str]:
    return [name for name in model.state_names if name not in tallies_of(model)]


def _in_words(model: Model, state: Mapping[str, float], vanishing: Collection[str] = ()) -> str:
    """The first few states, and always the one in focus."""
    known = [name for name in model.state_names if np.isfinite(state[name])]
    chosen = sorted(known, key=lambda name: name != model.focus.curve)[: len(known) if len(known) <= 4 else _NAMED]
    values = {name: "≈\u00a00" if name in vanishing else f"=\u00a0{show(state[name])}" for name in known}
    return "; ".join(f"${name}$\u00a0{value}" for name, value in values.items() if name in chosen)


def _of_the_search(model: Model, found: tuple[Equilibrium, ...]) -> str:
    if reads_the_day(model):
        return _("This model is your own. Its rates depend on $t$, so it has no steady states.")
    if not found:
        return _("This model is your own. A numerical search found no steady state, but may have missed one.")
    counts = {
        _("{count} stable"): sum(each.stable for each in found),
        _("{count} unstable"): sum(each.growth_rate > 0 for each in found),
        _("{count} undecided"): sum(not abs(each.growth_rate) > 0 for each in found),
    }
    listed = ", ".join(words.format(count=count) for words, count in counts.items() if count)
    return _("This model is your own. Steady states that a numerical search found: {counts}.", counts=listed)


def analyse_search(scenario: Scenario, values: Values, phase: int = 0) -> Analysis:
    """`values` are those of the phase."""
    model = model_of(scenario)
    found = equilibria_in(scenario, phase)
    known = model.derive(values)
    numbers = {number.name: float(known[number.name]) for number in model.numbers}
    return Analysis(model.name, numbers, found, _of_the_search(model, found))


def _distance(run: Run, state: Equilibrium, rows: slice) -> float:
    curves = [(run.known()[name], state.state[name]) for name in _core(model_of(run.scenario))]
    return max(np.abs(curve[rows] - level).max() / (np.abs(curve).max() + 1e-30) for curve, level in curves)


def _swings(curve: Array) -> bool:
    late = curve[len(curve) // 2 :]
    turns = peaks_and_troughs(late)
    return len(turns) > 2 and np.ptp(late[turns[-3:]]) > 2 * _NEAR * np.abs(curve).max()


def _at_the_end(run: Run) -> str:
    model = model_of(run.scenario)
    curves = {name: run.known()[name] for name in model.state_names}
    vanishing = [name for name, each in curves.items() if 0 < abs(each[-1]) < 1e-5 * np.abs(each).max()]
    return _in_words(model, {name: each[-1] for name, each in curves.items()}, vanishing)


def end_of(run: Run) -> str:
    return _(
        "The run ends {when} with {values}.", when=clock_of(run.scenario).on(run.days[-1]), values=_at_the_end(run)
    )


def _at_rest(run: Run, state: Equilibrium) -> tuple[str, ...]:
    values = _in_words(model_of(run.scenario), state.state)
    if state.stable:
        return (_("The run settles at a stable steady state: {values}.", values=values),)
    if state.details.get("isolated", True):
        if state.growth_rate > 0:
            return (_("The run ends beside an unstable steady state: {values}.", values=values),)
        return (_("The run ends at a steady state of undecided stability: {values}.", values=values),)
    return (
        _("The run comes to rest at {values}.", values=_at_the_end(run)),
        _("Where it rests may depend on the start."),
    )


def with_the_run(analysis: Analysis, run: Run) -> Analysis:
    model = model_of(run.scenario)
    found = analysis.equilibria
    last_stretch = slice(-max(len(run.days) // 20, 1), None)
    nearest = min(found, key=lambda each: _distance(run, each, last_stretch), default=None)
    if nearest and _distance(run, nearest, last_stretch) < _NEAR:
        verdict, *notes = _at_rest(run, nearest)
        return replace(analysis, verdict=verdict, notes=(analysis.verdict, *notes))
    verdict = end_of(run)
    if any(_swings(run.known()[name]) for name in _core(model)):
        verdict = _("The run is still swinging when it ends {when}.", when=clock_of(run.scenario).on(run.days[-1]))
    notes = []
    if stable := [each for each in found if each.stable]:
        closest = min(stable, key=lambda each: _distance(run, each, last_stretch))
        notes.append(_("The nearest stable one has {values}.", values=_in_words(model, closest.state)))
    return replace(analysis, verdict=verdict, notes=(analysis.verdict, *notes))
