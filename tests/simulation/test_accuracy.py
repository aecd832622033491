import numpy as np
import pytest

from chagas import SolverError
from chagas.models.registry import MODELS
from chagas.simulation.accuracy import PROMISED_ERROR, gap_between
from chagas.simulation.runs import run
from chagas.simulation.story import detailed_run
from tests.support import random_scenario


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("count", [3, pytest.param(300, marks=pytest.mark.slow)])
def test_a_picture_at_rest_is_within_half_a_percent_or_says_that_it_is_not(name, count):
    model, random, gaps, flagged = MODELS[name], np.random.default_rng(11), [], 0
    for _ in range(count if model.theory else count // 3):
        delay = {model.delay: 10 ** random.uniform(0.5, 3.3)} if model.delay and model.theory else {}
        scenario = random_scenario(name, random, spread=8 if model.theory else 3, **delay)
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
