"""The command line. Bad input exits 2 with one line, and a numerical failure exits 1.

Each command imports what it needs, as the science takes over a second to import and help should come at once.
"""

import io
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import chagas
from chagas.errors import InvalidInput, SolverError
from chagas.tables.options import CHOICES, Options

if TYPE_CHECKING:
    from chagas.fitting.estimates import Fit
    from chagas.scenarios.ranges import Range
    from chagas.sharing.address import Address

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="chagas")
def commands() -> None:
    """Five published models of Chagas disease. A LINK is, for example, 'village?d_h=0.09'."""


def writes_a_table(command: Callable[..., None]) -> Callable[..., None]:
    output = click.option(
        "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="A CSV or .xlsx file."
    )
    return output(
        click.option("--decimal-comma", is_flag=True, help="CSV with decimal commas and semicolons.")(command)
    )


def _write(table: Any, address: "Address", output: Path | None, decimal_comma: bool) -> None:
    from chagas.settings import settings
    from chagas.sharing import exports

    form = "xlsx" if output and output.suffix.lower() == ".xlsx" else "csv-comma" if decimal_comma else "csv"
    url = (settings().public_url or "/") + address.link[1:]
    data = exports.file_of(table, address, url, form)
    if output is None or str(output) == "-":
        return click.echo(data.decode("utf-8-sig"), nl=False)
    try:
        output.write_bytes(data)
    except OSError as error:
        raise InvalidInput(f"Cannot write {output}: {error.strerror}.") from None


@commands.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets other computers in.")
@click.option("--port", type=click.IntRange(1, 65535), default=8050, envvar="PORT", show_default=True, show_envvar=True)
def serve(host: str, port: int) -> None:
    """Serve the dashboard."""
    from chagas.commands import serving

    serving.serve(host, port)


@commands.command()
@click.argument("link")
@writes_a_table
def simulate(link: str, output: Path | None, decimal_comma: bool) -> None:
    """Write every population by day, as CSV on standard output unless -o names a file."""
    from chagas.sharing.address import Address

    address = Address(chagas.Scenario.from_link(link))
    _write(chagas.simulate(address.scenario), address, output, decimal_comma)


@commands.command()
@click.argument("link")
@writes_a_table
def export(link: str, output: Path | None, decimal_comma: bool) -> None:
    """Write the numbers of the view that the link opens: a map, a sweep, an ensemble and so on."""
    from chagas.sharing import exports
    from chagas.sharing.address import strictly

    address = strictly(link)
    _write(exports.view_table(address), address, output, decimal_comma)


@commands.command()
@click.argument("link")
@as_json
def analyse(link: str, as_json: bool) -> None:
    """Print the verdict, the key numbers and the steady states."""
    from chagas.text.numerals import show

    found = chagas.analyse(chagas.Scenario.from_link(link)).to_dict()
    if as_json:
        return click.echo(json.dumps(found, indent=2))

    def listed(numbers: dict[str, Any]) -> str:
        return ", ".join(
            f"{name} {value if isinstance(value, str) else show(value, 5)}" for name, value in numbers.items()
        )

    click.echo("\n".join([found["verdict"], *found["notes"], listed(found["numbers"])]))
    for each in found["equilibria"]:
        kind, stable, state = each.pop("kind"), each.pop("stable"), each.pop("state")
        click.echo(f"{kind}, {'stable' if stable else 'not stable'}: {listed(state)}; {listed(each)}")
    for name, ends in found.get("last_year", {}).items():
        click.echo(f"{name} in the last year: {listed(ends)}")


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


@commands.command()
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
        _write(found.table(), Address(found.scenario), output, decimal_comma)
    if as_json:
        return click.echo(json.dumps(found.to_dict(), indent=2))
    _print_fit(found, already_told=len(notes) if sys.stdout.isatty() else 0)


@commands.command()
@as_json
def reproduce(as_json: bool) -> None:
    """Compute each result of the five papers again, and say whether it agrees."""
    from chagas.papers import report
    from chagas.papers.checks import AGREEMENTS

    found = [paper.to_dict() for paper in report.papers()]
    if as_json:
        return click.echo(json.dumps(found, indent=2))
    lines = [str(report.ABOUT)]
    for paper in found:
        lines += ["", f"{paper['model']}: {paper['citation']}"]
        for check in paper["checks"]:
            lines.append(f"  {check['result']}: {str(AGREEMENTS[check['agreement']]).lower()}")
            lines += [f"    {key + ':':10}{check[key]}" for key in ("paper", "computed", "link")]
        lines += [
            f"  Fig. {f['figure']}: {f['link'] or 'not reproducible.'} {f['remark']}".rstrip() for f in paper["figures"]
        ]
        lines += [f"  Note: {remark}" for remark in paper["corrections"]]
        lines += [f"  Assumed or borrowed: {name} = {value:g}" for name, value in paper["assumed"].items()]
    click.echo("\n".join(lines))


@commands.group()
def course() -> None:
    """Make and check a course folder, which CHAGAS_COURSE names to the server."""


@course.command("new")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
def new_course(folder: Path) -> None:
    """Write a starter course."""
    from chagas.teaching import courses

    courses.write_starter(folder)
    click.echo(f"Wrote {folder}. Edit it, then run: chagas course check {folder}")


@course.command("check")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
def check_course(folder: Path) -> None:
    """Name each mistake by file and line, and run every number and challenge."""
    from chagas.tables.named import AMAMA_DOGS
    from chagas.teaching import courses

    found, mistakes = courses.read_course(folder, compute=True)
    for mistake in mistakes:
        click.echo(f"{folder.as_posix()}/{mistake}", err=True)
    if mistakes:
        sys.exit(2)
    click.echo(f"No mistakes. Lessons: {len(found.translations)}. Presets: {len(found.own_presets)}.")
    if own_tables := [name for name, table in found.tables.items() if table is not AMAMA_DOGS]:
        click.echo(f"Tables: {', '.join(own_tables)}.")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows pipe has no Greek
    try:
        commands.main(standalone_mode=False, prog_name="chagas")
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
    except click.ClickException as error:
        _stop(error.format_message(), 2)
    except InvalidInput as error:
        _stop(error, 2)
    except SolverError as error:
        _stop(error, 1)
    except click.Abort:
        sys.exit(130)


def _stop(message: object, code: int) -> None:
    click.echo(f"chagas: {' '.join(str(message).split())}", err=True)
    sys.exit(code)
