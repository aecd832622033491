"""The options and the telling that the commands which read a table share."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from chagas.errors import InvalidInput
from chagas.tables.options import CHOICES

if TYPE_CHECKING:
    from chagas.tables.survey import Assay
    from chagas.tables.understood import Reading

_OPTIONS = (
    click.option(
        "--column", multiple=True, metavar="HEADER=ROLE", help="What a column holds: V, day, age, positive, …"
    ),
    click.option("--decimal", type=click.Choice(CHOICES["decimal"]), help="The file's decimal mark."),
    click.option("--sheet", help="The sheet of a workbook, by name."),
    click.option(
        "--layout", type=click.Choice(CHOICES["layout"]), help="Which way times or ages run, or R's row names."
    ),
    click.option("--year", help="The year of a survey, or of the first row where dates have none."),
    click.option("--dash", type=click.Choice(CHOICES["dash"]), help="What a cell with - means."),
    click.option("--place", help="The place of a survey, where the file holds several. * adds them together."),
    click.option("--group", help="The group to read, among rows of the same time or age. * adds them together."),
    click.option("--sensitivity", metavar="SHARE", help="Of a survey's test, such as 0.98 or 98%. By default 1."),
    click.option("--specificity", metavar="SHARE", help="Of a survey's test. By default 1."),
)


def reads_a_table(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def file_named(data: str) -> str | bytes:
    from chagas.tables.sheets import MOST_BYTES

    return sys.stdin.buffer.read(MOST_BYTES + 1) if data == "-" else data


def columns_named(texts: tuple[str, ...]) -> dict[str, str]:
    from chagas.text.language import quoted

    for text in texts:
        if "=" not in text:
            raise InvalidInput(f"--column {quoted(text)} must be HEADER=ROLE, as in count=V.")
    return {header: role for header, _equals, role in (text.rpartition("=") for text in texts)}


def assay_given(sensitivity: str | None, specificity: str | None, usual: "Assay | None" = None) -> "Assay":
    from chagas.tables.survey import Assay
    from chagas.text.numerals import read_typed

    usual = usual or Assay()
    return Assay.of(
        usual.sensitivity if sensitivity is None else read_typed(sensitivity),
        usual.specificity if specificity is None else read_typed(specificity),
    )


def tell_what_was_read(reading: "Reading", credit: str = "") -> None:
    from chagas.tables.hints import as_flag, note_text
    from chagas.tables.summary import understood

    notes = [note_text(note, as_flag) for note in reading.notes]
    click.echo("\n".join(filter(None, [credit, *understood(reading), *notes])), err=True)
