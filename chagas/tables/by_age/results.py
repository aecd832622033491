"""One person's result, as a cell spells it."""

from chagas.tables.cells import number_in
from chagas.tables.sheets import Cell
from chagas.tables.vocabulary import folded, meanings, words_of

_WORDS = meanings(
    positive="positive positivo positiva pos p seropositive seropositivo seropositiva soropositivo soropositiva "
    "reactive reactivo reactiva reagente infected infectado infectada yes y si sim s true t verdadero verdadeiro",
    negative="negative negativo negativa neg n seronegative seronegativo seronegativa soronegativo soronegativa "
    "nonreactive notreactive noreactivo noreactiva naoreagente nr uninfected no nao false f falso",
    unclear="indeterminate indeterminado indeterminada inconclusive inconclusivo equivocal borderline doubtful "
    "dudoso duvidoso discordant discordante unknown desconocido ignorado pending pendiente pendente",
)


def result_in(cell: Cell) -> str | None:
    """`positive`, `negative` or `unclear`, or None if it is no result."""
    number = number_in(cell)
    if number is not None:
        return {1.0: "positive", 0.0: "negative"}.get(number)
    if not isinstance(cell, str):
        return None
    signs = {"+": "positive", "(+)": "positive", "(-)": "negative"}
    return signs.get(folded(cell)) or _WORDS.get("".join(words_of(cell[:40])))
