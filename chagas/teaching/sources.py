"""A course's files, read so that each mistake has a file and a line."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from chagas.arguments import suggestion
from chagas.errors import InvalidInput, SolverError
from chagas.tables.text_files import decoded
from chagas.text.language import quoted

LARGEST_FILE = 200_000


class Mistake(NamedTuple):
    file: str
    line: int
    message: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.message}"


def _is_of(value: Any, kind: type) -> bool:
    if kind in (list, dict):
        return type(value) is list and all(type(each) is (str if kind is list else dict) for each in value)
    if kind is Mapping:
        return type(value) is dict and all(type(each) is str for each in value.values())
    return type(value) is kind


@dataclass
class Source:
    name: str
    lines: list[str]
    mistakes: list[Mistake] = field(default_factory=list)

    @classmethod
    def read(cls, path: Path, folder: Path, mistakes: list[Mistake]) -> "Source":
        """In any encoding and with any line ends that a Windows editor writes."""
        source = cls(path.relative_to(folder).as_posix(), [], mistakes)
        try:
            if not path.is_file() or path.stat().st_size > LARGEST_FILE:
                source.note(0, "The file is missing, or over the limit of 200 kB.")
            else:
                source.lines = re.split(r"\r\n|\r|\n", decoded(path.read_bytes()).replace("\u00a0", " "))
        except OSError as error:
            source.note(0, f"The file cannot be read: {error.strerror}.")
        return source

    def note(self, index: int, message: object) -> None:
        self.mistakes.append(Mistake(self.name, index + 1, str(message)))

    def line_of(self, key: str, lines: range) -> int:
        """The position of the line that sets a key, or else of the first."""
        pattern = re.compile(rf"\s*[\[\"']*{re.escape(key)}[\"']?\s*[=\].]")
        return next((i for i in lines if pattern.match(self.lines[i])), lines.start)

    def sections(self, key: str, entries: list[dict[str, Any]]) -> Iterator[tuple[dict[str, Any], range]]:
        """Each entry written as [[key]], with its lines. One that is written another way gets the whole file."""
        starts = [i for i, line in enumerate(self.lines) if re.match(r"\s*\[\[\s*\w+\s*\]\]", line)]
        spans = [range(*pair) for pair in pairwise([*starts, len(self.lines)])]
        own = [span for span in spans if re.match(rf"\s*\[\[\s*{key}\s*\]\]", self.lines[span.start])]
        return zip(entries, own + [range(len(self.lines))] * len(entries), strict=False)

    @contextmanager
    def at(self, index: int) -> Iterator[None]:
        """A refusal inside becomes a mistake on this line, and reading goes on."""
        try:
            yield
        except (InvalidInput, SolverError) as error:
            self.note(index, error)

    def toml(self, lines: range) -> dict[str, Any] | None:
        try:
            return tomllib.loads("\n".join(self.lines[lines.start : lines.stop]))
        except (ValueError, RecursionError) as error:
            found = re.search(r"at line (\d+)", str(error))
            index = lines.start + int(found[1]) - 1 if found else max(lines.stop - 1, lines.start)
            curly = (
                " Use straight quotation marks." if re.search("[“”‘’]", "".join(self.lines[index : index + 1])) else ""
            )
            self.note(index, f"This is not valid TOML: {str(error).partition(' (at ')[0]}.{curly}")
            return None

    def checked(self, table: Mapping[str, Any], kinds: Mapping[str, type], lines: range) -> dict[str, Any]:
        """The entries that are known and of the right kind. A list holds texts, but for one of tables."""
        names = {
            str: "a text in quotation marks",
            int: "a whole number",
            bool: "true or false",
            list: "a list of texts",
            dict: "written as [[{key}]]",
            Mapping: 'written as {{ "header" = "role" }}',
        }
        good = {}
        for key, value in table.items():
            kind = kinds.get(key)
            if kind is None:
                self.note(self.line_of(key, lines), f"There is no setting {quoted(key)}.{suggestion(key, kinds)}")
            elif _is_of(value, kind):
                good[key] = value
            else:
                self.note(self.line_of(key, lines), f"{key} must be {names[kind].format(key=key)}.")
        return good
