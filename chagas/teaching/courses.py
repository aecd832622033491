"""A course folder: a title, presets, lessons, tables, and models to add or hide. The built-in lessons are one."""

import os
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from chagas.arguments import one_of
from chagas.definition.model import Model
from chagas.definition.parts import BASELINE, Preset
from chagas.errors import InvalidInput
from chagas.models.registry import MODELS
from chagas.scenarios.linked_models import with_texts
from chagas.sharing.address import strictly
from chagas.sharing.view_keys import checked_title
from chagas.tables.named import BUILT_IN_TABLES, NamedTable
from chagas.teaching.course_models import CourseModels, read_models
from chagas.teaching.course_tables import check_table_of, read_tables
from chagas.teaching.lessons import Lesson, read_lesson
from chagas.teaching.sources import Mistake, Source
from chagas.text.language import LANGUAGES, current_language, speaking

BUILT_IN = Path(__file__).with_name("builtin")
MOST_FILES = 300
_LESSON_FILE = re.compile(rf"(?:\d+[-_ ])?(\w[\w -]{{0,59}}?)(?:\.({'|'.join(LANGUAGES)}))?\.md", re.IGNORECASE)


@dataclass(frozen=True)
class Course:
    title: str
    hidden: tuple[str, ...]
    own_presets: tuple[tuple[Model, Preset], ...]
    translations: dict[str, dict[str, Lesson]]  # by name, then by language; "" is the original
    tables: dict[str, NamedTable]
    files: CourseModels

    @property
    def own_models(self) -> dict[str, Model]:
        return self.files.in_language(current_language())

    @property
    def menu(self) -> list[Model]:
        return [*self.models, *(self.own_models[name] for name in self.files.on_the_menu)]

    @property
    def models(self) -> list[Model]:
        return [model for name, model in MODELS.items() if name not in self.hidden]

    def presets(self, model: Model) -> dict[str, Preset]:
        versions = [each.key for each in self.files.versions_of(model)]
        own = {preset.name: preset for each, preset in self.own_presets if each.key in versions}
        usual = {preset.name: preset for preset in model.presets}
        first = next(iter(model.presets), BASELINE)
        return {first.name: first} | own | usual | own

    def lesson(self, name: str | None) -> Lesson | None:
        versions = self.translations.get(name or "", {})
        return versions.get(current_language()) or versions.get("")

    @property
    def lessons(self) -> list[Lesson]:
        """Those on offer: a lesson that uses a hidden model is hidden too."""
        found = filter(None, map(self.lesson, self.translations))
        return [each for each in found if not any(step.address.model.name in self.hidden for step in each.steps)]


def _presets(
    source: Source, entries: list[dict[str, Any]], tables: Mapping[str, NamedTable], models: Mapping[str, Model]
) -> tuple[tuple[Model, Preset], ...]:
    found: dict[tuple[tuple[str, str], str], tuple[Model, Preset]] = {}
    for entry, lines in source.sections("preset", entries):
        good = source.checked(entry, {"name": str, "title": str, "link": str}, lines)
        if not re.fullmatch(r"[\w-]{1,60}", good.get("name", "")) or "link" not in good:
            source.note(
                source.line_of("name", lines), "A preset needs a link, and a name of letters, digits and hyphens."
            )
            continue
        with source.at(source.line_of("link", lines)):
            address = strictly(with_texts(good["link"], models))
            check_table_of(address, tables)
            if (address.model.key, good["name"]) in found:
                source.note(source.line_of("name", lines), "Another preset of this model has this name.")
            query = address.viewing(preset="").link.partition("?")[2]
            preset = Preset(good["name"], good.get("title", good["name"]), query)
            found[address.model.key, good["name"]] = (address.model, preset)
    return tuple(found.values())


def _lessons(
    folder: Path, mistakes: list[Mistake], tables: Mapping[str, NamedTable], files: CourseModels, compute: bool
) -> dict[str, dict[str, Lesson]]:
    def order(path: Path) -> tuple[Any, ...]:
        return path.name.count("."), [
            part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", path.name)
        ]

    paths = [
        path
        for path in (folder / "lessons").glob("*")
        if ".md" in path.name.lower() and path.name[0] not in ".~" and path.name[-1] != "~"
    ]
    if len(paths) > MOST_FILES:
        mistakes.append(Mistake("lessons", 1, f"A course has at most {MOST_FILES} files of lessons."))
        return {}
    found: dict[str, dict[str, Lesson]] = {}
    for path in sorted(paths, key=order):
        source = Source.read(path, folder, mistakes)
        if not (parts := _LESSON_FILE.fullmatch(path.name)):
            source.note(0, "Name a lesson like 1-spraying.md, and its translation 1-spraying.es.md.")
            continue
        name = parts[1].lower().replace(" ", "-")
        language = (parts[2] or "").lower()
        if language in found.get(name, {}):
            source.note(0, f"Another lesson is also named {name}.")
        elif source.lines and (
            lesson := read_lesson(
                source,
                name,
                found.get(name, {}).get(""),
                tables=tables,
                models=files.in_language(language),
                compute=compute,
            )
        ):
            found.setdefault(name, {"": lesson})[language] = lesson
    return found


def read_course(folder: Path, *, compute: bool = False) -> tuple[Course, list[Mistake]]:
    """As much as can be read, and every mistake. `compute` also runs each number, claim and challenge."""
    if not folder.is_dir():
        raise InvalidInput(f"There is no folder {folder}. Make a course with: chagas course new {folder}")
    mistakes: list[Mistake] = []
    source = Source.read(folder / "course.toml", folder, mistakes)
    lines = range(len(source.lines))
    kinds = {"format": int, "title": str, "hide": list, "preset": dict, "table": dict, "model": dict}
    table = source.checked(source.toml(lines) or {}, kinds, lines)
    if table.get("format", 1) != 1:
        source.note(source.line_of("format", lines), "This release reads courses of format 1.")
    with source.at(source.line_of("title", lines)):
        checked_title(table.get("title", ""))
    with source.at(source.line_of("hide", lines)):
        if {one_of(name, MODELS, "A model") for name in table.get("hide", ())} == MODELS.keys():
            raise InvalidInput("At least one model must stay.")
    files = read_models(source, folder, table.get("model", []))
    tables = read_tables(source, folder, table.get("table", []), files.in_language(""))
    tables |= BUILT_IN_TABLES | tables
    course = Course(
        title=table.get("title", ""),
        hidden=tuple(table.get("hide", ())),
        own_presets=_presets(source, table.get("preset", []), tables, files.in_language("")),
        translations=_lessons(folder, mistakes, tables, files, compute),
        tables=tables,
        files=files,
    )
    return course, sorted(set(mistakes))


@cache
def current_course() -> Course:
    """The one in `CHAGAS_COURSE`, with the built-in lessons after its own."""
    with speaking("en"):
        built_in = read_course(BUILT_IN)[0]
        if not (folder := os.environ.get("CHAGAS_COURSE")):
            return replace(built_in, files=CourseModels())  # only its lessons use them
        own, mistakes = read_course(Path(folder))
    if mistakes:
        raise InvalidInput(f"The course has a mistake: {mistakes[0]} See all with: chagas course check {folder}")
    return replace(own, translations=own.translations | built_in.translations | own.translations)


def named_table(name: str) -> NamedTable:
    """A table to fit: `amama-dogs`, or one of the course in `CHAGAS_COURSE`."""
    tables = current_course().tables
    return tables[one_of(name, tables, "table")]


def write_starter(folder: Path) -> None:
    try:
        if folder.exists() and any(folder.iterdir()):
            raise InvalidInput(f"{folder} is not empty. Choose a new folder.")
        shutil.copytree(Path(__file__).with_name("starter"), folder, dirs_exist_ok=True, copy_function=shutil.copyfile)
    except OSError as error:
        raise InvalidInput(f"Cannot write {folder}: {error.strerror}.") from None
