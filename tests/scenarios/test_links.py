import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from chagas import InvalidInput, Scenario
from chagas.definition.link_keys import PINS, VIEW_KEYS
from chagas.definition.parts import BASELINE
from chagas.models.registry import MODELS
from chagas.scenarios.scenario import varied
from chagas.sharing.address import Address, Pin, open_link
from chagas.sharing.view_keys import READERS
from tests.support import PRESETS


@st.composite
def scenarios(draw):
    model = draw(st.sampled_from(list(MODELS.values())))
    values = {}
    for parameter in draw(st.lists(st.sampled_from(list(model.parameters.values())), max_size=8)):
        most = parameter.quantity.most
        value = draw(st.integers(1, int(most)) if parameter.quantity.whole else st.floats(1e-12, most))
        timed = not parameter.fixed and draw(st.booleans())
        values[f"{parameter.name}@{draw(st.floats(1e-3, 1000))!r}" if timed else parameter.name] = value
    for choice in model.choices.values():
        values[choice.name] = draw(st.sampled_from(choice.options)).name
    return varied(Scenario(model.name), values)


@given(scenarios())
def test_every_scenario_round_trips_exactly(scenario):
    assert Scenario.from_link(scenario.link) == scenario == pickle.loads(pickle.dumps(scenario))


@given(scenarios(), st.text(st.characters(categories=["L", "N", "P", "S"]) | st.just(" "), min_size=1, max_size=40))
def test_views_pins_and_names_round_trip(scenario, title):
    address = Address(
        scenario, {"tab": "control", "title": title}, (Pin(scenario, title), Pin(Scenario(scenario.model)))
    )
    assert open_link(address.link) == (address, [])


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_opens_whole(name):
    model = PRESETS[name].model
    preset = next(each for each in model.presets or [BASELINE] if name == f"{model.name}-{each.name}")
    assert open_link(f"{model.name}?{preset.query}")[1] == []
    assert open_link(PRESETS[name].link) == (PRESETS[name], [])


@pytest.mark.parametrize(
    "link",
    [
        "village?d_h=0.09",
        "https://example.edu/courses/chagas/village/?d_h=9e-2&tau=20#top",
        "/?d_h=0.090&utm_source=mail&fbclid=x&format=1&tab=stability",
        "village?d_h=0.009e+1&amp;lang=es",
    ],
)
def test_a_link_holds_only_what_differs(link):
    assert Scenario.from_link(link).link == "/village?d_h=0.09"


@pytest.mark.parametrize(
    ("link", "cause"),
    {
        "vilage": "Did you mean village",
        "village?dh=1": "Did you mean d_h",
        "village?d_h=abc": "d_h.*not a number.*0 to 100",
        "village?d_h=nan": "not a number",
        "village?d_h=-1": r"“Hatching rate” \(d_h\) cannot be -1",
        "village?P_NV=1.5": "from 0 to 1",
        "village?years=1001": "up to 1,000",
        "village?d_h=1&d_h=2": "twice",
        "village?format=2": "format",
        "village?blood_supply=more": "fixed, dilutes, feeds",
        "village?D_house=0": r"\(D_i_0\) is 35 but must be at most 0",
        "village?K_house@5=10": "From year 5: “Bugs safe in cracks”",
        "village?H@5=10": "bounds an infected",
        "village?tau@5=10": "the delay",
        "village?V_0@5=10": "starting value",
        "village?years@5=10": "length of the run",
        "village?blood_supply@5=feeds": "a choice",
        "village?d_m@-1=0.1": r"\(year\) cannot be -1",
        "stages?sprays_per_year=1.5": "whole number",
        "stages?beta=0.2": "b_max",
        "village?" + "&".join(f"d_m@{year}=0.1" for year in range(41)): "at most 40",
        "village?title=" + "x" * 40000: "32000 characters",
    }.items(),
    ids=lambda text: text[:30],
)
def test_the_library_refuses_a_bad_link_and_the_page_names_its_mistake(link, cause):
    with pytest.raises(InvalidInput, match=cause):
        Scenario.from_link(link)
    assert open_link(link)[1]


def test_the_page_opens_the_rest_of_a_bad_link():
    address, problems = open_link("village?d_h=0.09&tua=3&d_m=x&tab=stabilty&pin1=control&D_house=0")
    assert address.link == "/village?d_h=0.09&D_house=0&D_i_0=0"
    for problem, words in zip(
        problems, ["Did you mean tau", "d_m", "Did you mean stability", "pin1", "(D_i_0) was lowered"], strict=True
    ):
        assert words in problem


def test_a_derived_slider_is_written_as_what_it_scales():
    assert Scenario("control", b_f=0.52).link == "/control?b_h=0.08&b_t=0.2&b_nt=0.24"
    assert Scenario("control", N_v=760_000).link == "/control?phi_h=5&phi_t=5&phi_nt=5"
    assert Scenario("blowfly", b_i=4.3e-5).values["b"] == 0.048375


def test_every_view_key_has_a_reader():
    assert set(VIEW_KEYS) == {*READERS, *PINS}
