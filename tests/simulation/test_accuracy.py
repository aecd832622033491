import numpy as np
import pytest

import chagas
from chagas import Scenario, SolverError
from chagas.experiments.ensembles import Ensemble
from chagas.experiments.measuring import runs_of, variants
from chagas.experiments.sweeps import Sweep
from chagas.models.registry import MODELS
from chagas.simulation.accuracy import PROMISED_ERROR, gap_between
from chagas.simulation.detailed import detailed_run
from chagas.simulation.runs import Run, last_day, run, run_many
from tests.support import random_scenario


def seeded_scenario(name, random):
    model = MODELS[name]
    delay = {model.delay: 10 ** random.uniform(0.5, 3.3)} if model.delay and model.theory else {}
    return random_scenario(name, random, spread=8 if model.theory else 3, **delay)


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("count", [3, pytest.param(300, marks=pytest.mark.slow)])
def test_a_picture_at_rest_is_within_half_a_percent_or_says_that_it_is_not(name, count):
    model, random, gaps, flagged = MODELS[name], np.random.default_rng(11), [], 0
    for _ in range(count if model.theory else count // 3):
        scenario = seeded_scenario(name, random)
        try:
            drawn = detailed_run(scenario)
            exact = run(scenario, drawn.days, engine="kernel" if model.delay else "scipy", tolerance=1e-12)
        except SolverError:
            continue
        flagged += drawn.too_sensitive
        gaps += [] if drawn.too_sensitive else [gap_between(drawn, exact)]
    print(f"{name}: {len(gaps)} runs within {max(gaps):.1e}, and {flagged} too sensitive")
    assert max(gaps) <= PROMISED_ERROR
    assert len(gaps) >= 0.85 * (count if model.theory else count // 3)


def error_of(drawn, scenarios, days, column):
    """Against runs that are far finer, as a share of the largest value drawn."""
    exact = np.full(drawn.shape, np.nan)
    for i, scenario in enumerate(scenarios):
        (finer,) = run_many([scenario], days, 1e-12) if scenario else [None]
        if isinstance(finer, Run):
            exact[i] = finer.columns()[column]
    return np.nanmax(np.abs(drawn - exact), initial=0) / np.nanmax(exact, initial=1e-30)


def errors_of_experiments(scenario, size):
    """Of a sweep and of an ensemble, with NaN for one that says it is too sensitive."""
    column = MODELS[scenario.model].populations[0].columns[0]
    sweep = Sweep(scenario, outcome=f"end_{column}", grid=size)
    ensemble = Ensemble(scenario, curve=column, samples=size)
    errors = []
    for experiment, field, scenarios, days in (
        (sweep, f"end_{column}", variants(scenario, sweep.settings, drawn=False), np.array([last_day(scenario)])),
        (ensemble, "curve", variants(scenario, ensemble.drawn, drawn=True), ensemble.days),
    ):
        rows = experiment.rows(0, experiment.size)
        if experiment.result(rows).too_sensitive:
            errors.append(np.nan)
        elif not getattr(experiment, "pooled", False):
            errors.append(error_of(rows[field].reshape(len(rows), -1), scenarios, days, column))
    return errors


def test_a_sweep_and_an_ensemble_of_cycling_bugs_are_within_half_a_percent():
    assert np.max(errors_of_experiments(Scenario.from_link("village?d_h=0.05&tau=900&years=40"), 21)) <= PROMISED_ERROR


def test_an_experiment_checks_the_runs_between_the_ends_of_its_ranges():
    sweep = Sweep(Scenario.from_link("village?d_h=0.05&tau=900&years=40"), outcome="end_V", grid=21)
    scenarios, days = variants(sweep.scenario, sweep.settings, drawn=False), np.linspace(0, 365 * 40, 201)
    exact = run_many(scenarios, days, 1e-12)
    unchecked = list(map(gap_between, run_many(scenarios, days, sweep.care.tolerance), exact))
    assert max(unchecked[0], unchecked[-1]) < PROMISED_ERROR < max(unchecked)
    checked = runs_of(scenarios, days, sweep.care)
    assert max(map(gap_between, checked, exact)) <= PROMISED_ERROR
    assert not any(run.too_sensitive for run in checked)


def test_an_experiment_on_chaotic_runs_says_that_they_are_too_sensitive():
    chaotic = Scenario.from_link("blowfly?d_h=2&d_m=0.1&tau=100&years=100")
    table = chagas.sweep(chaotic, "d_h", xrange=(1.9, 2), grid=2, outcome="end_V")
    assert table.attrs["too_sensitive"]
    assert table.attrs["counts"]["ok"] == 2
    assert not chagas.sweep(Scenario("village"), grid=2, outcome="end_V").attrs["too_sensitive"]


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_sweeps_and_ensembles_are_within_half_a_percent_or_say_that_they_are_not(name):
    random = np.random.default_rng(12)
    count, size = (100, 20) if MODELS[name].theory else (10, 8)
    errors = np.concatenate([errors_of_experiments(seeded_scenario(name, random), size) for _ in range(count)])
    print(f"{name}: {len(errors)} experiments within {np.nanmax(errors):.1e}, {np.isnan(errors).sum()} too sensitive")
    assert np.nanmax(errors) <= PROMISED_ERROR
    assert np.isnan(errors).mean() <= 0.1
