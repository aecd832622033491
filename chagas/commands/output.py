"""The options and the writing that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from chagas.errors import InvalidInput

if TYPE_CHECKING:
    from chagas.sharing.address import Address

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def writes_a_table(command: Callable[..., None]) -> Callable[..., None]:
    output = click.option(
        "-o", "--output", type=click.Path(dir_okay=False, path_type=Path), help="A CSV or .xlsx file."
    )
    return output(
        click.option("--decimal-comma", is_flag=True, help="CSV with decimal commas and semicolons.")(command)
    )


def write_table(table: Any, address: "Address | None", output: Path | None, decimal_comma: bool) -> None:
    from chagas.settings import settings
    from chagas.sharing import exports

    form = "xlsx" if output and output.suffix.lower() == ".xlsx" else "csv-comma" if decimal_comma else "csv"
    url = (settings().public_url or "/") + address.link[1:] if address else ""
    data = exports.file_of(table, address, url, form)
    if output is None or str(output) == "-":
        return click.echo(data.decode("utf-8-sig"), nl=False)
    try:
        output.write_bytes(data)
    except OSError as error:
        raise InvalidInput(f"Cannot write {output}: {error.strerror}.") from None
