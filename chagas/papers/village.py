"""The village and blowfly papers."""

from collections.abc import Callable

import numpy as np

from chagas.definition.axes import Axis
from chagas.definition.parameters import YEAR
from chagas.experiments.phases import analyse_start, equilibria_at_start
from chagas.experiments.spectra import roots_of
from chagas.experiments.sweeps import crossings
from chagas.papers.checks import Check, Finding, compared, listed, preset_link
from chagas.scenarios.scenario import Scenario
from chagas.simulation.detailed import detailed_run
from chagas.text.language import Text, _
from chagas.text.numerals import show


def _case(printed: str) -> Callable[[Scenario], Finding]:
    def find(scenario: Scenario) -> Finding:
        found = equilibria_at_start(scenario)[-1]
        numbers = {name: found.details[name] for name in ("tau_crit", "Pi_0") if found.details.get(name)}
        computed = [
            _("Case {case}", case=found.details["case"]),
            _("stable") if found.stable else _("unstable"),
            listed(numbers),
        ]
        paper = _("Case {case}", case=printed) if printed else _("Not given")
        return Finding(paper, "; ".join(filter(None, computed)), [found.details["case"] == printed] if printed else [])

    return find


def _baseline(scenario: Scenario) -> Finding:
    found = equilibria_at_start(scenario)[-1]
    case, invasion, stability = (found.details[name] for name in ("case", "Pi_0", "Pi"))
    computed = f"{_('Case {case}', case=case)}; {listed({'Pi_0': invasion, 'Pi': stability})}; {listed(found.state, 6)}"
    return Finding(
        _("Case {case}", case="1.3c") + "; $Pi_0$ > 1; $Pi$ < 1",
        computed,
        [case == "1.3c", invasion > 1, stability < 1],
    )


def _cycles(scenario: Scenario) -> Finding:
    return Finding(_("No parameters found for case {case}", case="1.3d"), _case("")(scenario).computed)


def _futures(scenario: Scenario) -> Finding:
    levels = [each for each in equilibria_at_start(scenario) if each.kind == "disease-free"]
    paper = _("One bug population") + ". " + _("No parameters found for case {case}", case="1.3a")
    return Finding(
        paper,
        "; ".join(f"$Vbar$ = {show(each.state['V'], 6)} ({each.details['case']})" for each in levels),
        [len(levels) == 1],
    )


def _village(title: Text, preset: str, find: Callable[[Scenario], Finding]) -> Check:
    return Check(title, preset_link("village", preset), find)


def figure(number: object) -> Text:
    return Text("Fig. {number}", number=number)


def village_checks() -> tuple[Check, ...]:
    return (
        _village(Text("Baseline, and Fig. 6"), "fig6", _baseline),
        *(
            _village(figure(n), f"fig{n}", _case(case))
            for n, case in enumerate(("1.1", "1.2a", "1.2b", "1.2c", "1.3b"), 1)
        ),
        _village(Text("Cycles in the cracks"), "cracks", _case("")),
        _village(Text("Cycles"), "cycles", _cycles),
        _village(Text("Two possible futures"), "futures", _futures),
    )


def _steady(names: dict[str, float]) -> Callable[[Scenario], Finding]:
    def find(scenario: Scenario) -> Finding:
        found = equilibria_at_start(scenario)[-1]
        return compared({name: found.state[name] for name in names} | {"Pi_0": found.details["Pi_0"]}, names, 6)

    return find


def _eigenvalues(scenario: Scenario) -> Finding:
    free, endemic = (sum(root.real > 0 for root in roots) for _state, roots in roots_of(scenario)[1:])
    message = _("Positive eigenvalues: {free} without disease, and {endemic} at the endemic state")
    return Finding(
        message.format(free=1, endemic=0), message.format(free=free, endemic=endemic), [free == 1, endemic == 0]
    )


def _monotone(name: str, sign: int) -> Callable[[Scenario], Finding]:
    def find(scenario: Scenario) -> Finding:
        run = detailed_run(scenario)
        curve = run.columns()[name]
        turn = int(np.argmin(sign * curve))
        fields = {
            "name": f"${name}$",
            "start": show(curve[0], 5),
            "turn": show(curve[turn], 5),
            "year": show(run.days[turn] / YEAR, 2),
        }
        return Finding(
            _("A monotone approach"),
            _("{name} first goes from {start} to {turn}, at year {year}", **fields),
            [turn == 0],
        )

    return find


def _chickens(scenario: Scenario) -> Finding:
    computed = _(
        "{numbers}, and 1 at {point}",
        numbers=listed({"Pi_0": analyse_start(scenario).numbers["Pi_0"]}),
        point=listed({"C": crossings(scenario, Axis("C", 0, 1000), "Pi_0")[0]}),
    )
    return Finding(_("Not given"), computed)


def blowfly_checks() -> tuple[Check, ...]:
    both = preset_link("blowfly", "fig1")
    return (
        Check(Text("The bug population"), "/blowfly", _steady({"V": 31500})),
        Check(Text("The endemic state"), "/blowfly", _steady({"V_i": 9239, "N_i": 86, "D_i": 51})),
        Check(Text("Eigenvalues"), "/blowfly?tab=explore&tool=roots", _eigenvalues),
        Check(Text("Fig. 1, from below"), both, _monotone("N_i", 1)),
        Check(Text("Fig. 1, from above"), preset_link("blowfly", "above"), _monotone("V_i", -1)),
        Check(Text("Chickens that eliminate"), preset_link("blowfly", "chickens"), _chickens),
        Check(
            Text("Cycles"),
            preset_link("blowfly", "cycles"),
            lambda s: compared({"tau_crit": equilibria_at_start(s)[-1].details["tau_crit"]}, {}),
        ),
    )
