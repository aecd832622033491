"""The tables of a course, which `course.toml` names as [[table]]."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from chagas.arguments import one_of
from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.scenarios.linked_models import with_texts
from chagas.sharing.address import Address, strictly
from chagas.sharing.view_keys import checked_title
from chagas.tables.files import bytes_of
from chagas.tables.hints import note_text, question_text
from chagas.tables.named import NamedTable
from chagas.tables.options import TEXT_OPTIONS, Ambiguous, Answer, Options
from chagas.tables.reading import reading_as_written
from chagas.teaching.sources import Source
from chagas.text.language import quoted

MOST_TABLES = 20
_KINDS = dict.fromkeys(("name", "file", "link", "title", "credit", *TEXT_OPTIONS), str) | {"columns": Mapping}


def _as_setting(answer: Answer) -> str:
    if isinstance(answer.value, str):
        return f'{answer.option} = "{answer.value}"'
    return "columns = { " + ", ".join(f'"{header}" = "{role}"' for header, role in answer.value.items()) + " }"


def file_in(folder: Path, name: str) -> Path:
    """Every student can download it, so it must be the course's own."""
    try:
        path = (folder / name.replace("\\", "/")).resolve()
        is_own = path.is_relative_to(folder.resolve()) and path.is_file()
    except (OSError, ValueError, RuntimeError):
        is_own = False
    if not is_own:
        raise InvalidInput(f"The course's folder has no file {quoted(name)}.")
    return path


def _check_reads(table: NamedTable, model: Model) -> None:
    """A class must not be asked what the teacher can settle."""
    reading = reading_as_written(model, table.data, table.options)
    if isinstance(reading.problem, Ambiguous):
        raise InvalidInput(question_text(reading.problem, _as_setting))
    if reading.problem:
        raise reading.problem
    for note in reading.notes:
        if note.asks:
            raise InvalidInput(note_text(note, _as_setting))


def check_table_of(address: Address, tables: Mapping[str, NamedTable]) -> None:
    """The table that a lesson's or a preset's link names must be there, and suit the link's model."""
    if name := address.get("table"):
        table = tables[one_of(name, tables, "table")]
        if strictly(table.link).model.key != address.model.key:
            _check_reads(table, address.model)


def _table(
    source: Source, folder: Path, settings: dict[str, Any], lines: range, models: Mapping[str, Model]
) -> NamedTable | None:
    address = None
    with source.at(source.line_of("title", lines)):
        checked_title(settings.get("title", ""))
    with source.at(source.line_of("link", lines)):
        address = strictly(with_texts(settings["link"], models)).viewing(tab="fit", table=settings["name"])
    if address is None:
        return None
    table = None
    with source.at(source.line_of("file", lines)):
        path = file_in(folder, settings["file"])
        options = {name: settings[name] for name in ("columns", *TEXT_OPTIONS) if name in settings}
        table = NamedTable(
            name=settings["name"],
            title=settings.get("title", settings["name"]),
            credit=settings.get("credit", ""),
            link=address.link,
            data=bytes_of(path),
            file=Path(settings["file"].replace("\\", "/")).name,
            options=Options(**options),
        )
        _check_reads(table, address.model)
    return table


def read_tables(
    source: Source, folder: Path, entries: list[dict[str, Any]], models: Mapping[str, Model]
) -> dict[str, NamedTable]:
    found: dict[str, NamedTable] = {}
    for number, (entry, lines) in enumerate(source.sections("table", entries)):
        settings = source.checked(entry, _KINDS, lines)
        name = settings.get("name", "")
        if number == MOST_TABLES:
            source.note(lines.start, f"A course has at most {MOST_TABLES} tables.")
            break
        if not re.fullmatch(r"[\w-]{1,60}", name) or not settings.keys() >= {"file", "link"}:
            problem = "A table needs a file, a link, and a name of letters, digits and hyphens."
            source.note(source.line_of("name", lines), problem)
        elif name in found:
            source.note(source.line_of("name", lines), "Another table has this name.")
        elif table := _table(source, folder, settings, lines, models):
            found[name] = table
    return found
