"""What each column of a table holds, from its header.

A role is `day`, `year`, `date` or `ignore`, or a population and a kind: `V`, `N_i:percent`, `N_i:positive`.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from chagas.errors import InvalidInput
from chagas.experiments.choices import one_of
from chagas.fitting.observations import targets_of
from chagas.language import LANGUAGES, _, quoted, speaking
from chagas.models.contract import Model
from chagas.tables.cells import folded

TIMES = ("day", "date", "year")  # in the order of preference
_TIME_WORDS = {
    **dict.fromkeys(("day", "days", "dia", "dias"), "day"),
    **dict.fromkeys(("year", "years", "yr", "ano", "anos", "anio"), "year"),
    **dict.fromkeys(("date", "dates", "fecha", "data", "datetime"), "date"),
}
_KIND_WORDS = {
    **dict.fromkeys(
        ("%", "percent", "percentage", "pct", "prevalence", "porcentaje", "porcentagem", "percentual"), "percent"
    ),
    **dict.fromkeys(("positive", "positives", "pos", "positivos", "positivas"), "positive"),
    **dict.fromkeys(("examined", "tested", "sampled", "examinados", "examinadas", "testados"), "examined"),
}
_FILLER = {"count", "counts", "number", "of", "no", "numero", "de", "infected", "infectados", "infectadas"}


def _words(header: str) -> list[str]:
    return re.findall(r"[a-z0-9]+|%", folded(header))


def time_role(header: str) -> str | None:
    words = [word for word in _words(header) if word not in ("time", "t", "in", "en", "em", "tiempo", "tempo")]
    return _TIME_WORDS.get(words[0]) if words and (len(words) == 1 or "(" in header) else None


@cache
def _names(model: Model) -> dict[str, str]:
    """Columns by name and by label in every language, then whole populations, each run together."""
    names: dict[str, str] = {}
    for language in LANGUAGES:
        with speaking(language):
            names |= {"".join(_words(str(each.label))): each.name for each in model.populations if each.infected}
    for language in LANGUAGES:
        with speaking(language):
            names |= {"".join(_words(str(each.label))): each.name for each in model.columns.values()}
    return names | {"".join(_words(name)): name for name in targets_of(model)}


def _guess(model: Model, header: str, has_percents: bool) -> str:
    if role := time_role(header):
        return role
    words = _words(header)
    kind = next((_KIND_WORDS[word] for word in words if word in _KIND_WORDS), "percent" if has_percents else "")
    rest = [word for word in words if word not in _KIND_WORDS]
    tries = (rest, _words(re.sub(r"[(\[].*", "", header)), [word for word in rest if word not in _FILLER])
    target = next(filter(None, (_names(model).get("".join(each)) for each in tries)), None)
    if target is None:
        return "examined" if kind == "examined" or words == ["n"] else "ignore"
    population = next((each for each in model.populations if each.name == target), None)
    if population and kind == "examined" or population is None and kind and not targets_of(model)[target].whole:
        population = population or next((each for each in model.populations if each.total == target), None)
        return f"{population.name}:{kind}" if population else "ignore"
    if population and not kind:  # "Bugs" counts all bugs
        infected = any(word.startswith("infect") for word in words)
        return target if infected else population.total if population.total in model.columns else "ignore"
    return f"{target}:{kind}" if kind else target


def roles_of(model: Model) -> list[str]:
    roles = ["ignore", *TIMES, "examined"]
    for name, target in targets_of(model).items():
        roles += [name, *(f"{name}:{kind}" for kind in ("percent", "positive", "examined") if target.whole)]
    return roles


def _header_named(name: str, headers: Sequence[str]) -> int:
    for same in (str, lambda text: " ".join(folded(text).split())):
        if found := [i for i, header in enumerate(headers) if same(header) == same(name)]:
            return found[0]
    listed = ", ".join(map(quoted, headers[:12]))
    raise InvalidInput(_("The table has no column {name}. It has {names}.", name=quoted(name), names=listed))


def match(model: Model, headers: Sequence[str], has_percents: Sequence[bool], chosen: Mapping[str, str]) -> list[str]:
    """Each column's role: the user's choice, or else a guess."""
    roles = [_guess(model, header, percents) for header, percents in zip(headers, has_percents, strict=True)]
    known, picked = {role.lower(): role for role in roles_of(model)}, set()
    for name, role in chosen.items():
        index = _header_named(str(name), headers)
        role = known.get(str(role).lower().strip().removesuffix(":count"), role)
        roles[index] = one_of(role, known.values(), quoted(name))
        if has_percents[index] and f"{role}:percent" in known.values():
            roles[index] += ":percent"
        picked.add(index)
    times = sorted(
        (i for i, role in enumerate(roles) if role in TIMES), key=lambda i: (i not in picked, TIMES.index(roles[i]))
    )
    for index in times[1:]:
        roles[index] = "ignore"
    return _with_examined(model, roles)


def _with_examined(model: Model, roles: list[str]) -> list[str]:
    """A number examined belongs to the nearest column of its population, whose numbers are then positives."""
    targets = targets_of(model)
    for index, role in enumerate(roles):
        if role.endswith("examined"):
            owner = role.rpartition(":")[0]
            fits = [
                (not other.endswith(":positive"), abs(i - index + 0.25), i)
                for i, other in enumerate(roles)
                if (target := targets.get(other.removesuffix(":positive"))) and target.whole
                if not owner or target.whole == targets[owner].whole
                if f"{target.name}:examined" not in roles[:index]
            ]
            if fits:
                partner = min(fits)[2]
                name = roles[partner].removesuffix(":positive")
                roles[partner], roles[index] = f"{name}:positive", f"{name}:examined"
    return roles
