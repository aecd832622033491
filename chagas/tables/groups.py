"""Rows of one time or age that a label tells apart: groups such as stages, villages or sexes, and their subtotals."""

import unicodedata
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from chagas.arguments import suggestion
from chagas.arrays import Array
from chagas.tables import vocabulary
from chagas.tables.cells import number_in, text_of
from chagas.tables.columns import Column, listed, rows_named
from chagas.tables.options import Ambiguous, Answer, Menu, Note
from chagas.tables.vocabulary import folded, words_of
from chagas.text.language import Text, _, quoted

ALL = "*"
MOST_CHOICES = 500  # in a menu. Any can be named
_MOST_BUTTONS = 8
_CONCLUSIVE = (
    3  # numbers in each column that are sums of others. Fewer could be chance, unless their label says "total".
)
SUBTOTAL = Text("Passed over, as they are the sums of other rows: {rows}.")

Keys = Sequence[Hashable]  # each row's time or band of ages; None where it has none


def filled_down(labels: Sequence[str]) -> list[str]:
    """A cell merged over several rows has its value in the first of them."""
    filled: list[str] = []
    for label in labels:
        filled.append(label or (filled[-1] if filled else "?"))
    return filled


def _written(column: Column) -> list[str]:
    """Return each cell's text as it is first spelled. Letter case and the encoding of accents tell nothing apart."""
    first: dict[str, str] = {}
    texts = (text_of(cell)[:80] for cell in column.cells)
    return [first.setdefault(unicodedata.normalize("NFKC", text).casefold(), text) for text in texts]


def labels_in(columns: Sequence[Column]) -> list[str]:
    """Return each row's label, from those of these columns that tell any rows apart."""
    labels = [filled_down(_written(column)) for column in columns]
    telling = [each for each in labels if len(set(each)) > 1] or labels[:1]
    return [" / ".join(parts) for parts in zip(*telling, strict=True)]


def sex_in(label: str) -> str:
    """Return the words by which a label names a sex, or both. Return "" if it names none."""
    everyone = vocabulary.EVERYONE.search(folded(label))
    return " ".join(word for word in words_of(label) if word in vocabulary.SEXES) or (everyone[0] if everyone else "")


def are_sexes(labels: Sequence[str]) -> bool:
    return len({sex_in(label) for label in set(labels)} & vocabulary.SEXES) > 1


def holds_groups(column: Column, keys: Keys) -> bool:
    """Tell whether a few labels recur and tell apart rows of one key. A remark, an id or a measurement does not."""
    has_fractions = any((number_in(cell) or 0) % 1 for cell in column.filled[:20])
    if has_fractions or vocabulary.NO_GROUPS.intersection(words_of(column.meaning)):
        return False
    written = _written(column)
    pairs = {(key, label) for key, label in zip(keys, filled_down(written), strict=True) if key is not None}
    keys_by_label = Counter(label for _key, label in pairs)
    key_count = len({key for key, _label in pairs})
    recurring = sum(count for count in keys_by_label.values() if count > 1)
    is_merged = bool(written[0]) and len(set(written) - {""}) == len(written) - written.count("")
    is_filled = written.count("") <= len(written) / 2 or is_merged
    return is_filled and len(pairs) >= 1.25 * key_count and (key_count == 1 or recurring >= 0.75 * len(pairs))


def with_merged_cells(column: Column, others: Sequence[Column]) -> tuple[Column, list[Note]]:
    """Let a time or an age that is written once hold for the rows below it, while each is of another group."""
    for other in others if None in column.cells and column.filled else ():
        if any(number_in(cell) is not None for cell in other.filled[:20]) or None in other.cells:
            continue
        cells = list(column.cells)
        seen: set[object] = set()
        for place, label in enumerate(other.cells):
            if cells[place] is None and place > 0 and label not in seen:
                cells[place] = cells[place - 1]
            else:
                seen = set()
            seen.add(label)
        rows = [row for row, old, new in zip(column.rows, column.cells, cells, strict=True) if old != new]
        if len(rows) >= len(column.filled) / 2 and holds_groups(other, cells):  # A lone empty cell is only unknown.
            told = _(
                "Empty cells in {column} took the value before them: {rows}.",
                column=quoted(column.header),
                rows=rows_named(rows),
            )
            return replace(column, cells=cells), [Note(told)]
    return column, []


def _subtotal_in(column: Column, keys: Keys, amounts: Array) -> list[int]:
    """Return the rows of the label whose amounts at every key are the sums of all the other labels'."""
    labels, label_of = np.unique(_written(column), return_inverse=True)
    if len(labels) < 3:
        return []
    key_numbers: dict[Hashable, int] = {}
    key_of = np.array([key_numbers.setdefault(key, len(key_numbers)) for key in keys])
    largest = np.bincount(label_of, amounts.sum(axis=1)).argmax()
    is_own = label_of == largest
    own, others = (np.array([np.bincount(key_of, each * rows) for each in amounts.T]) for rows in (is_own, ~is_own))
    has_parts = np.bincount(key_of, ~is_own) > 1
    says_so = vocabulary.EVERYONE.search(folded(labels[largest]))
    is_conclusive = says_so or np.count_nonzero(own[:, has_parts], axis=1).min() >= _CONCLUSIVE
    return np.flatnonzero(is_own).tolist() if is_conclusive and np.allclose(own, others, rtol=1e-9) else []


def subtotals(columns: Sequence[Column], keys: Keys, amounts: Sequence[Array], unless: str | None) -> NDArray[np.bool_]:
    """Mark the rows that add up other rows, `unless` the user has chosen those. `columns` hold the labels."""
    found = np.zeros(len(keys), dtype=bool)
    for column in columns if amounts else ():
        table = np.nan_to_num(np.column_stack(amounts))
        left = [place for place, key in enumerate(keys) if key is not None and not found[place]]
        own = [left[place] for place in _subtotal_in(column.only(left), [keys[each] for each in left], table[left])]
        found[own] = not own or folded(text_of(column.cells[own[0]])) != folded(unless or ALL)
    return found


@dataclass(frozen=True)
class Grouping:
    """The rows' groups, places or years, of which an option chooses one or all."""

    option: str
    label: str
    labels: Sequence[str]  # of each row

    @property
    def names(self) -> list[str]:
        return sorted(set(self.labels), key=folded)

    def menu(self, *, adds_by_default: bool = False) -> Menu:
        choices = [(name, name) for name in self.names[:MOST_CHOICES]]
        together = (ALL, _("All together"))
        entries = (together, *choices) if adds_by_default else (("", _("Choose one")), *choices, together)
        return Menu(self.option, self.label, entries)

    @property
    def answers(self) -> list[Answer]:
        one_alone = (Answer(_("Only {name}", name=quoted(name)), self.option, name) for name in self.names)
        return [Answer(_("Add them together"), self.option, ALL), *list(one_alone)[:_MOST_BUTTONS]]

    def places_of(self, wanted: str) -> list[int]:
        """Return the places of the rows that have the wanted label, or the one label that has it as a part."""
        if wanted == ALL:
            return list(range(len(self.labels)))
        names = self.names
        plain = folded(wanted).strip()
        same = [name for name in names if name == wanted] or [name for name in names if folded(name) == plain]
        partly = [name for name in names if plain in folded(name).split(" / ")]
        if not same and len(partly) != 1:
            problem = _("The file has no rows for {name}. It has {names}.", name=quoted(wanted), names=listed(names))
            raise Ambiguous(problem + suggestion(wanted, names[:MOST_CHOICES]), self.option, *self.answers)
        return [place for place, label in enumerate(self.labels) if label in (same or partly)]

    def about_the_choice(self, wanted: str, rows: Sequence[int]) -> Note:
        """`rows` are the numbers in the file of all the rows."""
        if wanted == ALL:
            return Note(_("{label}: {names} were added together.", label=self.label, names=listed(self.names)))
        places = self.places_of(wanted)
        told = _("{label}: only {name} was read.", label=self.label, name=quoted(self.labels[places[0]]))
        return Note(told, left_out=tuple(set(rows) - {rows[place] for place in places}))


def grouping_by(columns: Sequence[Column], is_read: NDArray[np.bool_]) -> Grouping:
    labels = list(compress(labels_in(columns), is_read))
    return Grouping("group", " / ".join(column.header for column in columns), labels)


def no_groups() -> Ambiguous:
    return Ambiguous(_("No column holds the groups. Say which does."), "columns")
