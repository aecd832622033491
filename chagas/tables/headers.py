"""What a header says that its column holds.

Besides the roles in `matching`, a guess can be `time`, of no known unit, or `age`, `spread` or `scaled`.
"""

import re
from typing import NamedTuple

from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.tables import vocabulary
from chagas.tables.dates import amount_in
from chagas.tables.observations import ALL_BUGS, targets_of
from chagas.tables.vocabulary import KINDS, TIME_UNITS, folded, words_of
from chagas.text.language import LANGUAGES, _, speaking

TIMES = ("day", "week", "month", "quarter", "semester", "year", "date", "day_of_month", "day_of_year")

_PER_CENT = re.compile(r"\b(per cent|por ciento|por cento)\b")
_DAY_OF = re.compile(r"(?:day|dia) (?:of |of the |del |do )(\w+)|julian day|dia juliano")
_DEVIATION = r"(?<![A-ZÀ-Úº°.] )\bD\.?E\b|\bD\.?E\b(?! [A-ZÀ-Ú]{2})"  # DE, but not in NUMERO DE PERROS
_SPREAD_MARKS = re.compile(_DEVIATION + r"|[σ±]|\+/-|(?<![\d.,])(?:2[.,]5|97[.,]5|5|25|75|95) ?%")
_PER_SO_MANY = re.compile(r"(?:\b(?:per|por|x)|[/×]) ?10+")


class Guess(NamedTuple):
    role: str
    sure: bool = True  # `Year` is a time, and `Year of the survey` is one only if nothing else is


def _time(header: str) -> Guess | None:
    words = words_of(header)
    if amount_in(header) or vocabulary.BIRTH.intersection(words):
        return None
    if day_of := _DAY_OF.fullmatch(" ".join(words)):
        whole = TIME_UNITS.get(day_of[1] or "year")
        if whole in ("week", "month", "year"):
            return Guess("ignore" if whole == "week" else f"day_of_{whole}")
    rest = [word for word in words if word not in vocabulary.AROUND_A_TIME]
    units = [TIME_UNITS[word] for word in rest if word in TIME_UNITS]
    if not units:
        return Guess("time", sure=False) if words and words[0] in vocabulary.TIME_ITSELF else None
    if rest[0] in TIME_UNITS:
        if len(rest) == 1 or "(" in header:
            return Guess(units[0])
        joined = len(set(units)) == len(rest) > 1  # as in year-month
        return Guess(next(unit for unit in units if unit != "year") if joined else units[0], sure=False)
    if words[0] in vocabulary.TIME_ITSELF or words[0] == "elapsed":
        return Guess(units[0], sure=False)
    ends_in_unit = rest[-1] in TIME_UNITS and not re.search(r"[(\[/]|\b(per|por)\b", folded(header))
    return Guess(units[-1], sure=False) if ends_in_unit else None


@per_model
def _names(model: Model) -> dict[str, str]:
    """Columns by name and by label in every language, then whole populations, each run together."""
    names: dict[str, str] = {}
    for language in LANGUAGES:
        with speaking(language):
            if ALL_BUGS in targets_of(model):
                names |= {"".join(words_of(label)): ALL_BUGS for label in (_("Bugs"), _("All bugs"))}
            names |= {"".join(words_of(str(each.label))): each.name for each in model.populations if each.infected}
    for language in LANGUAGES:
        with speaking(language):
            names |= {"".join(words_of(str(each.label))): each.name for each in model.columns.values()}
    return names | {"".join(words_of(name)): name for name in targets_of(model)}


def _target(model: Model, header: str) -> str | None:
    rest = [word for word in words_of(header) if word not in KINDS]
    before_brackets = words_of(re.sub(r"[(\[].*", "", header))
    tries = (
        rest,
        before_brackets,
        [word for word in rest if word not in vocabulary.FILLER],
        [word for word in before_brackets if word not in KINDS and word not in vocabulary.FILLER],
    )
    return next(filter(None, (_names(model).get("".join(each)) for each in tries)), None)


def _kind(words: list[str], has_percents: bool) -> str:
    kinds = [KINDS[word] for word in words if word in KINDS]
    if "%" in words or has_percents:
        return "percent"
    return "fraction" if "fraction" in kinds else next(iter(kinds), "")


def _observed(model: Model, header: str, has_percents: bool) -> str:
    words = words_of(header)
    kind = _kind(words, has_percents)
    target = _target(model, header)
    if target is None:
        return "examined" if kind == "examined" or words == ["n"] else "ignore"
    population = next((each for each in model.populations if each.name == target), None)
    if population is None and kind and not targets_of(model)[target].whole:  # "V %" is a percent of all bugs
        owner = next((each for each in model.populations if each.total == target and each.infected), None)
        return f"{owner.name}:{kind}" if owner else "ignore"
    if population and not kind and not any(word.startswith("infect") for word in words):  # "Bugs" counts all bugs
        total = ALL_BUGS if population.role == "bugs" and population.total not in model.columns else population.total
        return total if total in targets_of(model) and total != population.name else "ignore"
    return f"{target}:{kind}" if kind else target


def names_a_spread(header: str) -> bool:
    return bool(vocabulary.SPREADS.intersection(words_of(header)) or _SPREAD_MARKS.search(header))


def says_percent(header: str) -> bool:
    return bool(vocabulary.SAYS_PERCENT.intersection(words_of(header)) or _PER_CENT.search(folded(header)))


def guess(model: Model, header: str, *, has_percents: bool = False, has_spreads: bool = False) -> Guess:
    """`has_spreads` says that the cells hold a value and its spread, so the header names both."""
    header = header[:200]
    if model.text and header.strip() in model.columns:  # such names may differ only in case, or be words for time
        return Guess(header.strip())
    words = words_of(header)
    without_spread = _SPREAD_MARKS.sub("", header) if has_spreads else header
    role = _observed(model, _PER_CENT.sub("%", folded(without_spread)), has_percents)
    if "".join(words) in _names(model) and not _SPREAD_MARKS.search(header):
        return Guess(role)
    if vocabulary.AGE.intersection(words) and role == "ignore":
        return Guess("age")
    if time := _time(header):
        return time if time.sure or role == "ignore" else Guess(role)
    if names_a_spread(header) and not has_spreads:
        return Guess("spread")
    scaled = vocabulary.OTHER_SCALES.intersection(words) or _PER_SO_MANY.search(folded(header))
    return Guess("scaled" if scaled and role != "ignore" and not role.endswith(":percent") else role)


def is_time(role: str) -> bool:
    return role in TIMES or role == "time"


def is_observed(model: Model, role: str) -> bool:
    target, _colon, kind = role.partition(":")
    return target in targets_of(model) and kind != "examined"
