"""`chagas fit`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import chagas
from chagas.commands.output import as_json, write_table, writes_a_table
from chagas.errors import InvalidInput
from chagas.tables.options import CHOICES, Options

if TYPE_CHECKING:
    from chagas.fitting.estimates import Fit
    from chagas.scenarios.ranges import Range
    from chagas.sharing.address import Address


def _free(texts: tuple[str, ...]) -> dict[str, "Range | None"]:
    from chagas.sharing.view_keys import read_range

    entries = (entry.partition("=") for text in texts for entry in text.split(","))
    return {name.strip(): read_range(bounds) if given else None for name, given, bounds in entries}


def _columns(texts: tuple[str, ...]) -> dict[str, str]:
    from chagas.text.language import quoted

    for text in texts:
        if "=" not in text:
            raise InvalidInput(f"--column {quoted(text)} must be HEADER=ROLE, as in count=V.")
    return {header: role for header, _equals, role in (text.rpartition("=") for text in texts)}


def _table_to_fit(data: str | None, address: "Address") -> Any:
    from chagas.tables.sheets import MOST_BYTES

    if data is not None:
        return sys.stdin.buffer.read(MOST_BYTES + 1) if data == "-" else data
    if address.get("table"):
        return chagas.named_table(address.get("table"))
    raise InvalidInput("Name a file as DATA, or a table in the link, as in table=amama-dogs.")


def _print_fit(found: "Fit", already_told: int) -> None:
    from chagas.text.language import plain
    from chagas.text.numerals import show

    for name, value in found.estimates.items():
        ends = found.intervals[name]
        interval = f"95% interval {ends[0]:.6g} to {ends[1]:.6g}" if ends else "not determined"
        click.echo(f"{name} = {value:.6g}, {interval}")
    warnings = [plain(warning) for warning in found.warnings[already_told:]]
    click.echo("\n".join([f"R² = {show(found.r_squared, 4)}", *warnings, found.scenario.link]))


@click.command()
@click.argument("link")
@click.argument("data", required=False)
@click.option("--free", multiple=True, metavar="A,B=LOW:HIGH", help="Parameters to fit. Without bounds, the slider's.")
@click.option("--column", multiple=True, metavar="HEADER=ROLE", help="What a column holds: V, N_i:percent, day, …")
@click.option("--start", help="The date or calendar year of day 0.")
@click.option("--date-order", type=click.Choice(CHOICES["date_order"]))
@click.option("--decimal", type=click.Choice(CHOICES["decimal"]), help="The file's decimal mark.")
@click.option("--starts", type=int, help="How many starts to search from.")
@click.option("--seed", type=int)
@as_json
@writes_a_table
@click.option("--sheet", help="The sheet of a workbook, by name.")
@click.option("--layout", type=click.Choice(CHOICES["layout"]), help="Which way time runs, or R's row names.")
@click.option("--times", type=click.Choice(CHOICES["times"]), help="Whether 98 is 1998, or 98 years from the start.")
@click.option("--year", help="The year of the first row, where dates have none.")
@click.option("--dash", type=click.Choice(CHOICES["dash"]), help="What a cell with - means.")
def fit(
    link: str,
    data: str | None,
    free: tuple[str, ...],
    column: tuple[str, ...],
    starts: int | None,
    seed: int | None,
    as_json: bool,
    output: Path | None,
    decimal_comma: bool,
    **options: str | None,
) -> None:
    """Fit parameters to the observations in DATA, a CSV or xlsx file, or - for standard input.

    What was understood of the file goes to standard error first. Without DATA, the link must name a table.
    """
    from chagas.fitting.api import best_fit, reading_of, with_bounds
    from chagas.fitting.search import Search
    from chagas.sharing.address import Address, strictly
    from chagas.tables.hints import as_flag, note_text
    from chagas.tables.summary import understood

    address = strictly(link)
    table = _table_to_fit(data, address)
    if not (named := _free(free) or address.get("free")):
        raise InvalidInput("Name the parameters to fit, as in --free d_h,d_m=0.001:0.01.")
    bounds = with_bounds(address.scenario, named)
    reading = reading_of(address.scenario, table, Options(_columns(column), **options), as_flag)
    search = Search(
        address.scenario,
        reading.observations,
        bounds,
        starts=address.get("samples") if starts is None else starts,
        seed=address.get("seed") or 0 if seed is None else seed,
    )
    credit = [str(table.credit)] if data is None and table.credit else []
    notes = [note_text(note, as_flag) for note in reading.notes]
    click.echo("\n".join([*credit, *understood(reading), *notes]), err=True)
    found = best_fit(search, reading, as_flag)
    if output:
        write_table(found.table(), Address(found.scenario), output, decimal_comma)
    if as_json:
        return click.echo(json.dumps(found.to_dict(), indent=2))
    _print_fit(found, already_told=len(notes) if sys.stdout.isatty() else 0)
