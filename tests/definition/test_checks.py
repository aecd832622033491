from dataclasses import replace

import pytest

from chagas.definition.cohort import Move
from chagas.definition.forcings import Forcing, Pulses
from chagas.definition.parameters import Dial, Group, Limit
from chagas.definition.parts import Column, Focus, Lever, Number, Preset, Route
from chagas.definition.theory import Breeding
from chagas.errors import InvalidModel
from chagas.models.registry import MODELS
from chagas.text.language import Text
from tests.other_models import ROSS, lag, rate

PEOPLE, BUGS = ROSS.populations
WORDS = Text("Words")


RAIN = Forcing("rain", WORDS, (Pulses(shape="age", first="0", every="365", length="30"),), degree=1)


def rain(**changes):
    return {"theory": None, "forcings": (replace(RAIN, parts=(replace(RAIN.parts[0], **changes),)),)}


def dial(formula):
    return terms(twice="2 * a") | {"axes": (Dial(replace(ROSS.parameters["a"], name="twice"), {"a": formula}),)}


def terms(**more):
    return {"terms": {**ROSS.terms, **more}}


def first_state(**changes):
    return {"states": (replace(ROSS.states[0], **changes), ROSS.states[1])}


def rows(*added, without=""):
    return {"groups": (Group(WORDS, (*(row for row in ROSS.inputs.values() if row.name != without), *added)),)}


def people(**changes):
    return {"populations": (replace(PEOPLE, **changes), BUGS)}


def mistakes(**changes):
    with pytest.raises(InvalidModel) as refusal:
        replace(ROSS, **changes)
    return list(refusal.value.mistakes)


@pytest.mark.parametrize(
    ("changes", "wanted"),
    [
        (first_state(rate="a * w - muu * h"), "The rate of h: There is no muu. Did you mean mu?"),
        (first_state(rate="a * w -"), "The rate of h: The formula ends too soon."),
        (first_state(rate=""), "The rate of h: The formula ends too soon."),
        (terms(k="sqr(a)"), "The term k: There is no function sqr. Did you mean sqrt?"),
        (terms(k="ratio(a)"), "The term k: The number of arguments of ratio must be 2, not 1."),
        (terms(k="case(a, 1, 2)"), "The term k: case must begin with the name of a choice."),
        (terms(k="1 + m", m="2 * k"), "These terms define each other: k → m → k."),
        (terms(k="k"), "These terms define each other: k → k."),
        (terms(a="1"), "a is defined 2 times."),
        (terms(**{"2k": "1"}), "'2k' is no name."),
        (rows(without="h_0"), "The state h has no start. Add a parameter h_0"),
        (rows(without="years"), "The table has no parameter years"),
        (rows(rate("scale", 1)), "The parameter scale has the name of a key of the view"),
        (rows(replace(rate("k", 1), default=-1)), "The default of “Rate k” (k) cannot be -1."),
        (rows(replace(rate("k", 1), slider=(0, 1))), "The slider of k must rise"),
        (first_state(start="w"), "The start of h: It cannot depend on w, but only on constants."),
        (terms(k="delay(h, 3)"), "The term k: The lag of a delay must be the name of a parameter."),
        (terms(k="delay(h, a)"), "The term k: The lag a must be fixed"),
        (terms(k="delay(a, tau)"), "The term k: A delay must hold a state or a forcing."),
        (terms(k="delay(m, tau)", m="delay(h, tau)"), "The term k: A delay stands inside a delay."),
        (
            terms(k="delay(h, wait)") | rows(replace(lag(1), name="wait")),
            "A model has one lag, but this has tau and wait.",
        ),
        (terms(k="delay(h, tau)") | people(infected="k"), "The infected of humans: It cannot hold a delay."),
        (people(columns=("h", "k")), "The population humans: There is no column k."),
        (people(columns=("h", "w"), infected="h + w"), "The population humans: Name one of its columns as its lead."),
        (people(total=""), "The population humans: It needs a total."),
        (people(role="peple"), "The population humans: There is no role peple. Did you mean people?"),
        ({"populations": (PEOPLE,)}, "The column w is in no population"),
        ({"populations": (PEOPLE, replace(BUGS, role="people"))}, "Only one population can be the people."),
        (people(role="other") | {"new_cases": "a * w"}, "new_cases: It counts people"),
        ({"sums": (Column("k", WORDS, "ink"),)} | people(columns=("h", "k")), "The column k: There is no k."),
        ({"levers": (Lever(WORDS, "m"),)}, "The lever “Words”: There is no parameter m. Did you mean mu?"),
        ({"levers": (Lever(WORDS, "a", compare="c"),)}, "The lever “Words”: There is no choice c."),
        (
            {"routes": (Route("humans", "dogs", "bite", "a"),)},
            "The route from humans to dogs: There is no population dogs.",
        ),
        (
            {"routes": (Route("humans", "humans", "bite", "k"),)},
            "The route from humans to humans: There is no parameter k.",
        ),
        ({"presets": (Preset("p", WORDS, "k@1=2&tab=fit"),)}, "The preset p: There is no parameter k."),
        ({"limits": (Limit("k", "1", WORDS),)}, "A limit: There is no parameter k."),
        ({"start_here": ("k",)}, "start_here: There is no parameter k."),
        ({"endings": {"k": "cure"}}, "endings: There is no parameter k."),
        ({"focus": Focus("tau", "h")}, "The focus: There is no parameter that can be timed named tau."),
        ({"focus": Focus("a", "k")}, "The focus: There is no column of a whole population named k."),
        ({"numbers": ()}, "The theory: There is no threshold among the numbers named R_0."),
        (
            {"numbers": (*ROSS.numbers, Number("h", WORDS))},
            "numbers: There is no constant term or number of the theory named h.",
        ),
        ({"forcings": (RAIN,)}, "A model with forcings has no steady states"),
        (rain(shape="aeg"), "The forcing rain: There is no aeg."),
        (rain(first="age"), "The forcing rain: There is no age."),
        (rain(length="h"), "The forcing rain: It cannot depend on h, but only on constants."),
        (rain() | terms(age="2"), "The forcing rain: age has a meaning of its own here"),
        (dial("wanted * aa"), "The dial twice: There is no aa."),
        (dial("wanted * h"), "The dial twice: It cannot depend on h, but only on constants."),
    ],
)
def test_a_mistake_is_named_and_nothing_else_is(changes, wanted):
    (found,) = mistakes(**changes)
    assert found.startswith(wanted)


def test_all_mistakes_are_named_at_once():
    changes = terms(k="m", m="k", n="nope(a)") | rows(without="w_0") | {"levers": (Lever(WORDS, "zz"),)}
    assert len(mistakes(**changes)) == 4


def test_bugs_that_depend_on_the_infection_cannot_be_declared_to_breed_by_themselves():
    theory = replace(ROSS.theory, breeding=Breeding("w", bool, ROSS.theory.verdict))
    assert mistakes(theory=theory) == ["Breeding: the rate of w must hold a delay, and read no other state."]


def test_terms_may_come_in_any_order():
    assert list(ROSS.terms) == ["R_0", "surviving"]
    assert ROSS.derive(ROSS.defaults)["R_0"] == pytest.approx(7.358, abs=5e-4)


VILLAGE = MODELS["village"]
HEALTHY, INFECTED = VILLAGE.cohort.compartments


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"fitted": "P_XY"}, "P_XY"),
        ({"spraying": "tau"}, "tau"),
        ({"infection": Move("N - N_i", "sick", "biting")}, "sick"),
        ({"infection": Move("N - N_i", "N_i", "bitting * V_i")}, "bitting"),
        ({"compartments": (HEALTHY, INFECTED._replace(deaths="gamma_Ns"))}, "do not add up to the rate of N_i"),
    ],
)
def test_a_cohort_that_does_not_fit_its_model_is_named(changes, words):
    with pytest.raises(InvalidModel, match=f"The cohort.*{words}"):
        replace(VILLAGE, cohort=replace(VILLAGE.cohort, **changes))


EGG, *OTHER_EVENTS = VILLAGE.events


@pytest.mark.parametrize(
    ("egg", "words"),
    [
        (EGG._replace(delayed=False), "Their mean is not the rate of V."),
        (EGG._replace(rate="hatching * V * (1 - V / K)"), "Their mean is not the rate of V."),
        (EGG._replace(change={"V": 1, "V_i": 1}), "Their mean is not the rate of V_i."),
        (EGG._replace(change={"W": 1}), "Event 1: There is no state W"),
        (EGG._replace(change={"V": 0.5}), "Event 1: It must change some states, each by a whole number"),
        (EGG._replace(change={"V": -1}), "Event 1: A delayed event can only add"),
        (EGG._replace(rate="hatching * delay(V, tau)"), "Event 1: It cannot hold a delay"),
        (EGG._replace(rate="hatchin * V"), "Event 1: There is no hatchin"),
    ],
)
def test_events_cannot_drift_from_the_equations(egg, words):
    with pytest.raises(InvalidModel) as refusal:
        replace(VILLAGE, events=(egg, *OTHER_EVENTS))
    assert words in str(refusal.value)
