"""What a header says that a survey's column holds, in English, Spanish or Portuguese, or as serofoi names it."""

import re
from itertools import pairwise

from chagas.tables import vocabulary
from chagas.tables.by_age.ages import PER_YEAR
from chagas.tables.headers import names_a_spread, says_percent
from chagas.tables.vocabulary import folded, meanings, word_set, words_of

AGES = ("age", "age_min", "age_max")
OUTCOMES = ("positive", "result", "percent", "fraction", "negative")  # the first that a table has is used
ROLES = ("ignore", *AGES, "examined", *OUTCOMES, "survey_year", "place", "group")

_AGE_WORDS = vocabulary.AGE | word_set("agegroup agegrp ageband ageyears ageyrs etarios etarias etareo etareos")
_AGE_ENDS = meanings(
    age_min="min minimum minima minimo from start lower low lo desde inicio inicial inferior inf agemin",
    age_max="max maximum maxima maximo to end upper high hi hasta ate fin fim final superior sup agemax",
    ignore="mean median mid midpoint average media mediana promedio medio sd mother maternal madre mae",
)
_NUMBER_SIGN = re.compile(r"\bn(?:o\.|\.? ?[º°])(?=.*\w)", re.IGNORECASE)  # before a word: No., Nº or N°
_VAGUE = word_set("total tot ntot size")
_NEGATION = word_set("non not no nao")
_COUNTS = meanings(
    positive="positive positives pos npos seropositive seropositives seropos positivo positivos positiva positivas "
    "seropositivo seropositivos seropositivas soropositivo soropositivos soropositivas reactive reactivo reactivos "
    "reactiva reactivas reagente reagentes infected infectado infectados infectadas",
    negative="negative negatives neg nneg seronegative seronegatives seroneg negativo negativos negativas "
    "seronegativo seronegativos soronegativo soronegativos",
    examined="examined tested sampled sample samples screened total tot ntot ntested size participants examinados "
    "examinadas testados testadas testeados analizados analizadas evaluados evaluadas estudiados tamizados "
    "muestra muestras muestreados amostra amostras avaliados analisados participantes",
    result="result results status serostatus serology outcome resultado resultados serologia sorologia "
    "diagnosis diagnostico",
)
_SHARES = meanings(
    percent="prevalence seroprevalence prev prevalencia seroprevalencia soroprevalencia positivity seropositivity "
    "positividad seropositividad positividade soropositividade",
    fraction="fraction proportion share fraccion proporcion fracao proporcao",
)
_PLACES = word_set(
    "place site village location locality region district municipality country state province department community "
    "town city area zone setting survey study lugar sitio localidad pueblo comunidad municipio departamento provincia "
    "vereda distrito pais zona ciudad encuesta estudio local localidade aldeia comunidade cidade estado uf regiao "
    "inquerito estudo"
)
_YEARS = word_set("year ano anio tsur date fecha data")
_BARE = {"n": "examined", "count": "examined", "frequency": "examined", "freq": "examined", "counts": "positive"}


def _words(header: str) -> list[str]:
    return words_of(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _NUMBER_SIGN.sub(" ", header[:200])))


def _count_in(words: list[str]) -> str | None:
    """`Total positive` counts positives, and `no reactivos` negatives."""
    found = {_COUNTS[word] for word in words if word in _COUNTS}
    role = next((each for each in ("positive", "negative", "result", "examined") if each in found), None)
    negations = {word for word, following in pairwise(words) if word in _NEGATION and _is_positive(following)}
    is_reactive = any(word.startswith("rea") for word in words)
    return "negative" if negations - {"no"} or negations and is_reactive else role


def _is_positive(word: str) -> bool:
    return _COUNTS.get(word) == "positive" or word.startswith("rea")


def may_mean_not(header: str) -> bool:
    """In `No infectados`, and in English too, `no` can stand for a number or for a negation."""
    return any(word == "no" and _is_positive(following) for word, following in pairwise(_words(header)))


def may_mean_everyone(header: str) -> bool:
    """Tell whether a header such as `Total` could count all who live there, and not only the examined."""
    words = {word for word in _words(header) if _COUNTS.get(word) == "examined"}
    return bool(words) and words <= _VAGUE


def role_of(header: str) -> str:
    words = _words(header)
    count = _count_in(words)
    names_an_age = _AGE_WORDS.intersection(words) or words in (["agemin"], ["agemax"])
    if names_an_age and count in (None, "examined"):
        return next((_AGE_ENDS[word] for word in words if word in _AGE_ENDS), "age")
    if vocabulary.BIRTH.intersection(words):
        return "ignore"
    if count == "positive" and "n" in words:  # n (%)
        return count
    if names_a_spread(header) and not re.search(r"[^(\[]\s*[(\[]", header):
        return "ignore"
    shares = [_SHARES[word] for word in words if word in _SHARES]
    if shares or says_percent(header):
        return "ignore" if count in ("negative", "examined") else "fraction" if "fraction" in shares else "percent"
    if count and not {"id", "code", "codigo"}.intersection(words) and not _YEARS.intersection(words):
        return count
    if _YEARS.intersection(words):
        return "survey_year"
    if _PLACES.intersection(words):
        return "place"
    is_under_a_sex = vocabulary.SEXES.intersection(words) or vocabulary.EVERYONE.search(folded(header))
    return _BARE.get(folded(header.rpartition("(")[2] if is_under_a_sex else header).strip(" .°)"), "ignore")


def unit_of(header: str) -> str:
    """Of a column of ages."""
    units = (vocabulary.TIME_UNITS.get(word) for word in _words(header))
    return next((unit for unit in units if unit in PER_YEAR), None) or "year"
