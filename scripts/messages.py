"""Brings the catalogues in chagas/text/locales up to date with the source. A new message gets an empty translation."""

import ast
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import write_po

from chagas.text.language import CATALOGUES, LANGUAGES, catalogue

ROOT = Path(__file__).parents[1]
_HEAD = "# Machine-translated. To correct a line, edit its msgstr, and keep each {field} and $symbol$ as it is."


def messages() -> dict[str, str]:
    """Each message with its file. Babel's own extractor misses calls inside f-strings."""
    found: dict[str, str] = {}
    for path in sorted(path for folder in ("chagas", "layouts", "callbacks") for path in (ROOT / folder).rglob("*.py")):
        calls = [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            match call:
                case ast.Call(ast.Name("_" | "Text"), [ast.Constant(str(message))]):
                    found.setdefault(message, path.relative_to(ROOT).as_posix())
    return found


def write(language: str, translations: dict[str, str]) -> None:
    entries = Catalog(language, header_comment=_HEAD, fuzzy=False)
    for message, file in messages().items():
        entries.add(message, translations.get(message, ""), [(file, 0)]).flags.clear()
    with (CATALOGUES / f"{language}.po").open("wb") as out:
        facts = f'"Language: {language}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"'
        out.write(f'{_HEAD}\nmsgid ""\nmsgstr ""\n{facts}\n\n'.encode())
        write_po(out, entries, width=0, omit_header=True, include_lineno=False)


if __name__ == "__main__":
    for code in LANGUAGES.keys() - {"en"}:
        write(code, dict(catalogue(code)))
