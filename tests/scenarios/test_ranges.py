import pytest

from chagas import Scenario
from chagas.models.registry import MODELS
from chagas.scenarios.ranges import checked_axis, range_around
from chagas.scenarios.scenario import varied
from scripts.client import finish
from tests.support import components, slider_ends


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_the_range_around_any_position_of_a_slider_is_one_that_is_allowed(model):
    for name, parameter in model.parameters.items():
        if name == "years":
            continue
        low, high = parameter.slider
        for value in (*slider_ends(parameter), min(low + 1, high)):
            span = range_around(varied(Scenario(model.name), {name: value}), name)
            assert checked_axis(model, name, span).low == span[0]


def test_sensitivity_opens_where_a_whole_number_is_at_its_least(call):
    answer, _rows = finish(call, "stages?spray_last_year=1&years=2&tab=explore&tool=sensitivity&samples=24")
    assert components(answer["regions"]["later"], "Plot")
