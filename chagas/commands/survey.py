"""`chagas survey`."""

import json
from pathlib import Path

import click

from chagas.commands.output import as_json, write_table, writes_a_table
from chagas.commands.reading import assay_given, columns_named, file_named, reads_a_table, tell_what_was_read
from chagas.tables.options import Options


@click.command()
@click.argument("data")
@as_json
@writes_a_table
@reads_a_table
def survey(
    data: str,
    column: tuple[str, ...],
    as_json: bool,
    output: Path | None,
    decimal_comma: bool,
    sensitivity: str | None,
    specificity: str | None,
    **options: str | None,
) -> None:
    """Estimate the force of infection from the survey by age in DATA, a CSV or xlsx file, or - for standard input.

    What was understood of the file goes to standard error first.
    """
    from chagas.fitting.api import force_in, reading_of
    from chagas.tables.hints import as_flag

    assay = assay_given(sensitivity, specificity)
    reading = reading_of(None, file_named(data), Options(columns_named(column), **options), as_flag)
    tell_what_was_read(reading)
    found = force_in(reading, assay, as_flag)
    if output:
        write_table(found.table(), None, output, decimal_comma)
    if as_json:
        click.echo(json.dumps(found.to_dict(), indent=2))
    elif str(output) != "-":
        click.echo("\n\n".join(found.paragraphs()))
