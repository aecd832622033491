"""Numbers in a table's cells. What one cell leaves open, its column or the file may settle."""

import re
from collections.abc import Iterable

from chagas.errors import InvalidInput
from chagas.tables.sheets import Cell
from chagas.text.numerals import read_exact, read_typed, write_exact

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_PLUS_OR_MINUS = re.compile(r"([^±(\[]*[\d%]) ?[(\[]? ?(?:±|\+/-|\+-) ?\d.*")
_BRACKETS_AFTER = re.compile(r"([^(\[]*[\d%]) ?[(\[].*[)\]]")


def text_of(cell: Cell) -> str:
    if isinstance(cell, float):
        return write_exact(cell)
    return "" if cell is None else str(cell).removesuffix(" 00:00:00")


def could_be_thousands(cell: Cell) -> bool:
    return isinstance(cell, str) and _EITHER.fullmatch(cell) is not None


def decimal_mark_of(cells: Iterable[Cell]) -> str | None:
    """The mark that most of these cells prove to be the decimal one."""
    votes = {".": 0, ",": 0}
    for cell in cells:
        if isinstance(cell, str) and not could_be_thousands(cell) and re.fullmatch(r"[-+\d., 'eE%]+", cell):
            marks = re.findall("[.,]", cell)
            if marks:
                votes[marks[-1] if marks.count(marks[-1]) == 1 else ".,".replace(marks[-1], "")] += 1
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def number_in(cell: Cell, decimal: str = ".") -> float | None:
    if not isinstance(cell, str):
        return cell if isinstance(cell, float) else None
    text = cell.removeprefix("'").rstrip("% ")
    if "/" in text:
        return None
    if could_be_thousands(text):
        return read_typed(text, count=decimal not in text)
    for read in (read_exact, read_typed):
        try:
            return read(text)
        except InvalidInput:
            continue
    return None


def without_spread(cell: Cell, *, in_brackets: bool) -> Cell:
    """30 of `30 ± 4`, and of `30 (26–34)` where the header says that brackets hold a spread."""
    if not isinstance(cell, str) or len(cell) > 100:
        return cell
    found = _PLUS_OR_MINUS.fullmatch(cell) or in_brackets and _BRACKETS_AFTER.fullmatch(cell)
    return found[1] if found else cell
