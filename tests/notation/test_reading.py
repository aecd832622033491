"""The notation, its mistakes and its limits."""

import math
import pickle
import subprocess
import sys

import pytest

import chagas
from chagas import InvalidInput, Scenario
from chagas.definition.parsing import parsed
from chagas.definition.writing import written
from chagas.notation.mistakes import InvalidText
from chagas.notation.reading import model_from, warnings_of
from tests.own_models import ROSS, SIR, chain

BASE = "dx/dt = -x\nx(0) = 1\n"


def mistakes_in(text):
    with pytest.raises(InvalidText) as refusal:
        model_from(text)
    return refusal.value.mistakes


def test_numbers_are_parameters_and_other_names_are_terms():
    model = model_from(ROSS["ours"])
    assert model.defaults == {"a": 0.1, "c": 0.2, "r": 0.01, "mu": 0.1, "tau": 10, "h_0": 0.01, "w_0": 0, "years": 1}
    assert list(model.terms) == ["surviving", "R_0"]
    labels = [str(each) for each in (model.title, model.states[0].label, model.parameters["a"].label)]
    assert labels == ["People and bugs", "Infected people", "Bugs infect people"]
    assert model.parameters["a"].slider == (0.001, 1)


def test_a_start_gets_a_name_that_is_free():
    text = "dR/dt = 0\ndS/dt = S_0\ndI/dt = 0\nR(0) = 1\nS(0) = 2\nI(0) = 3\nS_0 = 4"
    assert dict(Scenario.from_text(text).values) == {"R_start": 1, "S_start": 2, "I_0": 3, "S_0": 4, "years": 1}


@pytest.mark.parametrize("start", ["N - y(0)", "N - y", "N - y_0 + t"])
def test_a_start_may_read_another(start):
    scenario = Scenario.from_text(f"dx/dt = 0\ndy/dt = 1\nx(0) = {start}\ny(0) = 1\nN = 10", y_0=3)
    assert chagas.simulate(scenario, [5]).x.item() == 7


def test_odins_bounds_are_what_has_meaning_and_ours_are_the_sliders():
    assert Scenario.from_text(SIR["ours"], beta=2).values["beta"] == 2
    with pytest.raises(InvalidInput, match="beta cannot be 2. Use a number from 0 to 1"):
        Scenario.from_text(SIR["odin"], beta=2)


def test_the_lag_and_the_starts_cannot_be_timed():
    for key in ("tau@1", "h_0@1"):
        with pytest.raises(InvalidInput, match="cannot change during a run"):
            Scenario.from_text(ROSS["ours"], **{key: 1})


@pytest.mark.parametrize(
    ("formula", "wanted"),
    [
        ("-2^2 + 2**3", 4),
        ("1. + .5 + 5e+1", 51.5),
        ("2 * if (1 > 2) 3 else 4 + 1", 10),
        ("if (0) 1 else if (1 <= 1 && !(2 == 3)) 2 else 3", 2),
        ("if (0 | 1 & 0) {1} else {2}", 2),
        ("2 * 7 %% 4 + 7 %/% 2", 9),
        ("-7 %% 4", 1),
        ("min(3, 1, 2) + max(1, 5)", 6),
        ("log(8, 2) + ln(1) + log10(100)", 5),
        ("ifelse(1 != 1, 1, 2) + ceil(0.2) + round(2.5)", 5),
        ("cos(pi) − 2 × 3", -7),
        ("(1 +\n  2)\n  * 3", 9),
    ],
)
def test_a_formula_means_what_it_does_in_r(formula, wanted):
    assert model_from(f"{BASE}k = {formula}").defaults["k"] == pytest.approx(wanted)


@pytest.mark.parametrize(
    "formula",
    [
        "a - (b - c)",
        "a / (b * c)",
        "(-a)^2",
        "a^(-b)",
        "(a^b)^c",
        "(if (a) b else c) + 1",
        "!(a > b) || c",
        "(a < b) < c",
    ],
)
def test_a_written_formula_reads_back_the_same(formula):
    assert parsed(written(parsed(formula))) == parsed(formula)


@pytest.mark.parametrize("ending", ["\r\n", "\r"])
def test_any_line_ends_and_a_byte_order_mark_will_do(ending):
    text = "\ufeff" + SIR["odin"].replace("\n", ending).replace(" <- ", "\u00a0<-\t")
    assert Scenario.from_text(text).values == Scenario.from_text(SIR["odin"]).values
    assert Scenario.from_link(Scenario.from_text(text).link).text == text


@pytest.mark.parametrize(
    ("more", "line", "cause"),
    [
        ("gamma = 1\nk = gama * x", 4, "There is no “gama”. Did you mean gamma?"),
        ("dy/dt = x", 3, "y has no start"),
        ("y(0) = 1", 3, "y is no state"),
        ("k = 1\nk = 2", 4, "k is defined twice: here, and on line 3"),
        ("x = 2", 3, "x is defined twice"),
        ("x(0) = 2", 3, "x is defined twice"),
        ("a = b + x\nb = a", 3, "These terms define each other"),
        ("k = expp(x)", 3, "There is no function “expp”. Did you mean exp?"),
        ("k = exp(x, x)", 3, "arguments of exp must be 1, not 2"),
        ("a = delay(x, 1)\nb = delay(a, 1)", 4, "A delay cannot stand inside a delay"),
        ("a = delay(x, 1)\nb = delay(x, 2)", 4, "A model has one lag, but this is “2”, and line 3 has “1”"),
        ("a = delay(x, t)", 3, "A lag must be constant"),
        ("k = x +\n\n  2 $ 3", 5, "“$” is out of place"),
        ("k = (x\nm = 1", 3, "A bracket is never closed"),
        ("k = if (x) 1", 3, "An if needs an else"),
        ("k =", 3, "ends too soon"),
        ("hello", 3, "“hello” defines nothing"),
        ("k = 0,5", 3, "“,” is out of place"),
        ("k = 1 / 0", 3, "A parameter must be 0, or of a size"),
        ("k = 1e999", 3, "A number is too large"),
        ("k = 1 in 2..1", 3, "must go from a lower value"),
        ("k = 1 in 0", 3, "Write a range like"),
        ("k = x in 0..1", 3, "Only a name that is set to a number"),
        ("k <- user()", 3, "Give user a value"),
        ("k <- user(2, max = 1)", 3, "k cannot be 2"),
        ("x in 0..0.5", 2, "above the bound of its state"),
        ("t = 1", 3, "t is the time"),
        ("years = 1", 3, "has a meaning of its own"),
        ("days = 0", 3, "days must be above 0"),
        ("output(y) <- TRUE", 3, "There is no y"),
        ("y[] <- user()", 3, "Arrays cannot be used"),
        ("dim(y) <- 3", 3, "Arrays cannot be used"),
        ("update(y) <- y + 1", 3, "update is for models in steps"),
        ('k <- interpolate(a, b, "linear")', 3, "interpolate cannot be used"),
        ("k = __import__('os')", 3, "“_” is out of place"),
        ("k = 1  # \ud800", 3, "broken character"),
    ],
    ids=range(36),
)
def test_a_mistake_is_named_with_its_line(more, line, cause):
    (mistake,) = mistakes_in(BASE + more)
    assert cause in mistake.message
    assert mistake.line == line


def test_all_mistakes_are_named_at_once():
    with pytest.raises(InvalidInput) as refusal:
        Scenario.from_text("dx/dt = -k * x +\ndy/dt = z\ny(0) = 1\na = a\nm = 1 in 3..2")
    assert [line[:6] for line in str(refusal.value).splitlines()] == ["Line 1", "Line 1", "Line 2", "Line 4", "Line 5"]
    assert pickle.loads(pickle.dumps(refusal.value)).mistakes == refusal.value.mistakes


def test_a_term_that_nothing_uses_is_a_warning():
    assert [str(each) for each in warnings_of(model_from(f"{BASE}spare = 2 * x"))] == ["Line 3: Nothing uses spare."]


def test_terms_that_share_terms_are_computed_once():
    lines = [f"a{i} = a{i - 1} + b{i - 1}\nb{i} = a{i - 1} - b{i - 1}" for i in range(1, 61)]
    text = "\n".join(["dx/dt = 1 - x\nx(0) = 0\nx in 0..a60\na0 = 1 + x\nb0 = x\noutput(a60) = TRUE", *lines])
    (state,) = chagas.analyse(Scenario.from_text(text)).to_dict()["equilibria"]
    assert math.log2(state["state"]["a60"]) == pytest.approx(31)


_UNDER_A_CAP = """
import base64, resource, zlib
import chagas
from tests.own_models import chain
from chagas.sharing.address import open_link

chagas.Scenario.from_text(chain(2))
resource.setrlimit(resource.RLIMIT_CPU, (int(sum(resource.getrusage(0)[:2])) + 10,) * 2)
held = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
packer = zlib.compressobj(9)
bomb = b"".join(packer.compress(bytes(10**6)) for _ in range(20)) + packer.flush()
resource.setrlimit(resource.RLIMIT_AS, (held + 15 * 10**6,) * 2)
print(*open_link("own?text=1." + base64.urlsafe_b64encode(bomb).decode().rstrip("=") + "z").problems)
base = "dx/dt = -x\\nx(0) = 1\\n"
for text in (
    base + "#" * 10**6,
    base + "#" + "é" * 15000,
    chain(101),
    base + "k = " + "-" * 1900 + "x",
    base + "k = " + "exp(" * 390 + "x" + ")" * 390,
    base + "k = " + "+".join("x" * 900),
    base + "k = max(" + ",".join("x" * 900) + ")",
    base + "k = " + "(" * 9000 + "x" + ")" * 9000,
    base + "k = x" + "\\n+x" * 6000,
    base + "a0 = x\\n" + "".join(f"a{i + 1} = a{i} + 1\\n" for i in range(500)),
    base + "a=1;" * 4000,
    base + "".join(f"k{i} = " + "+".join(f"u{i}_{j}" for j in range(4)) + "\\n" for i in range(500)),
    base + "k" * 9000 + " = 1",
    base + "k = " + "x+\\n" * 6000,
    base + "k = user(" + "," * 19000 + ")",
    base + "".join(f"k{i} = " + "+".join("x" * 100) + "\\n" for i in range(40)),
):
    try:
        chagas.Scenario.from_text(text)
    except chagas.InvalidInput as error:
        print(str(error).splitlines()[0])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="It reads its memory from /proc.")
def test_a_text_past_a_limit_is_refused_under_a_cap_on_memory_and_time():
    told = subprocess.check_output([sys.executable, "-c", _UNDER_A_CAP], text=True).splitlines()
    causes = ["20 kB"] * 3 + ["100 states"] + ["nested at most"] * 4 + ["2000 characters"] * 2
    causes += ["200 operations in a row", "600 definitions", "There is no", "at most 30 letters"]
    causes += ["2000 characters", "2000 characters", "3000 operations in all"]
    assert [cause in line for cause, line in zip(causes, told, strict=True)] == [True] * len(causes), told


def test_the_deepest_text_within_the_limits_is_drawn(call):
    nested = "x"
    for _level in range(14):
        nested = f"1 / (2 + {nested})"
    terms = "".join(f"a{i + 1} = a{i}\n" for i in range(160))
    text = f"dx/dt = a160 - x + 0 * ({'+'.join('x' * 190)})\nx(0) = 1\na0 = {nested}\n{terms}"
    chagas.analyse(Scenario.from_text(text))
    assert "own-plots" in str(call("page", {"link": Scenario.from_text(text).link + "&tab=equations"}))


def test_the_largest_model_has_a_link():
    scenario = Scenario.from_text(chain(100), k=0.25)
    assert Scenario.from_link(scenario.link) == scenario
