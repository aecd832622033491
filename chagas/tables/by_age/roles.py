"""The role of each column of a survey: the user's choice, or else what its header and cells suggest."""

from collections.abc import Mapping, Sequence

from chagas.arguments import one_of
from chagas.tables.by_age.ages import holds_bands
from chagas.tables.by_age.headers import AGES, OUTCOMES, ROLES, may_mean_not, role_of
from chagas.tables.by_age.results import result_in
from chagas.tables.cells import number_in, text_of, without_spread
from chagas.tables.columns import Column
from chagas.tables.groups import are_sexes, sex_in
from chagas.tables.headers import TIMES
from chagas.tables.matching import column_named
from chagas.tables.options import Ambiguous, Answer
from chagas.tables.sheets import Cell, Uncomputed
from chagas.tables.vocabulary import SEXES
from chagas.text.language import _, quoted


def _numbers_its_rows(column: Column) -> bool:
    return len(column.cells) > 3 and all(number_in(cell) == place for place, cell in enumerate(column.cells, start=1))


def _begins_with_a_number(cell: Cell) -> bool:
    return number_in(without_spread(cell, in_brackets=True)) is not None or isinstance(cell, Uncomputed)


def _guess(column: Column) -> str:
    role = role_of(column.meaning)
    sample = column.filled[:50]
    is_worded = bool(sample) and all(number_in(cell) is None and result_in(cell) is not None for cell in sample)
    if not sample or role == "examined" and _numbers_its_rows(column):
        return "ignore"
    if role == "positive" and is_worded:
        return "result"
    if role == "positive" and all(text_of(cell).endswith("%") for cell in sample):
        return "percent"
    if role == "ignore" and is_worded and any(text_of(cell).lower().startswith(("pos", "neg")) for cell in sample):
        return "result"
    if role in ("examined", "positive", "negative") and not any(map(_begins_with_a_number, sample)):
        return "ignore"
    return role


def _as_a_surveys(role: object) -> object:
    """The page keeps a choice that was made while the table was still taken for a series in time."""
    text = str(role).lower().strip()
    if text in TIMES:
        return "survey_year" if text in ("year", "date") else "ignore"
    return text.rpartition(":")[2] if text.rpartition(":")[2] in ROLES else role


def has_sexes_across(columns: Sequence[Column], roles: Sequence[str]) -> bool:
    """Tell whether each count has a column for each sex, and perhaps one for both."""
    counts = set(roles).intersection(["examined", *OUTCOMES])
    sexes = [
        sorted(sex_in(column.meaning) for column, role in zip(columns, roles, strict=True) if role == count)
        for count in counts
    ]
    are_alike = len(sexes) > 1 and all(each == sexes[0] for each in sexes)
    return are_alike and len(set(sexes[0]) - {""}) == len(sexes[0]) and are_sexes(sexes[0])


def _one_of_each(columns: Sequence[Column], roles: list[str], picked: set[int]) -> None:
    """Of several columns with one role, the user's choice is used. Places may take several."""
    picked_roles = {roles[place] for place in picked}
    has_chosen_one = any(
        role in picked_roles for place, role in enumerate(roles) if place not in picked and role != "ignore"
    )
    by_sex = {"examined", *OUTCOMES} if has_sexes_across(columns, roles) and not has_chosen_one else set()
    for role in sorted(set(roles) - {"ignore", "place", "group"} - by_sex):
        rivals = [place for place, each in enumerate(roles) if each == role]
        chosen = [place for place in rivals if place in picked] or rivals
        is_of_a_sex = [sex_in(columns[place].meaning) in SEXES for place in chosen]
        if role == "examined" and is_of_a_sex.count(False) == 1 and roles.count("positive") == 1:
            chosen = [chosen[is_of_a_sex.index(False)]]  # The sexes' numbers only divide up this one.
        if len(chosen) > 1 and role in ("examined", "positive", "result"):
            names = [columns[place].header for place in chosen]
            answers = [
                Answer(_("Use {name}", name=quoted(name)), "columns", dict.fromkeys(names, "ignore") | {name: role})
                for name in names
            ]
            question = _(
                "Columns {one} and {other} seem to hold the same thing.", one=quoted(names[0]), other=quoted(names[1])
            )
            raise Ambiguous(question, "columns", *answers)
        for place in set(rivals) - {chosen[0]}:
            roles[place] = "ignore"


def _leave_spare_ones(roles: list[str], picked: set[int]) -> None:
    """A table may say the same in several ways, such as positives and their percent."""
    chosen = {roles[place] for place in picked}
    spare: set[str] = set()
    if "age" in roles:
        spare = {"age"} if "age_min" in roles and "age" not in chosen else {"age_min", "age_max"}
    outcomes = [role for role in OUTCOMES if role in roles]
    outcome = next((role for role in outcomes if role in chosen and role != "negative"), next(iter(outcomes), ""))
    spare |= set(outcomes) - {outcome}
    if outcome == "positive" and "examined" not in roles:
        spare.discard("negative")
    roles[:] = ["ignore" if role in spare else role for role in roles]


def guessed_roles(columns: Sequence[Column], chosen: Mapping[str, str]) -> tuple[list[str], set[int]]:
    """And the places of those that the user chose."""
    roles = [_guess(column) for column in columns]
    for place, column in enumerate(columns):
        if roles[place] in ("ignore", "survey_year") and not set(roles) & set(AGES) and holds_bands(column.cells):
            roles[place] = "age"
    positives = [place for place, role in enumerate(roles) if role == "positive"]
    unsure = [place for place in positives if may_mean_not(columns[place].meaning)]
    for place in unsure if len(unsure) < len(positives) else ():  # Beside `Infectados`, `No infectados` are the others.
        roles[place] = "negative"
    picked = set()
    for name, role in chosen.items():
        place = column_named(str(name), columns)
        roles[place] = one_of(_as_a_surveys(role), ROLES, quoted(name))
        picked.add(place)
    return roles, picked


def settled_roles(columns: Sequence[Column], guessed: Sequence[str], picked: set[int]) -> list[str]:
    roles = list(guessed)
    _leave_spare_ones(roles, picked)
    _one_of_each(columns, roles, picked)
    if "age" not in roles and "age_min" not in roles:
        raise Ambiguous(_("No column holds the ages. Say which does."), "columns")
    if not set(roles).intersection(OUTCOMES):
        problem = _(
            "This is a survey by age, but no column holds the positives or each person's result. Say which does."
        )
        spare = [column.header for column, role in zip(columns, roles, strict=True) if role == "ignore"]
        answers = [Answer(_("Use {name}", name=quoted(name)), "columns", {name: "positive"}) for name in spare[:4]]
        raise Ambiguous(problem, "columns", *answers)
    return roles
