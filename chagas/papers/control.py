"""The control paper and the wild-cycle supplement."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize_scalar

from chagas.experiments.batches import completed
from chagas.experiments.elimination import elimination
from chagas.experiments.lever_curves import TABULATED
from chagas.experiments.measuring import measure, numbers_at
from chagas.experiments.outcomes import outcomes_of
from chagas.experiments.phases import analyse_start
from chagas.experiments.sensitivity import Sensitivity
from chagas.papers.checks import Check, Finding, compared, listed, near, preset_link
from chagas.scenarios.scenario import Scenario, model_of
from chagas.text.language import Text, _
from chagas.text.numerals import show, show_percent

Find = Callable[[Scenario], Finding]
TABLE_2 = ((0.16, 0.37, 0.58, 0.80), (0.005, 0.009, 0.01, 0.02), (-0.003, -0.0008, 0.003, 0.008))


def _numbers(**printed: float) -> Find:
    return lambda scenario: compared({name: analyse_start(scenario).numbers[name] or 0 for name in printed}, printed)


def _strength(lever: int, printed: float) -> Find:
    """The paper gives a strength that must be exceeded. Ours agrees if it is above that, by no more than a tenth."""

    def find(scenario: Scenario) -> Finding:
        found = elimination(Scenario("control"), model_of(scenario).levers[lever]).strength or np.inf
        return Finding(f"θ > {show(printed)}", f"θ = {show(found, 4)}", [printed < found < 1.1 * printed])

    return find


def _peak(paper: Text, expected: Callable[[float], bool]) -> Find:
    def find(scenario: Scenario) -> Finding:
        top = minimize_scalar(lambda n: -numbers_at(scenario, {"N_nt": n})["R_0"], bounds=(0, 1e5))
        return Finding(
            str(paper),
            _("The peak: {numbers}", numbers=listed({"R_0": -top.fun, "N_nt": round(top.x)})),
            [expected(top.x)],
        )

    return find


def _bistable(scenario: Scenario) -> Finding:
    found = analyse_start(scenario)
    states = [
        f"$I_v$ = {show(each.state['I_v'])} ({_('stable') if each.stable else _('unstable')})"
        for each in found.equilibria[1:]
    ]
    return Finding(_("Not given"), "; ".join([listed({"R_0": found.numbers["R_0"]}, 3), *states]))


def _people_infected(scenario: Scenario, name: str, values: list[float]) -> np.ndarray:
    return measure(scenario, {name: np.array(values)}, [outcomes_of(model_of(scenario))["share_people"]])[
        "share_people"
    ]


def _no_deaths(scenario: Scenario) -> Finding:
    now, before = (analyse_start(each).numbers for each in (scenario, Scenario("control")))
    shares = _people_infected(scenario, "sigma", [0, Scenario("control").values["sigma"]])
    ours, theirs = ({name: each[name] or 0 for name in ("R_0", "R_h")} for each in (now, before))
    computed = _(
        "{now}, with {share} of people infected. With deaths: {before}, and {was}",
        now=listed(ours),
        share=show_percent(shares[0]),
        before=listed(theirs),
        was=show_percent(shares[1]),
    )
    # We take "little" to mean within a tenth.
    return Finding(_("Little difference"), computed, [abs(ours[name] / theirs[name] - 1) < 0.1 for name in ours])


def _table_2(lever: int) -> Find:
    def falls(scenario: Scenario) -> np.ndarray:
        name = model_of(scenario).levers[lever].parameter
        shares = _people_infected(scenario, name, [scenario.values[name] * theta for theta in (1, *TABULATED)])
        return np.asarray(1 - shares[1:] / shares[0])

    def find(scenario: Scenario) -> Finding:
        stated = falls(scenario)
        tried = falls(scenario.replace(sigma=0.00009))
        rows = ["; ".join(map(show, row)) for row in (TABLE_2[lever], stated, tried)]
        computed = _(
            "{stated}. With $sigma$ = 0.00009, which we found by trial: {tried}", stated=rows[1], tried=rows[2]
        )
        return Finding(rows[0], computed, list(map(near, stated, TABLE_2[lever])))

    return find


def control_checks() -> tuple[Check, ...]:
    def link(preset: str) -> str:
        return preset_link("control", preset, tab="control", units="theta")

    levers = model_of(Scenario("control")).levers
    return (
        Check(
            Text("The reproduction numbers ($R_0$ is once printed as 5.88)"),
            "/control",
            _numbers(R_0=5.8, R_h=1.3, R_t=11.4),
        ),
        Check(Text("Mortality that eliminates"), preset_link("control", "insecticide"), _strength(0, 5.8)),
        Check(Text("Everyone treated"), preset_link("control", "treated"), _numbers(R_0=5.71, R_h=0.5)),
        Check(Text("Chickens that eliminate"), link("baseline"), _strength(2, 160)),
        Check(
            Text("Fig. 2: chickens that backfire"),
            link("backfire"),
            _peak(Text("$R_0$ rises, then falls"), lambda n: 3000 < n < 75000),
        ),
        Check(
            Text("The peak at the baseline (equation 4.28)"),
            "/control?tab=explore&x=N_nt&xrange=0:3000",
            _peak(Text("At a negative $N_nt$"), lambda n: n < 1),
        ),
        Check(Text("R₀ below 1 is not enough"), preset_link("control", "bistable", tab="stability"), _bistable),
        Check(Text("No deaths from the disease"), preset_link("control", "no-deaths"), _no_deaths),
        *(
            Check(
                Text("Table 2: $eta$ at θ = 2, 3, 4, 5 ({measure})", measure=each.label), link("baseline"), _table_2(i)
            )
            for i, each in enumerate(levers)
        ),
    )


def _wild(scenario: Scenario) -> Finding:
    found = analyse_start(scenario)
    state = found.equilibria[-1].state
    return compared(
        {"R_0": found.numbers["R_0"] or 0} | {name: round(state[name], 3) for name in ("I_v", "I_h", "C_h")}, {}, 5
    )


def _correlations(scenario: Scenario) -> Finding:
    found = completed(Sensitivity(scenario, samples=100_000)).coefficients
    return Finding(
        _("Neither the ranges nor the values are in the text"),
        listed({name: round(each[0], 2) for name, each in found.items()}),
    )


def sylvatic_checks() -> tuple[Check, ...]:
    presets = model_of(Scenario("sylvatic")).presets[:4]
    return (
        *(Check(each.title, preset_link("sylvatic", each.name), _wild) for each in presets),
        Check(
            Text("PRCC of $R_0$, with each parameter within ±50%"),
            preset_link("sylvatic", "fig1", samples="100000"),
            _correlations,
        ),
    )
