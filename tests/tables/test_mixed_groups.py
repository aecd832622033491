"""One known table of groups, written in seeded mixes of layouts, languages and letter cases.

Each gives the known numbers at once, or asks and offers an answer that gives them. None gives other numbers.
"""

import csv
import io
import random
from collections import Counter

from chagas.models.registry import MODELS
from chagas.tables.options import Ambiguous, Options
from chagas.tables.reading import try_reading
from tests.tables.test_reading import workbook

WORDS = {
    "en": {
        "age": ["Age", "Age group", "Years"],
        "examined": ["Examined", "No. tested", "n", "Total"],
        "positive": ["Positive", "No. reactive", "No infected"],
        "negative": ["Negative", "Non-reactive", "Not infected"],
        "population": "Total population", "surveyed": "Surveyed", "under": "Under 15", "to": "-",
        "sex": "Sex", "sexes": ["Male", "Female"], "both": ["Both sexes", "Total", "M+F"],
        "day": "Day", "stage": "Stage", "stages": ["Adults", "Nymphs"], "bugs": "Bugs", "people": "Infected people",
    },
    "es": {
        "age": ["Edad", "Grupo etario", "Años"],
        "examined": ["Examinados", "Nº examinados", "N° de muestras", "Total"],
        "positive": ["Positivos", "Nº reactivos", "No. infectados", "No reactivos"],
        "negative": ["Negativos", "No reactivos", "No infectados"],
        "population": "Población total", "surveyed": "Encuestados", "under": "Menores de 15", "to": " a ",
        "sex": "Sexo", "sexes": ["Hombres", "Mujeres"], "both": ["Ambos sexos", "Total", "H+M"],
        "day": "Día", "stage": "Estadio", "stages": ["Adultos", "Ninfas"], "bugs": "Vinchucas", "people": "N_i",
    },
    "pt": {
        "age": ["Idade", "Faixa etária", "Anos"],
        "examined": ["Examinados", "Nº de amostras", "Total"],
        "positive": ["Positivos", "Nº reagentes", "N.º de infectados"],
        "negative": ["Negativos", "Não reagentes", "Não infectados"],
        "population": "População total", "surveyed": "Entrevistados", "under": "Menores de 15", "to": " a ",
        "sex": "Sexo", "sexes": ["Masculino", "Feminino"], "both": ["Ambos", "Total", "M+F"],
        "day": "Dia", "stage": "Estádio", "stages": ["Adultos", "Ninfas"], "bugs": "Barbeiros", "people": "N_i",
    },
}  # fmt: skip
BANDS = [(0, 4), (5, 14), (15, 39), (40, 79)]
TESTED = [(48, 52), (61, 55), (70, 83), (39, 44)]  # of each sex
POSITIVE = [(1, 2), (6, 4), (19, 26), (20, 23)]
KNOWN_SURVEY = [
    (*band, sum(tested), sum(positive)) for band, tested, positive in zip(BANDS, TESTED, POSITIVE, strict=True)
]
DAYS = [0, 30, 61, 95]
BUGS = [(600, 2400), (570, 2290), (555, 2130), (510, 2075)]  # of each stage
PEOPLE = [(40, 60), (42, 61), (45, 63), (47, 67)]
KNOWN_SERIES = {"V": [*map(sum, BUGS)], "N_i": [*map(sum, PEOPLE)]}


def survey_rows(draws, words):
    outcome = draws.choice(["positive", "positive", "negative"])
    headers = [draws.choice(words["examined"]), draws.choice(words[outcome])]
    has_population = draws.random() < 0.2
    if has_population:
        headers = [words["population"], draws.choice([words["surveyed"], words["examined"][0]]), headers[1]]

    def counts(bands, sexes):
        tested = sum(TESTED[band][sex] for band in bands for sex in sexes)
        positive = sum(POSITIVE[band][sex] for band in bands for sex in sexes)
        return [9 * tested] * has_population + [tested, positive if outcome == "positive" else tested - positive]

    ages = [(f"{first}{words['to']}{last}", [band]) for band, (first, last) in enumerate(BANDS)]
    if draws.random() < 0.3:
        ages.insert(2, (words["under"], [0, 1]))
    sexes = [(name, [sex]) for sex, name in enumerate(words["sexes"])]
    if draws.random() < 0.4:
        sexes.insert(draws.choice([0, 2]), (draws.choice(words["both"]), [0, 1]))
    age = draws.choice(words["age"])
    layout = draws.choice(["together", "down", "merged", "across"][: 3 if has_population else 4])
    if layout == "together":
        return [[age, *headers], *([name, *counts(bands, [0, 1])] for name, bands in ages)]
    if layout == "across":
        top = [age, *(cell for name, _own in sexes for cell in (name, ""))]
        body = ([name, *(cell for _sex, own in sexes for cell in counts(bands, own))] for name, bands in ages)
        return [top, ["", *headers * len(sexes)], *body]
    body = (
        ["" if layout == "merged" and place else name, sex, *counts(bands, own)]
        for name, bands in ages
        for place, (sex, own) in enumerate(sexes)
    )
    return [[age, words["sex"], *headers], *body]


def series_rows(draws, words):
    stages = [(name, [stage]) for stage, name in enumerate(words["stages"])]
    if draws.random() < 0.4:
        stages.append((draws.choice(words["both"][1:]), [0, 1]))
    rows = [
        [day, name, sum(bugs[each] for each in own), sum(people[each] for each in own)]
        for day, bugs, people in zip(DAYS, BUGS, PEOPLE, strict=True)
        for name, own in stages
    ]
    layout = draws.choice(["wide", "merged", "long"])
    if layout == "long":
        names = [words["bugs"], words["people"]]
        body = ([day, stage, names[place], values[place]] for place in (0, 1) for day, stage, *values in rows)
        return [[words["day"], words["stage"], "variable", "value"], *body]
    for place, row in enumerate(rows):
        row[0] = "" if layout == "merged" and place % len(stages) else row[0]
    return [[words["day"], words["stage"], words["bugs"], words["people"]], *rows]


def file_of(draws, rows):
    case = draws.choice([str, str.upper, str.lower])
    rows = [[case(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    if draws.random() < 0.1:
        return workbook([[None if cell == "" else cell for cell in row] for row in rows])
    out = io.StringIO()
    csv.writer(out, delimiter=draws.choice(",;\t")).writerows(rows)
    return out.getvalue().encode(draws.choice(["utf-8", "utf-16", "cp1252"]))


def numbers_in(reading):
    if survey := reading.survey:
        return list(zip(survey.youngest, survey.oldest, survey.tested, survey.positive, strict=True))
    return {each.target: each.values.tolist() for each in reading.observations}


def questions_until(known, data, options, most=3):
    """The fewest questions on a way to the known numbers, or None if no answers lead there."""
    reading = try_reading(MODELS["village"], data, options)
    if not isinstance(reading.problem, Ambiguous) or most == 0:
        return 0 if numbers_in(reading) == known else None
    ways = (questions_until(known, data, options.with_answer(each), most - 1) for each in reading.problem.answers)
    return min((way + 1 for way in ways if way is not None), default=None)


def test_any_mix_gives_the_known_numbers_at_once_or_through_an_offered_answer(effort):
    draws = random.Random(3)
    asked = Counter()
    for _ in range(300 * effort):
        rows_of, known = draws.choice([(survey_rows, KNOWN_SURVEY)] * 2 + [(series_rows, KNOWN_SERIES)])
        rows = rows_of(draws, WORDS[draws.choice(list(WORDS))])
        questions = questions_until(known, file_of(draws, rows), Options())
        assert questions is not None, rows
        asked[rows_of, questions] += 1
    assert asked[survey_rows, 0] > 2 * asked[survey_rows, 1] > 0
