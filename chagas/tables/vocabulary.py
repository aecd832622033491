"""The words of headers and cells in English, Spanish and Portuguese, without letter case or accents."""

import re
import unicodedata


def folded(text: str) -> str:
    """Without letter case and accents."""
    if text.isascii():
        return text.lower()
    return "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))


def words_of(text: str) -> list[str]:
    return re.findall(r"[a-z0-9]+|%", folded(text))


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def meanings(**words: str) -> dict[str, str]:
    return {word: meaning for meaning, listed in words.items() for word in listed.split()}


TIME_UNITS = meanings(
    day="day days dia dias",
    week="week weeks wk wks semana semanas epiweek",
    month="month months mo mes meses",
    quarter="quarter quarters trimestre trimestres",
    semester="semester semesters semestre semestres",
    year="year years yr yrs ano anos anio anios",
    date="date dates fecha data datetime",
    day_of_year="doy yday",
)
# Beside a number in a cell, as in W05 or 2019Q1. In a header they could be anything.
SHORT_UNITS = meanings(day="d", week="w se", month="m", quarter="q trim", year="y")
TIME_ITSELF = word_set("time t tiempo tempo period periodo")
AROUND_A_TIME = word_set("time t in en em tiempo tempo")
ORDINALS = word_set("st nd rd th o a er ro do to de del of")
BIRTH = word_set("birth born dob nacimiento nascimento nasc")
AGE = word_set("age ages aged old edad edades idade idades etaria etario")
SEXES = word_set(
    "m f h male males men boys female females women girls hombre hombres varon varones masculino mujer mujeres "
    "femenino homem homens mulher mulheres feminino"
)
NO_GROUPS = word_set(  # replicates, and measurements
    "rep replicate replicates repeat trial run replica repeticion repeticao ensayo ensaio "
    "temp temperature temperatura humidity humedad umidade rh rain rainfall lluvia chuva"
)
VALUE = word_set("value values count n number valor conteo recuento cantidad numero contagem quantidade")

KINDS = meanings(
    percent="% percent percentage pct porcentaje porcentagem percentual "
    "prevalence seroprevalence prevalencia seroprevalencia soroprevalencia",
    fraction="fraction proportion fraccion proporcion fracao proporcao",
    positive="positive positives pos positivos positivas",
    examined="examined tested sampled examinados examinadas testados",
)
SAYS_PERCENT = word_set("% percent percentage pct porcentaje porcentagem percentual")
FILLER = word_set("count counts number of no numero de infected infectados infectadas mean average media promedio")
SPREADS = word_set(
    "sd se sem std stdev stddev stderr deviation error err errors variance var cv iqr range ci cri lcl ucl lwr upr "
    "lower upper low high lo hi min max minimum maximum bound limit quantile percentile quartile q1 q3 "
    "ic dp ep ee desv desviacion desvio erro varianza variancia rango amplitude inferior superior inf sup li ls "
    "minimo maximo limite percentil cuartil quartil"
)
OTHER_SCALES = word_set(
    "rate tasa taxa log log10 log2 ln thousands hundreds millions miles mil milhares millones milhoes"
)

# How a row begins that is no observation.
TOTAL = re.compile(r"(sub-? ?|grand |gran )?tota(l|ls|les|is)\b")
EVERYONE = re.compile(r"\b(tota(l|ls|les|is)|all|both|overall|tod[oa]s|amb[oa]s)\b")
SUMMARY = re.compile(r"(sum|suma|soma|mean|average|promedio|media|median|mediana|sd|all|todos|todas)\b")
NO_TIME = re.compile(r"(ign|ignorado|em branco|unknown|desconocid[oa]|sin fecha|sem data)\b")
FOOTNOTE = re.compile(r"(sources?|fuentes?|fontes?|notes?|notas?|legenda|obs)\b|[*†]|\(\w\)|[^:]*[a-z] ?:")
