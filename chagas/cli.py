"""The command line. Bad input exits 2 with one line, and a numerical failure exits 1."""

import sys

import click

from chagas.errors import InvalidInput, SolverError
from chagas.language import plain


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
def commands() -> None:
    """Five published models of Chagas disease. A LINK is, for example, 'village?d_h=0.09'."""


@commands.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="0.0.0.0 lets other computers in.")
@click.option("--port", type=click.IntRange(1, 65535), default=8050, envvar="PORT", show_default=True, show_envvar=True)
def serve(host: str, port: int) -> None:
    """Serve the dashboard."""
    from chagas import serving

    serving.serve(host, port)


def main() -> None:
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
    click.echo(f"chagas: {' '.join(plain(message).splitlines())}", err=True)
    sys.exit(code)
