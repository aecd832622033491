"""The built-in lessons: nothing gives a prediction away, and what they conclude holds however a challenge is met."""

import itertools
from collections import Counter

import numpy as np
import pytest

import chagas
from chagas import Scenario
from chagas.scenarios.scenario import varied
from chagas.teaching.courses import BUILT_IN, read_course
from chagas.text.language import LANGUAGES, speaking
from layouts.frame.verdict import title_of
from tests.support import components, text_of

LESSONS = read_course(BUILT_IN)[0].lessons
STEPS = {f"{each.name}/{number}": (each, number, step) for each in LESSONS for number, step in enumerate(each.steps, 1)}
QUESTIONS = [name for name, (_lesson, _number, step) in STEPS.items() if step.question]
CHALLENGES = [name for name, (_lesson, _number, step) in STEPS.items() if step.goal]
# What `reveal` meant in the first release.
ANSWERS = "cycle/1=3 cycle/2=2 steady-states/1=2 steady-states/3=2 delay/1=3 delay/3=1 theorems/1=3 theorems/3=2 control/1=3 chickens/1=1 chickens/2=3 spraying/1=3 spraying/3=3 certainty/1=2 certainty/2=3 certainty/3=2"


def test_a_links_step_and_reveal_keep_their_meaning():
    for name, answer in (entry.split("=") for entry in ANSWERS.split()):
        assert STEPS[name][2].answer == int(answer), name


def test_no_place_among_the_options_is_right_much_more_often_than_another():
    steps = [STEPS[name][2] for name in QUESTIONS]
    shown_at = Counter((step.order.index(step.answer) / (len(step.order) - 1)) for step in steps)
    assert len(shown_at) == 3
    assert max(shown_at.values()) - min(shown_at.values()) <= 2


def test_options_are_shown_in_their_order_and_linked_by_their_number(call):
    lesson, number, step = STEPS["cycle/1"]
    shown = str(call("page", {"link": lesson.address(number).link})["regions"]["lesson"])
    assert shown.index("reveal=3") < shown.index("Nearly everyone") < shown.index("reveal=2") < shown.index("reveal=1")


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_verdict_waits_for_the_prediction(call, name):
    lesson, number, _step = STEPS[name]
    before = call("page", {"link": lesson.address(number).link, "rough": True})["regions"]
    after = call("page", {"link": lesson.address(number, 1).link, "rough": True})["regions"]
    title = title_of(lesson.address(number))
    assert text_of(before["verdict"]).removeprefix(title).startswith("Make your prediction")
    assert "Make your prediction" not in text_of(after["verdict"])


@pytest.mark.parametrize(
    ("name", "plot", "lines"), [("cycle/1", 1, 0), ("steady-states/3", 0, 2), ("theorems/3", 1, 0)]
)
def test_no_dotted_line_shows_where_a_predicted_run_will_go(call, name, plot, lines):
    lesson, number, _step = STEPS[name]
    traces = components(call("page", {"link": lesson.address(number).link}), "Plot")[plot]["figure"]["data"]
    dotted = [trace for trace in traces if trace.get("line", {}).get("dash") == "2px,3px"]
    assert len(dotted) == lines
    assert all(len(trace["x"]["packed"]) == 16 for trace in dotted)  # one level each


def analysis(scenario):
    return chagas.analyse(scenario).to_dict()


def years_kept_down(scenario):
    return 50 * (chagas.simulate(scenario, np.linspace(0, 18250, 501), engine="kernel")["V"] < 12_000).mean()


# What each challenge's closing text says, as a test of any scenario that solves it.
CLOSING = {
    "surveys/3": lambda solved: solved.values["years"] - solved.changes[0].year > 20,
    "cycle/3": lambda s: s.values["P_DV"] < 0.49,
    "cycle/6": lambda s: s.values["K_house"] < 500 / 4,
    "steady-states/2": lambda s: [each["stable"] for each in analysis(s)["equilibria"]] == [True],
    "delay/2": lambda s: s.values["tau"] < analysis(s)["equilibria"][-1]["tau_crit"],
    "theorems/2": lambda s: "and the infection dies out" in analysis(s)["verdict"],
    "control/2": lambda s: s.values["mu_v"] > 5.8 * 0.005,
    "control/3": lambda s: (
        s.values["N_t"] < 200
        and analysis(s)["numbers"]["R_t"] < 1
        and (s.values["q"] > 0.04 or s.values["N_nt"] > 3000)
    ),
    "chickens/3": lambda s: analysis(s)["numbers"]["N_v"] > 3e6,
    "spraying/2": lambda s: years_kept_down(s) > 20,
    "certainty/4": lambda s: s.values["mu_v"] > 0.03,
    "treatment/1": lambda s: s.values["cure"] > 0,
    "sylvatic/1": lambda s: s.values["phi"] < 2 / 100,
}


def tries(step, effort):
    """A grid over the step's sliders, or over a campaign's start, strength and length."""
    scenario = step.address.scenario
    if step.address.model.text:
        return [step.solution.replace(cure=rate) for rate in (0, 1e-4, 1e-2)]
    if not step.sliders:
        grid = itertools.product((0, 5), np.geomspace(0.008, 0.1, 4 + effort), np.geomspace(1, 45, 4 + effort))
        return [Scenario("village", **{f"d_m@{at}": rate, f"d_m@{at + long}": 0.00327}) for at, rate, long in grid]
    points = round((25 * effort) ** (1 / len(step.sliders))) + 1

    def positions(parameter):
        spread = (np.geomspace if parameter.log else np.linspace)(*parameter.slider, points)
        return sorted({*spread, scenario.values[parameter.name], *([] if parameter.positive else [0])})

    grid = itertools.product(*(positions(step.address.model.variables[name]) for name in step.sliders))
    return [varied(scenario, dict(zip(step.sliders, values, strict=True))) for values in grid]


@pytest.mark.parametrize("name", CHALLENGES)
def test_whatever_solves_a_challenge_bears_out_its_closing_text(name, effort):
    step = STEPS[name][2]
    solutions = [each for each in [step.solution, *tries(step, effort)] if step.solved_by(each)]
    assert solutions
    assert [each.link for each in solutions if not CLOSING[name](each)] == []


def test_a_two_year_campaign_does_not_solve_the_challenge_of_a_long_one():
    assert not STEPS["spraying/2"][2].solved_by(Scenario.from_link("village?d_m@0=0.1&d_m@2=0.00327"))


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_lesson_on_treatment_starts_from_the_village_and_names_its_line(language):
    with speaking(language):
        models = read_course(BUILT_IN)[0].own_models
        assert models["untreated"].text == Scenario("village").text
    assert models["untreated"].text.splitlines()[4].startswith("dN_i/dt")
    untreated, treated = (Scenario.from_text(models[name].text) for name in ("untreated", "treated"))
    np.testing.assert_allclose(chagas.simulate(treated.replace(cure=0)), chagas.simulate(untreated), rtol=1e-6)


def test_changing_the_villages_own_numbers_is_no_cure():
    step = STEPS["treatment/1"][2]
    cheat = Scenario.from_text(step.address.scenario.text.replace("P_VN = 0.0008", "P_VN = 0.00001"))
    assert all(each.holds(cheat) for each in step.goal)
    assert not step.solved_by(cheat)
