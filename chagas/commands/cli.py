"""The command line. Bad input exits 2 with one line, and a numerical failure exits 1.

Each command imports what it needs, as the science takes over a second to import and help should come at once.
"""

import io
import json
import os
import sys
from pathlib import Path

import click

import chagas
from chagas.commands.course import course
from chagas.commands.fit import fit
from chagas.commands.output import as_json, write_table, writes_a_table
from chagas.commands.survey import survey
from chagas.errors import InvalidInput, SolverError


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="chagas")
def commands() -> None:
    """Five published models of Chagas disease. A LINK is, for example, 'village?d_h=0.09', or a model's file."""


@commands.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets other computers in.")
@click.option("--port", type=click.IntRange(1, 65535), default=8050, envvar="PORT", show_default=True, show_envvar=True)
def serve(host: str, port: int) -> None:
    """Serve the dashboard."""
    # Each BLAS reads its variable when NumPy is first imported. On small matrices its threads only cost processor.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(variable, "1")
    from chagas.commands import serving

    serving.serve(host, port)


@commands.command()
@click.argument("link")
@writes_a_table
def simulate(link: str, output: Path | None, decimal_comma: bool) -> None:
    """Write every population by day, as CSV on standard output unless -o names a file."""
    from chagas.commands.model_files import link_given
    from chagas.sharing.address import Address

    address = Address(chagas.Scenario.from_link(link_given(link)))
    write_table(chagas.simulate(address.scenario), address, output, decimal_comma)


@commands.command()
@click.argument("link")
@writes_a_table
def export(link: str, output: Path | None, decimal_comma: bool) -> None:
    """Write the numbers of the view that the link opens: a map, a sweep, an ensemble and so on."""
    from chagas.commands.model_files import link_given
    from chagas.sharing import exports
    from chagas.sharing.address import strictly
    from chagas.teaching.courses import current_course

    address = strictly(link_given(link))
    table = current_course().tables.get(address.get("table")) if address.get("tab") == "fit" else None
    named_survey = table.reading(address.model).survey if table else None
    write_table(exports.view_table(address, named_survey), address, output, decimal_comma)


@commands.command()
@click.argument("link")
@as_json
def analyse(link: str, as_json: bool) -> None:
    """Print the verdict, the key numbers and the steady states."""
    from chagas.commands.model_files import link_given

    found = chagas.analyse(chagas.Scenario.from_link(link_given(link)))
    click.echo(json.dumps(found.to_dict(), indent=2) if as_json else str(found))


commands.add_command(fit)
commands.add_command(survey)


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


commands.add_command(course)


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
