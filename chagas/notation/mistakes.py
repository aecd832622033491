"""The mistakes in a model's text, each with its line, and the limits on a text."""

from collections.abc import Iterable
from typing import NamedTuple

from chagas.errors import InvalidInput
from chagas.text.language import _

LONGEST_TEXT = 20_000  # bytes of UTF-8. However badly they compress, they fit in a link
LONGEST_FORMULA = 2000
LONGEST_NAME = 30
MOST_NAMES = 600
MOST_STATES = 100
MOST_OUTPUTS = 50
MOST_OPERATIONS = 3000
DEEPEST_NESTING = 30
LONGEST_CHAIN = 200  # of operations that each need the last, through terms too. Much that reads a formula recurses
MOST_MISTAKES = 30


class Mistake(NamedTuple):
    line: int  # from 1, or 0 for the whole text
    message: str

    def __str__(self) -> str:
        return _("Line {line}: {message}", line=self.line, message=self.message) if self.line else self.message


class InvalidText(InvalidInput):
    """The message names each mistake on a line of its own."""

    def __init__(self, mistakes: Iterable[Mistake]) -> None:
        self.mistakes = sorted(dict.fromkeys(mistakes), key=lambda each: each.line)[:MOST_MISTAKES]
        super().__init__("\n".join(map(str, self.mistakes)))

    def __reduce__(self) -> tuple[type, tuple[list[Mistake]]]:
        return InvalidText, (self.mistakes,)


def too_long() -> InvalidText:
    return InvalidText([Mistake(0, _("The text of a model can be at most {most} kB.", most=LONGEST_TEXT // 1000))])
