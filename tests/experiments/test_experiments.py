import numpy as np
import pytest
from scipy import stats

import chagas
from chagas import InvalidInput, Scenario
from chagas.experiments.batches import completed
from chagas.experiments.bifurcations import Bifurcation
from chagas.experiments.correlations import partial_rank_correlations
from chagas.experiments.elasticities import Elasticities
from chagas.experiments.ensembles import Ensemble
from chagas.experiments.lever_curves import TABULATED
from chagas.experiments.levers import Levers
from chagas.experiments.sampling import latin_hypercube
from chagas.experiments.sensitivity import Sensitivity
from chagas.experiments.sweeps import Sweep
from chagas.models.registry import MODELS

VILLAGE, CONTROL, link = Scenario("village"), Scenario("control"), Scenario.from_link


def test_the_levers_give_the_sheets_table_2_and_points_of_elimination():
    curves = completed(Levers(CONTROL)).curves
    falls = [curve.fall("share_people", theta) for curve in curves for theta in TABULATED]
    assert falls == pytest.approx(
        [0.207, 0.431, 0.65, 0.851, 0.0059, 0.0123, 0.0193, 0.0267, -0.0038, -0.0012, 0.004, 0.0106],
        rel=0.005,
        abs=5e-5,
    )
    assert [curve.elimination.strength or 0 for curve in curves] == pytest.approx([5.816, 0, 174.5], rel=3e-4)
    assert "No strength" in curves[1].statement()


def test_a_lever_says_when_it_backfires_or_an_endemic_state_outlasts_it():
    assert "rises to 9.47 at 1.8 times" in completed(Levers(link("control?b_nt=0.5"))).curves[2].statement()
    assert "outlasts" in completed(Levers(link("control?humans=dynamic&N_t=500&N_nt=500"))).curves[0].statement()


def test_the_village_draws_chickens_under_all_three_choices_and_never_its_r():
    table = chagas.levers(VILLAGE)
    ends = table[table.parameter == "C_house"].groupby("option").Pi_0.last()
    assert ends["dilutes"] < ends["fixed"] == pytest.approx(53.48, abs=0.01) and ends["feeds"] > 54 and "R" not in table


def test_a_sweep_solves_for_its_threshold():
    assert chagas.sweep(Scenario("blowfly"), "C", outcome="share_people").attrs["thresholds"] == pytest.approx(
        [259.6], abs=0.05
    )


@pytest.mark.parametrize("outcome", ["Pi_0", "share_dogs", "end_D_i"])
def test_a_sweep_lowers_dependent_values_as_the_page_does(outcome):
    assert set(chagas.sweep(VILLAGE, "K_house", "H", outcome=outcome, grid=4).status) == {"ok"}


def test_a_contour_map_holds_each_point_where_it_belongs():
    point = chagas.sweep(CONTROL, "mu_v", "q", grid=5).iloc[7]
    assert pytest.approx(chagas.analyse(CONTROL.replace(mu_v=point.mu_v, q=point.q)).numbers["R_0"]) == point.R_0


def test_the_diagram_marks_the_hopf_point_and_the_cycle_beyond_it():
    table = chagas.bifurcation(link("village?d_h=0.09"), "tau", xrange=(10, 40))
    assert table.attrs["events"] == [{"kind": "hopf", "at": pytest.approx(19.51, abs=0.005)}]
    cycle = chagas.simulate(link("village?d_h=0.09&tau=40"), np.linspace(9000, 10000, 3000))["V"]
    ends = table[table.tau == 40].groupby("kind").V.last()
    assert (ends["cycle minimum"], ends["cycle maximum"]) == pytest.approx((cycle.min(), cycle.max()), rel=2e-3)
    assert table[table.kind == "cycle maximum"].tau.min() > 19.51


def test_the_diagram_finds_two_folds_with_three_sizes_between():
    table = chagas.bifurcation(link("village?A=500"), "E")
    assert [event["kind"] for event in table.attrs["events"]] == ["fold", "fold"]
    three = table[np.isclose(table.E, 0.2) & (table.kind == "endemic")]
    assert three.V.tolist() == pytest.approx([1672.7, 7131.7, 18075.6], abs=0.06) and three.stable.tolist() == [
        True,
        False,
        True,
    ]


def test_the_rightmost_root_is_the_growth_rate():
    scenario = link("village?d_h=0.09")
    rightmost = chagas.roots(scenario).groupby("equilibrium")["real"].max()
    assert rightmost.tolist() == pytest.approx([each.growth_rate for each in chagas.analyse(scenario).equilibria])


def test_elasticities_of_r0():
    found = chagas.elasticities(CONTROL).elasticity
    assert found[["mu_v", "b_t", "N_t", "N_nt"]].tolist() == pytest.approx([-1, 1.0973, 0.4144, -0.0632], abs=5e-5)


def test_prcc_of_the_wild_cycle():
    wanted = dict(
        phi=0.83,
        eta=0.83,
        epsilon=0.83,
        beta=0.82,
        gamma=0.08,
        alpha=-0.5,
        lambda_h=-0.67,
        lambda_v=-0.83,
        rho=-0.83,
        sigma=-0.83,
    )
    table = chagas.sensitivity(Scenario("sylvatic"), samples=100_000)
    assert table.prcc.to_dict() == pytest.approx(wanted, abs=0.01)
    assert ((table.low < table.prcc) & (table.prcc < table.high) & (table.high - table.low < 0.02)).all()


def test_prcc_is_the_correlation_of_rank_residuals_also_with_ties():
    random = np.random.default_rng(6)
    inputs = random.integers(0, 9, (80, 3)).astype(float)
    output = inputs @ [1, -2, 0] + random.normal(0, 2, 80)
    ranks = stats.rankdata(np.column_stack([inputs, output]), axis=0)
    others = np.column_stack([np.ones(80), ranks[:, 1:3]])
    residuals = ranks[:, [0, 3]] - others @ np.linalg.lstsq(others, ranks[:, [0, 3]])[0]
    assert partial_rank_correlations(inputs, output)[0] == pytest.approx(stats.pearsonr(*residuals.T).statistic)


def test_a_hypercube_fills_every_slice_and_a_seed_never_changes_its_meaning():
    points = latin_hypercube(3, 50, 0)
    assert (np.arange(50) == np.sort((points * 50).astype(int), axis=0).T).all()
    assert (points[:4, 0] * 50).astype(int).tolist() == [28, 11, 10, 41]


@pytest.mark.parametrize("outcome", ["Pi_0", "end_V"])
def test_invalid_samples_are_counted(outcome):
    counts = chagas.sensitivity(
        VILLAGE, {"V_min_house": (100, 900), "d_h": (0.01, 0.02)}, outcome=outcome, samples=100
    ).attrs["counts"]
    assert counts == {"ok": 50, "invalid": 50, "failed": 0, "undefined": 0}


def test_failed_runs_are_counted():
    counts = chagas.ensemble(VILLAGE, {"b_h": (1e-5, 100, "log")}, samples=7).attrs["counts"]
    assert counts["failed"] >= 1 and counts["ok"] + counts["failed"] == 7


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: chagas.sensitivity(CONTROL, {"mu_nt": (1e-4, 1e-3)}), "in every sample"),
        (lambda: chagas.sensitivity(CONTROL, samples=5), "at least 15"),
        (lambda: chagas.elasticities(link("control?mu_v=0.1"), outcome="share_people"), "is 0"),
        (lambda: chagas.sensitivity(CONTROL, samples=10**9), "100,000"),
        (lambda: chagas.ensemble(CONTROL, samples=2001), "2,000"),
        (lambda: chagas.sweep(CONTROL, "q", "mu_v", grid=201), "200"),
        (lambda: chagas.sweep(CONTROL, "q", xrange=(0, 2)), "from 0 to 1"),
        (lambda: chagas.sweep(CONTROL, "q", xrange=(0, 1, "log")), "above 0"),
        (lambda: chagas.regions(VILLAGE, "R", "d_h"), "same parameter"),
        (lambda: chagas.bifurcation(Scenario("stages")), "no steady states"),
        (lambda: chagas.compare(VILLAGE, CONTROL), "one model"),
    ],
)
def test_what_cannot_be_done_is_explained(ask, cause):
    with pytest.raises(InvalidInput, match=cause):
        ask()


def test_an_ensembles_envelope_is_that_of_its_own_runs():
    table = chagas.ensemble(VILLAGE, {"d_m": (0.002, 0.006)}, curve="V", samples=9, seed=3)
    ends = sorted(
        chagas.simulate(VILLAGE.replace(d_m=value), [18250])["V"].iloc[0] for value in table.attrs["samples"]["d_m"]
    )
    assert table.iloc[-1][["min", "median", "max"]].tolist() == pytest.approx(ends[::4], rel=1e-4)


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        (n, k)
        for n in MODELS
        for k in (Levers, Sweep, Bifurcation, Elasticities, Sensitivity, Ensemble)
        if MODELS[n].theory or k is not Bifurcation
        if MODELS[n].levers or k is not Levers
    ],
)
def test_a_result_does_not_depend_on_how_its_work_was_cut(name, kind):
    scenario = Scenario(name, years=2)
    whole = kind(scenario).rows(0, size := min(kind(scenario).size, 60))
    cuts = sorted({0, 1, min(4, size), size // 2, size})
    parts = np.concatenate([kind(scenario).rows(a, b) for a, b in zip(cuts, cuts[1:], strict=False)])
    np.testing.assert_array_equal(parts.view(float), whole.view(float))
    assert (whole["status"] == 0).mean() > 0.5


def test_infections_averted_follow_from_the_balance_of_infected_people():
    def new_cases(scenario):  # those infected at the end, less those at the start, and all who died infected
        people = chagas.simulate(scenario, np.linspace(0, 18250, 20001))["N_i"]
        return people.iloc[-1] - people.iloc[0] + scenario.values["gamma_Ni"] * np.trapezoid(people, people.index)

    sprayed = link("village?d_m@10=0.012&d_m@20=0.00327")
    assert chagas.infections_averted(sprayed) == pytest.approx(new_cases(VILLAGE) - new_cases(sprayed), rel=1e-3)


def test_a_comparison_lists_what_differs_and_what_that_did():
    table = chagas.compare(CONTROL, CONTROL.replace(q=1))
    assert table.loc["q"].tolist() == [0.04, 1] and "mu_v" not in table.index
    assert table.loc["R_0"].tolist() == pytest.approx([5.816, 5.716], abs=1e-3)
