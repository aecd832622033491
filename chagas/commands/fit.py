"""`chagas fit`."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import chagas
from chagas.commands.output import as_json, write_table, writes_a_table
from chagas.commands.reading import assay_given, columns_named, file_named, reads_a_table, tell_what_was_read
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


def _table_to_fit(data: str | None, address: "Address") -> Any:
    if data is not None:
        return file_named(data)
    if address.get("table"):
        return chagas.named_table(address.get("table"))
    raise InvalidInput("Name a file as DATA, or a table in the link, as in table=amama-dogs.")


def _print_fit(found: "Fit", already_told: int) -> None:
    from chagas.text.language import plain

    for name, value in found.estimates.items():
        ends = found.intervals[name]
        interval = f"95% interval {ends[0]:.6g} to {ends[1]:.6g}" if ends else "not determined"
        click.echo(f"{name} = {value:.6g}, {interval}")
    warnings = [plain(warning) for warning in found.warnings[already_told:]]
    click.echo("\n".join([found.score, *warnings, found.scenario.link]))


@click.command()
@click.argument("link")
@click.argument("data", required=False)
@click.option("--free", multiple=True, metavar="A,B=LOW:HIGH", help="Parameters to fit. Without bounds, the slider's.")
@click.option("--start", help="The date or calendar year of day 0.")
@click.option("--date-order", type=click.Choice(CHOICES["date_order"]))
@click.option("--starts", type=int, help="How many starts to search from.")
@click.option("--seed", type=int)
@as_json
@writes_a_table
@click.option("--times", type=click.Choice(CHOICES["times"]), help="Whether 98 is 1998, or 98 years from the start.")
@reads_a_table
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
    sensitivity: str | None,
    specificity: str | None,
    **options: str | None,
) -> None:
    """Fit parameters to the observations in DATA, a CSV or xlsx file, or - for standard input.

    DATA is a series in time, or a survey by age at the end of the run. What was understood of it goes to standard
    error first. Without DATA, the link must name a table.
    """
    from chagas.commands.model_files import link_given
    from chagas.fitting.api import best_fit, reading_of, search_of, with_bounds
    from chagas.sharing.address import Address, strictly
    from chagas.tables.hints import as_flag

    address = strictly(link_given(link))
    table = _table_to_fit(data, address)
    if not (named := _free(free) or address.get("free")):
        raise InvalidInput("Name the parameters to fit, as in --free d_h,d_m=0.001:0.01.")
    bounds = with_bounds(address.scenario, named)
    reading = reading_of(address.model, table, Options(columns_named(column), **options), as_flag)
    search = search_of(
        address.scenario,
        reading.data,
        bounds,
        assay=assay_given(sensitivity, specificity, address.assay if reading.survey else None),
        starts=address.get("samples") if starts is None else starts,
        seed=address.get("seed") or 0 if seed is None else seed,
    )
    tell_what_was_read(reading, credit=str(table.credit) if data is None else "")
    found = best_fit(search, reading, as_flag)
    if output:
        write_table(found.table(), Address(found.scenario), output, decimal_comma)
    if as_json:
        return click.echo(json.dumps(found.to_dict(), indent=2))
    _print_fit(found, already_told=len(reading.notes) if sys.stdout.isatty() else 0)
