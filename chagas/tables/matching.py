"""Each column's role: the user's choice, or else what its header and cells suggest.

A role is a time such as `day`, or `ignore`, or a population and a kind: `V`, `N_i:percent`, `N_i:positive`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from chagas.arguments import one_of
from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.tables.cells import without_spread
from chagas.tables.columns import Column, listed
from chagas.tables.dates import spelled_unit
from chagas.tables.headers import TIMES, Guess, guess, is_observed, names_a_spread
from chagas.tables.observations import targets_of
from chagas.tables.vocabulary import BIRTH, folded, words_of
from chagas.text.language import _, quoted

KINDS = ("percent", "fraction", "positive", "examined")


@dataclass(frozen=True)
class Roles:
    guesses: list[Guess]  # what each column would be if the user had said nothing
    roles: list[str]
    picked: frozenset[int]


def roles_of(model: Model) -> list[str]:
    roles = ["ignore", *TIMES, "group", "examined"]
    for name, target in targets_of(model).items():
        roles += [name, *(f"{name}:{kind}" for kind in KINDS if target.whole)]
    return roles


def has_percents(column: Column) -> bool:
    return any(isinstance(cell, str) and cell.endswith("%") for cell in column.cells)


def _time_in_cells(column: Column) -> str | None:
    """Dates, months and `Week 5` show what they are. W5 and D7 are as likely to be the names of houses."""
    sample = column.filled[:20]
    units = [spelled_unit(cell) for cell in sample]
    if not all(units) or BIRTH.intersection(words_of(column.meaning)):
        return None
    return units[0] if any(len(str(cell)) > 3 for cell in sample) or units[0] == "month" else None


def _guess(model: Model, column: Column) -> Guess:
    has_spreads = names_a_spread(column.meaning) and any(
        without_spread(cell, in_brackets=True) != cell for cell in column.filled[:20]
    )
    found = guess(model, column.meaning, has_percents=has_percents(column), has_spreads=has_spreads)
    if not column.filled:
        return found if is_observed(model, found.role) else Guess("ignore")
    if found.role in ("time", "ignore", "examined") and (unit := _time_in_cells(column)):
        return Guess(unit, sure=False)
    return found


def column_named(name: str, columns: Sequence[Column]) -> int:
    for same in (str, lambda text: " ".join(folded(text).removeprefix("# ").split())):
        for index, column in enumerate(columns):
            if same(column.header) == same(name):
                return index
    names = listed([column.header for column in columns])
    raise InvalidInput(_("The table has no column {name}. It has {names}.", name=quoted(name), names=names))


def _with_examined(model: Model, roles: Sequence[str]) -> list[str]:
    """A number examined belongs to the nearest column of its population, whose numbers are then positives."""
    targets = targets_of(model)
    paired = list(roles)
    for index, role in enumerate(roles):
        if not role.endswith("examined"):
            continue
        owner = role.rpartition(":")[0]
        partners = [
            (not other.endswith(":positive"), abs(i - index + 0.25), i)
            for i, other in enumerate(paired)
            if (target := targets.get(other.removesuffix(":positive"))) and target.whole
            if not owner or target.whole == targets[owner].whole
            if f"{target.name}:examined" not in paired[:index]
        ]
        if partners:
            *_nearness, partner = min(partners)
            name = paired[partner].removesuffix(":positive")
            paired[partner] = f"{name}:positive"
            paired[index] = f"{name}:examined"
    return paired


def match(model: Model, columns: Sequence[Column], chosen: Mapping[str, str]) -> Roles:
    guesses = [_guess(model, column) for column in columns]
    known = {role.lower(): role for role in roles_of(model)}
    roles = [each.role if each.role in known.values() else "ignore" for each in guesses]
    picked = set()
    for name, role in chosen.items():
        index = column_named(str(name), columns)
        spelled = known.get(str(role).lower().strip().removesuffix(":count"), role)
        roles[index] = one_of(spelled, known.values(), quoted(name))
        if has_percents(columns[index]) and f"{spelled}:percent" in known.values():
            roles[index] += ":percent"
        picked.add(index)
    return Roles(guesses, _with_examined(model, roles), frozenset(picked))
