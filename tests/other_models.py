"""Models unlike the built-in ones, written as a newcomer would. Their values are made up."""

import math
from dataclasses import replace

from chagas.definition.axes import Axis
from chagas.definition.model import Model
from chagas.definition.parameters import DAYS, RATE, SHARE, Choice, Group, Option, Origin, Parameter
from chagas.definition.parts import Column, Focus, Lever, Number, Population, State
from chagas.definition.theory import Equilibrium, MapView, Theory
from chagas.models.common import PEOPLE, run_length, starting
from chagas.stability.regions import threshold_chart
from chagas.text.language import Text


def rate(name, default):
    return Parameter(
        name, default, (default / 100, default * 20), RATE, Text(f"Rate {name}"), Text("A rate."), log=True
    )


def lag(default):
    return Parameter(
        "tau", default, (0, 100), DAYS, Text("Incubation"), Text("A delay."), fixed=Text("it is the delay")
    )


def model(name, rows, **fields):
    about = {"title": Text(name), "summary": Text("For the tests."), "citation": "None."}
    origin = Origin("assumed", Text("Made up."))
    groups = (Group(Text("All"), tuple(rows)),)
    return Model(name=name, origin=origin, groups=groups, start_here=(rows[0].name,), **about, **fields)


def verdict(known, found):
    return ("The infection stays." if found[-1].kind == "endemic" else "The infection dies out.",)


R_0 = Number("R_0", Text("Reproduction number"), threshold=True, key=True)

# It has nothing that is optional, and its last column is not its infected.
SEIR = model(
    "seir",
    [
        rate("beta", 0.3),
        rate("sigma", 0.2),
        rate("gamma", 0.1),
        rate("mu", 0.002),
        starting("S_0", 9990, 20000, PEOPLE, Text("Susceptible")),
        starting("I_0", 10, 100, PEOPLE, Text("Infectious")),
        run_length(2),
    ],
    terms={"caught": "beta * S * ratio(I, N)", "N": "S + E + I + R"},
    states=(
        State("S", Text("Susceptible"), "people-healthy", "mu * N - caught - mu * S"),
        State("E", Text("Exposed"), "acute", "caught - (sigma + mu) * E", start="0"),
        State("I", Text("Infectious"), "people", "sigma * E - (gamma + mu) * I"),
        State("R", Text("Recovered"), "dogs", "gamma * I - mu * R", start="0"),
    ),
    populations=(
        Population(
            "town", Text("People"), Text("people"), tuple("SEIR"), role="people", infected="E + I", total="N", lead="I"
        ),
    ),
    focus=Focus("beta", "I"),
)


def seir_equilibria(v):
    total = v["S_0"] + v["I_0"]
    found = [Equilibrium("disease-free", {"S": total, "E": 0.0, "I": 0.0, "R": 0.0})]
    if v["R_0"] > 1:
        infectious = total * v["mu"] * (v["R_0"] - 1) / v["beta"]
        exposed = infectious * (v["gamma"] + v["mu"]) / v["sigma"]
        state = {"S": total / v["R_0"], "E": exposed, "I": infectious, "R": infectious * v["gamma"] / v["mu"]}
        found.append(Equilibrium("endemic", state))
    return found


# Births are now a constant, so that no total is conserved. Its theory has no map.
SEIR_IN_FULL = replace(
    SEIR,
    name="seir2",
    terms={**SEIR.terms, "R_0": "beta * sigma / ((sigma + mu) * (gamma + mu))", "births": "mu * (S_0 + I_0)"},
    states=(replace(SEIR.states[0], rate="births - caught - mu * S"), *SEIR.states[1:]),
    new_cases="caught",
    numbers=(R_0,),
    theory=Theory(seir_equilibria, verdict, "R_0"),
    levers=(Lever(Text("Distance"), "beta", divides=True),),
)
SEIR_WITH_A_LEVER = replace(SEIR, levers=SEIR_IN_FULL.levers)


def ross_equilibria(v):
    found = [Equilibrium("disease-free", {"h": 0.0, "w": 0.0})]
    if v["R_0"] > 1:
        c = v["c"] * math.exp(-v["mu"] * v["tau"])
        surplus = v["a"] * c - v["r"] * v["mu"]
        found.append(
            Equilibrium("endemic", {"h": surplus / (c * (v["a"] + v["r"])), "w": surplus / (v["a"] * (c + v["mu"]))})
        )
    return found


def shares(name, label, column, role):
    return Population(
        name, Text(label), SHARE.unit, (column,), role=role, infected=column, total="1", individuals=False
    )


# The delay is in its second state, and holds both.
ROSS = model(
    "ross",
    [
        rate("a", 0.1),
        rate("c", 0.2),
        rate("r", 0.01),
        rate("mu", 0.1),
        lag(10),
        starting("h_0", 0.01, 1, SHARE, Text("Infected people")),
        starting("w_0", 0, 1, SHARE, Text("Infected bugs")),
        run_length(2),
    ],
    terms={"R_0": "a * c * surviving / (r * mu)", "surviving": "exp(-mu * tau)"},
    states=(
        State("h", Text("Infected people"), "people", "a * w * (1 - h) - r * h", within="1"),
        State(
            "w", Text("Infected bugs"), "bugs-infected", "c * surviving * delay(h * (1 - w), tau) - mu * w", within="1"
        ),
    ),
    populations=(shares("humans", "People", "h", "people"), shares("mosquitoes", "Bugs", "w", "bugs")),
    focus=Focus("mu", "h"),
    numbers=(R_0,),
    theory=Theory(
        ross_equilibria,
        verdict,
        "R_0",
        (threshold_chart(MapView(Text("Both"), Axis("mu", 0.01, 1, log=True), Axis("r", 1e-3, 1, log=True))),),
    ),
    levers=(Lever(Text("Insecticide"), "mu"), Lever(Text("Treatment"), "r")),
)
ROSS_WITH_NO_THEORY = replace(ROSS, theory=None, levers=())
ROSS_WITH_NO_ROLES = replace(
    ROSS,
    populations=(Population("both", Text("Both"), SHARE.unit, ("h", "w"), role="other", lead="h", individuals=False),),
)

# Its names are those of generated code, of Python and of functions, and it calls every function.
AWKWARD = model(
    "awkward",
    [
        rate("lambda", 0.3),
        rate("exp", 0.1),
        rate("constant", 0.05),
        lag(2),
        Choice("piece", Text("Piece"), tuple(Option(name, Text(name), Text(name)) for name in ("one", "two", "three"))),
        starting("y_0", 1, 10, PEOPLE, Text("y")),
        run_length(1),
    ],
    terms={
        "step_3": "case(piece, y, sqrt(y + 1), y^lambda) + ratio(out, 1 + past)",
        "np": "exp * log(2 + y) - -constant * pos(out - 0.5)^2",
        "income": "exp * y",
        "steady": "2 * exp",
    },
    states=(
        State("y", Text("y"), "bugs", "np - lambda * y"),
        State("out", Text("out"), "dogs", "exp(-delay(step_3, tau)) - out / (1 + y^-2)", start="2 * y_0"),
        State("past", Text("past"), "people", "constant * (2^y - past)", start="0"),
    ),
    sums=(Column("income", Text("Income"), "wild"), Column("steady", Text("Steady"), "wild")),
    populations=(Population("all", Text("All"), "", ("y", "out", "past", "income", "steady"), role="other", lead="y"),),
    focus=Focus("exp", "income"),
    engine="jitcdde",
)
