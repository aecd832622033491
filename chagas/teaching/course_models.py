"""The model files of a course, which `course.toml` names as [[model]]."""

import re
from pathlib import Path
from typing import Any

from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.models.registry import MODELS
from chagas.notation.mistakes import InvalidText
from chagas.notation.reading import OWN, model_from
from chagas.sharing.view_keys import SITE_TABS
from chagas.teaching.course_tables import file_in
from chagas.teaching.sources import Source
from chagas.text.language import LANGUAGES

MOST_MODELS = 20
_TAKEN = (*MODELS, OWN, *SITE_TABS, "healthz", "assets")
_KINDS = {"name": str, "file": str, "menu": bool}


class CourseModels:
    """By name. A file such as `sir.es.txt` is the translation of `sir.txt`."""

    def __init__(self) -> None:
        self._versions: dict[str, dict[str, Model]] = {}
        self.on_the_menu: list[str] = []

    def in_language(self, language: str) -> dict[str, Model]:
        return {name: versions.get(language, versions[""]) for name, versions in self._versions.items()}

    def versions_of(self, model: Model) -> list[Model]:
        """Itself, if it is none of these."""
        for versions in self._versions.values():
            if any(each.key == model.key for each in versions.values()):
                return list(versions.values())
        return [model]

    def add(self, name: str, versions: dict[str, Model], *, menu: bool) -> None:
        if name in self._versions:
            raise InvalidInput("Another model has this name.")
        self._versions[name] = versions
        self.on_the_menu += [name] if menu else []


def _model_in(path: Path, folder: Path, course: Source) -> Model | None:
    source = Source.read(path, folder.resolve(), course.mistakes)
    try:
        return model_from("\n".join(source.lines)) if source.lines else None
    except InvalidText as error:
        for line, message in error.mistakes:
            source.note(max(line - 1, 0), message)
        return None


def _versions(name: str, folder: Path, course: Source) -> dict[str, Model]:
    original = file_in(folder, name)
    paths = {"": original}
    for language in LANGUAGES:
        if (translation := original.with_suffix(f".{language}{original.suffix}")).exists():
            paths[language] = file_in(folder, str(translation))
    return {language: model for language, path in paths.items() if (model := _model_in(path, folder, course))}


def read_models(source: Source, folder: Path, entries: list[dict[str, Any]]) -> CourseModels:
    found = CourseModels()
    for number, (entry, lines) in enumerate(source.sections("model", entries)):
        settings = source.checked(entry, _KINDS, lines)
        name = settings.get("name", "")
        if number == MOST_MODELS:
            source.note(lines.start, f"A course has at most {MOST_MODELS} models.")
            break
        with source.at(source.line_of("name", lines)):
            if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,59}", name) or "file" not in settings:
                raise InvalidInput("A model needs a file, and a name of letters, digits and hyphens.")
            if name in _TAKEN:
                raise InvalidInput(f"The name {name} is taken by the site. Choose another.")
            with source.at(source.line_of("file", lines)):
                if "" in (versions := _versions(settings["file"], folder, source)):
                    found.add(name, versions, menu=settings.get("menu", True))
    return found
