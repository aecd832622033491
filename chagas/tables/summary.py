"""What was understood of a table, in sentences and as plain data."""

from typing import Any

from chagas.definition.model import Model
from chagas.tables.columns import listed
from chagas.tables.headers import TIMES
from chagas.tables.observations import Series, targets_of
from chagas.tables.survey import Survey
from chagas.tables.understood import Reading
from chagas.text.language import _, quoted
from chagas.text.numerals import show


def _time_headers(reading: Reading) -> list[str]:
    return [column.header for column, role in zip(reading.columns, reading.roles, strict=True) if role in TIMES]


def _of_series(model: Model, series: Series) -> str:
    target = targets_of(model)[series.target]
    fields = {"column": quoted(series.header), "name": target.label}
    if series.kind == "count" and not target.individuals:
        return _("{column}: {name}, as shares of 1.", **fields)
    if series.kind == "count":
        return _("{column}: {name}, as counts.", **fields)
    if series.kind == "positive":
        return _("{column}: {name}, as positives of those examined.", **fields)
    percents = {"low": show(series.values.min()), "high": show(series.values.max())}
    return _("{column}: {name}, from {low}% to {high}%.", **fields, **percents)


def _of_survey(survey: Survey) -> str:
    fields = {
        "tested": show(survey.tested.sum(), 15),
        "positive": show(survey.positive.sum(), 15),
        "youngest": int(survey.youngest.min()),
        "oldest": int(survey.oldest.max()),
    }
    counts = _("Ages {youngest} to {oldest}. Examined: {tested}. Positive: {positive}.", **fields)
    title = _("A survey by age, from {year}.", year=survey.year) if survey.year else _("A survey by age.")
    return f"{title} {counts}"


def _span(reading: Reading) -> tuple[float, float]:
    observations = reading.observations
    return float(min(each.days[0] for each in observations)), float(max(each.days[-1] for each in observations))


def understood(reading: Reading) -> list[str]:
    """The sheet, the time, each column that is used, and how much there is. The notes say the rest."""
    lines = [_("Sheet {name} was read.", name=quoted(reading.sheet))] if reading.sheet else []
    if reading.times:
        lines.append(f"{listed(_time_headers(reading))}: {reading.times.told}")
    if reading.model:
        lines += [_of_series(reading.model, series) for series in reading.observations]
    if reading.survey:
        lines.append(_of_survey(reading.survey))
    if reading.observations:
        first, last = _span(reading)
        count = show(sum(len(each.days) for each in reading.observations), 9)
        lines.append(
            _(
                "{count} observations, from day {first} to day {last}.",
                count=count,
                first=show(first, 5),
                last=show(last, 5),
            )
        )
    return lines


def as_data(reading: Reading) -> dict[str, Any]:
    span: dict[str, Any]
    if survey := reading.survey:
        span = {"ages": [int(survey.youngest.min()), int(survey.oldest.max())], "year": survey.year}
    else:
        span = {"days": list(_span(reading))}
    return {
        "sheet": reading.sheet or None,
        "columns": {column.header: role for column, role in zip(reading.columns, reading.roles, strict=True)},
        **span,
        "summary": understood(reading),
        "notes": [note.text for note in reading.notes],
    }
