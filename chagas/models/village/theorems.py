"""Theorems 1 and 2 of the village paper. Every function but `equilibria` and `cases` takes arrays too."""

from typing import Any

import numpy as np

from chagas.definition.evaluation import ratio
from chagas.definition.parameters import Values
from chagas.definition.theory import Equilibrium, finite, on_boundary
from chagas.models.village.infection import Host, endemic_state, invasion_number, last_state_among, stability_number
from chagas.stability.scalar_delay import critical_delay

CASES = ("1.1", "1.2a", "1.2b", "1.2c", "1.3a", "1.3b", "1.3c", "1.3d")
CYCLING = ("1.2c", "1.3d")
_IS_CYCLING = np.isin(CASES, CYCLING)
NO_INFECTION = {"V_i": 0.0, "N_i": 0.0, "D_i": 0.0}


@np.errstate(all="ignore")
def bug_populations(v: Values) -> tuple[Any, Any, Any]:
    """The smallest, middle and largest positive V̄. The last two are NaN where there is one, and all where none.

    With w = V̄ − V_min, III.2 is f(w) = (w + V_min)(room − w)(w + A) − eaten w = 0. The cubic is convex and
    then concave, so Newton's method closes in from 0 on a root before the bend, and from `room` on one after it.
    """
    floor = v["V_min"]
    half = v["A"]
    room = np.where(v["R"] > 1, v["K"] * (1 - 1 / v["R"]), np.nan) - floor
    eaten = v["K"] * v["E"] * v["D"] / v["hatching"]
    square = room - floor - half
    linear = room * (floor + half) - floor * half - eaten

    def cubic(w: Any) -> Any:
        return (w + floor) * (room - w) * (w + half) - eaten * w

    def newton(w: Any) -> Any:
        for _ in range(200):
            change = cubic(w) / (linear + w * (2 * square - 3 * w))
            w = w - change
            if not (np.abs(change) > 1e-9 * np.abs(w)).any():
                break
        return w

    hunted = (room > 0) & (eaten > 0)
    bend = square / 3
    reach = np.sqrt(square**2 + 3 * linear) / 3
    three = hunted & (bend > reach) & (cubic(bend - reach) < 0) & (cubic(bend + reach) > 0)
    before_bend = three | ((bend > 0) & (cubic(bend) < 0))
    first = np.where(hunted, newton(np.where(hunted, np.where(before_bend, 0.0, room), np.nan)), room)
    last = newton(np.where(three, room, np.nan))
    middle = floor * room * half / (first * last)  # the product of the roots
    return first + floor, middle + floor, last + floor


def linear_rates(v: Values, bugs: Any) -> tuple[Any, Any]:
    """The a and l of the linear equation near V̄ (III.5, times d_h).

    Bugs that die only of crowding have V̄ = K. They reach it from above, where none hatch, so a is 0 there.
    """
    exposed = bugs - v["V_min"]
    predation = (exposed > 0) * ratio(v["E"] * v["D"] * v["A"], (exposed + v["A"]) ** 2)
    has_room = bugs < v["K"] * (1 - 1e-15)
    return has_room * v["hatching"] * (1 - 2 * bugs / v["K"]), v["d_m"] + predation


def case_of(v: Values, bugs: Any) -> Any:
    """The position in `CASES` of a steady state's case."""
    gain, loss = linear_rates(v, bugs)
    delay_matters = 1 * (gain < -loss * (1 + 1e-12))
    beyond_stable = delay_matters * (1 + (v["tau"] > critical_delay(gain, loss)))
    exposed = np.where(gain > loss, 4, 5 + beyond_stable)
    return np.where(np.isnan(bugs), 0, np.where(bugs > v["V_min"], exposed, 1 + beyond_stable))


def infection_at(v: Values, bugs: Any) -> tuple[Any, tuple[Host, Host]]:
    """The rate at which bugs are lost, and the two hosts (III.6 to III.8)."""
    exposed = np.maximum(bugs - v["V_min"], 0.0)
    eaten = ratio(v["E"] * exposed / (exposed + v["A"]), bugs)

    def host(x: str, catch: Any, give: Any) -> Host:
        born = v[f"T_{x}"]
        healthy = v[f"gamma_{x}s"]
        sick = v[f"gamma_{x}i"]
        return Host(f"{x}_i", v[x], catch, give, sick - born * healthy, ratio(born * (sick - healthy), v[x]))

    people = host("N", v["biting"] * v["P_VN"], v["biting"] * v["P_NV"])
    dogs = host("D", v["biting"] * v["d_f"] * v["P_VD_b"] + v["P_VD_c"] * eaten, v["biting"] * v["d_f"] * v["P_DV"])
    return v["d_m"] + eaten * v["D"], (people, dogs)


def invasion_at(v: Values, bugs: Any) -> Any:
    """Π₀ at V̄, and 0 where there is no such V̄."""
    present = np.where(np.isnan(bugs), 0.0, bugs)[()]
    return invasion_number(present, *infection_at(v, present))


def numbers(v: Values) -> dict[str, Any]:
    """Π₀ of the scenario: of two possible bug populations, the one in which infection spreads better."""
    first, _, last = bug_populations(v)
    number = invasion_at(v, first)
    return {"Pi_0": number if np.isnan(last).all() else np.maximum(number, invasion_at(v, last))}


def theorem_1_region(v: Values) -> Any:
    """The position in `CASES`. Where there are three populations it is 1.3a, the case of the middle one."""
    first, middle, _ = bug_populations(v)
    return np.where(np.isnan(middle), case_of(v, first), CASES.index("1.3a"))


def cycles(v: Values) -> Any:
    first, _, last = bug_populations(v)
    return _cycles_at(v, np.fmax(first, last))


def _cycles_at(v: Values, bugs: Any) -> Any:
    return _IS_CYCLING[case_of(v, bugs)]


def theorem_2_region(v: Values) -> Any:
    """0 no bugs, 1 no infection, 2 endemic, 3 cycling, 4 depends on the start, 5 infection by birth."""
    first, _, last = bug_populations(v)
    low = invasion_at(v, first)
    two = ~np.isnan(last)
    cycling = _cycles_at(v, np.fmax(first, last))
    split = two & ((low > 1) != (invasion_at(v, last) > 1)) if two.any() else two
    return np.select([np.isnan(low), np.isnan(first), split, cycling, low > 1], [5, 0, 4, 3, 2], 1)


def equilibria(v: Values) -> list[Equilibrium]:
    found = [Equilibrium("vector-free", {"V": 0.0} | NO_INFECTION, {"case": "1.1"})]
    sizes = [float(size) for size in bug_populations(v) if not np.isnan(size)]
    if not sizes and (inherited := endemic_state(0.0, *infection_at(v, 0.0))):
        found.append(Equilibrium("vector-free", {"V": 0.0} | inherited, {"case": "1.1"}))
    for bugs in sizes:
        loss, hosts = infection_at(v, bugs)
        details = {
            "case": CASES[case_of(v, bugs)],
            "tau_crit": finite(critical_delay(*linear_rates(v, bugs))),
            "Pi_0": finite(invasion_number(bugs, loss, hosts)),
        }
        found.append(Equilibrium("disease-free", {"V": bugs} | NO_INFECTION, details))
        if state := endemic_state(bugs, loss, hosts):
            number = finite(stability_number(bugs, loss, hosts, state))
            found.append(Equilibrium("endemic", {"V": bugs} | state, details | {"Pi": number}))
    return found


def last_state(v: Values) -> Values:
    first, _, last = bug_populations(v)
    bugs = np.nan_to_num(np.fmax(first, last))
    return last_state_among(bugs, *infection_at(v, bugs))


def cases(v: Values, found: tuple[Equilibrium, ...]) -> str:
    """The cases that apply, such as `1.3c · 2.3`."""
    if on_boundary(v["R"]):
        return ""
    first = ", ".join(each.details["case"] for each in found if each.kind == "disease-free") or "1.1"
    settle = found[-1].details["case"] not in CYCLING  # Theorem 2 is for bugs that do
    if np.isnan(v["Pi_0"]) or on_boundary(v["Pi_0"]) or not settle:
        return first
    return f"{first} · {'2.1' if first == '1.1' else '2.3' if v['Pi_0'] > 1 else '2.2'}"
