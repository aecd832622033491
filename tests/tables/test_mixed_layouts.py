"""One known series, written in seeded mixes of layouts. Each reads as the clean file does, or is a question."""

import csv
import io
import random
from collections import Counter
from datetime import date

from babel.dates import format_date

from chagas.models.registry import MODELS
from chagas.tables.options import Ambiguous, Options
from chagas.tables.reading import try_reading
from tests.tables.test_reading import workbook

WORDS = {
    "en": {"year": "Year", "month": "Month", "day": "Day", "date": "Date", "week": "Week", "sd": "SD", "source": "Source"},
    "es": {"year": "Año", "month": "Mes", "day": "Día", "date": "Fecha", "week": "Semana", "sd": "DE", "source": "Fuente"},
    "pt": {"year": "Ano", "month": "Mês", "day": "Dia", "date": "Data", "week": "Semana", "sd": "DP", "source": "Fonte"},
}  # fmt: skip
BUGS = [30000, 28850.5, 27800, 950, 26300.25, 25900]
PERCENTS = [34, 41.5, 48, 53, 55.25, 57]
DAILY = [
    date(1999, 10, 15),
    date(1999, 11, 2),
    date(1999, 12, 28),
    date(2000, 1, 5),
    date(2000, 3, 1),
    date(2000, 7, 19),
]
MONTHLY = [each.replace(day=1) for each in DAILY]
STEPS = [0, 1, 2, 4, 7, 12]
# A layout of time: the true days, the columns by their patterns, and the true answers to any question.
DATED = [
    (DAILY, {"date": "yyyy-MM-dd"}),
    (DAILY, {"date": "dd/MM/yyyy"}),
    (DAILY, {"date": "d MMM yy"}),
    (DAILY, {"date": "d-MMM"}),
    (DAILY, {"date": "MMM d"}),
    (DAILY, {"date": "dd/MM"}),
    (DAILY, {"year": "yyyy", "month": "M", "day": "d"}),
    (DAILY, {"day": "dd", "month": "MMMM", "year": "yy"}),
    (DAILY, {"month": "MMM", "day": "d"}),
    (DAILY, {"year": "yyyy", "date": "d-MMM"}),
    (MONTHLY, {"date": "yyyyMM"}),
    (MONTHLY, {"month": "MMM-yy"}),
    (MONTHLY, {"month": "MM/yyyy"}),
    (MONTHLY, {"month": "MMMM"}),
    (MONTHLY, {"month": "M"}),
    (MONTHLY, {"year": "yyyy", "month": "MM"}),
    (MONTHLY, {"month": "MMM", "year": "yyyy"}),
]
TRUE_ANSWERS = {"year": "1999", "times": "calendar", "date_order": "dmy", "layout": "row-names"}


def time_columns(draws, language):
    words = WORDS[language]
    if draws.random() < 0.7:
        dates, patterns = draws.choice(DATED)
        columns = {
            words[part]: [format_date(each, pattern, locale=language) for each in dates]
            for part, pattern in patterns.items()
        }
        return [(each - dates[0]).days for each in dates], columns
    unit, length = draws.choice([("day", 1), ("week", 7), ("month", 365 / 12), ("year", 365)])
    spellings = [str, lambda step: f"{words[unit]} {step:02}"]
    if unit == "year":
        spellings += [lambda step: str(1997 + step), lambda step: str(1997 + step)[2:]]
    return [step * length for step in STEPS], {words[unit]: list(map(draws.choice(spellings), STEPS))}


def table(draws, language, mark):
    def number(value):
        grouped = f"{value:,}" if thousands else str(value)
        return grouped.translate(str.maketrans(".,", ",.")) if mark == "," else grouped

    words, thousands = WORDS[language], draws.random() < 0.3
    days, columns = time_columns(draws, language)
    header, percents = draws.choice(
        [
            ("N_i %", map(number, PERCENTS)),
            ("N_i", (number(each) + "%" for each in PERCENTS)),
            ("N_i prevalence", (number(round(each / 100, 4)) for each in PERCENTS)),
        ]
    )
    columns |= {draws.choice(["V", "V (mean)"]): list(map(number, BUGS)), header: list(percents)}
    if draws.random() < 0.3:
        columns[f"V ({words['sd']})"] = ["1200"] * 6
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    width = len(columns)
    if draws.random() < 0.3:
        rows.append(["Total", *["99"] * (width - 1)])
    if draws.random() < 0.2:
        return days, [list(row) for row in zip(*rows, strict=True)], False
    if draws.random() < 0.2:
        rows.insert(1, ["(n)"] * width)
    if draws.random() < 0.2:
        rows = [["house" if i == 0 else f"#{i}" if row[0][0] != "(" else "", *row] for i, row in enumerate(rows)]
    elif draws.random() < 0.2:
        rows.insert(3, ["#" + rows[3][0], *["7"] * (width - 1)])
    elif draws.random() < 0.3 and rows[1][0] != "(n)":
        return days, rows, True
    return days, rows, False


def file_of(draws):
    language, mark = draws.choice(list(WORDS)), draws.choice(".,")
    days, rows, row_names = table(draws, language, mark)
    as_workbook = draws.random() < 0.1
    if row_names and not as_workbook:
        rows = [rows[0], *([str(i), *row] for i, row in enumerate(rows[1:], start=1))]
    if draws.random() < 0.3:
        rows = [["Amamá, 1999"], [], *rows]
    if draws.random() < 0.3:
        rows += [[], [f"{WORDS[language]['source']}: SINAN, 2001"], ["* 2000"]]
    if as_workbook:
        return days, mark, workbook(rows)
    out = io.StringIO()
    quoting = draws.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(
        out, delimiter=draws.choice(",;\t "), lineterminator=draws.choice(["\n", "\r\n"]), quoting=quoting
    )
    writer.writerows(rows)
    return days, mark, out.getvalue().encode(draws.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def answered(data, mark):
    """The reading once each question has its true answer, and how many there were."""
    answers = TRUE_ANSWERS | {"decimal": "point" if mark == "." else "comma"}
    given = {}
    while True:
        reading = try_reading(MODELS["village"], data, Options(**given))
        if isinstance(reading.problem, Ambiguous) and reading.problem.option in answers.keys() - given.keys():
            given[reading.problem.option] = answers[reading.problem.option]
        elif any(note.asks for note in reading.notes):
            given["columns"] = {"N_i prevalence": "N_i:fraction"}
        else:
            return reading, len(given)


def test_any_mix_gives_the_clean_observations_at_once_or_after_its_questions(effort):
    draws, questions = random.Random(12), Counter()
    for _ in range(500 * effort):
        days, mark, data = file_of(draws)
        reading, asked = answered(data, mark)
        found = [(each.target, each.kind, each.days.tolist(), each.values.tolist()) for each in reading.observations]
        assert found == [("V", "count", days, BUGS), ("N_i", "percent", days, PERCENTS)], (reading.problem, data)
        questions[asked] += 1
    assert questions[0] > 0.35 * questions.total()
