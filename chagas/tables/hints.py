"""A question's answers as the flags or the keywords that give them."""

import shlex
from collections.abc import Callable, Sequence

from chagas.tables.options import Ambiguous, Answer, Note
from chagas.text.language import _

Spelling = Callable[[Answer], str]

_MOST_ANSWERS = 4


def _printable(text: str, most: int = 80) -> str:
    return "".join(letter if letter.isprintable() else "�" for letter in text[:most])


def as_flag(answer: Answer) -> str:
    if isinstance(answer.value, str):
        return f"--{answer.option.replace('_', '-')} {shlex.quote(_printable(answer.value))}"
    pairs = [_printable(f"{header}={role}") for header, role in answer.value.items()]
    return " ".join(f"--column {shlex.quote(pair)}" for pair in pairs)


def as_keyword(answer: Answer) -> str:
    value = answer.value if isinstance(answer.value, str) else dict(answer.value)
    return f"{answer.option}={value!r}"


def _hinted(text: str, answers: Sequence[Answer], spelling: Spelling) -> str:
    hints = [
        _("{choice}: use {option}.", choice=_printable(answer.label, 200), option=spelling(answer))
        for answer in answers[:_MOST_ANSWERS]
    ]
    return " ".join([text, *hints])


def note_text(note: Note, spelling: Spelling) -> str:
    return _hinted(note.text, note.answers, spelling)


def question_text(question: Ambiguous, spelling: Spelling, *, by_age: bool = False) -> str:
    """Where the answer has to be typed, an example of it comes first."""
    roles = {"group": "age", "n": "examined", "k": "positive"} if by_age else {"count": "V", "t": "day"}
    typed = {
        "columns": Answer(_("To say what a column holds"), "columns", roles),
        "year": Answer(_("To give the year of the first row"), "year", "2019"),
    }
    answers = list(question.answers)
    if question.option in typed and all(answer.option != question.option for answer in answers):
        answers.insert(0, typed[question.option])
    return _hinted(str(question), answers, spelling)
