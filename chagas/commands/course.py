"""`chagas course`."""

import sys
from pathlib import Path

import click


@click.group()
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
    from chagas.tables.named import BUILT_IN_TABLES
    from chagas.teaching import courses

    found, mistakes = courses.read_course(folder, compute=True)
    for mistake in mistakes:
        click.echo(f"{folder.as_posix()}/{mistake}", err=True)
    if mistakes:
        sys.exit(2)
    click.echo(f"No mistakes. Lessons: {len(found.translations)}. Presets: {len(found.own_presets)}.")
    if own_tables := [name for name, table in found.tables.items() if table is not BUILT_IN_TABLES.get(name)]:
        click.echo(f"Tables: {', '.join(own_tables)}.")
