"""Cuts a text into statements: what each defines, the text of its right side, and its label."""

import re
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from chagas.definition.parsing import NAME
from chagas.notation.mistakes import LONGEST_FORMULA, Mistake
from chagas.text.language import _, quoted

Kind = Literal["rate", "start", "output", "bounds", "value", "passed over"]

LONGEST_LABEL = 80
_SETS = r"\s*(?:<-|=(?!=))"
_NAMED = rf"\s*(?P<name>{NAME})\s*"
_HEADS: tuple[tuple[Kind, re.Pattern[str]], ...] = (
    ("rate", re.compile(rf"d{_NAMED}/\s*dt{_SETS}")),
    ("rate", re.compile(rf"deriv\s*\({_NAMED}\){_SETS}")),
    ("start", re.compile(rf"initial\s*\({_NAMED}\){_SETS}")),
    ("start", re.compile(rf"{_NAMED}\(\s*0\s*\){_SETS}")),
    ("output", re.compile(rf"output\s*\({_NAMED}\){_SETS}")),
    ("passed over", re.compile(rf"config\s*\({_NAMED}\){_SETS}")),
    ("bounds", re.compile(rf"{_NAMED} in\b")),
    ("value", re.compile(rf"{_NAMED}{_SETS}")),
)
_REFUSED = re.compile(r"\b(update|interpolate|dim)\s*\(|(\[)")
_GOES_ON = re.compile(r"[-+*/^&|<>%)}]|(else|in)\b")
_AS_TYPED = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "{": "(", "}": ")", "\ufeff": " "})


@dataclass(frozen=True)
class Statement:
    kind: Kind
    name: str
    right: str  # with a line end for each of the text's
    line: int
    label: str = ""
    refused: bool = False  # its mistake has been named

    def line_at(self, position: int) -> int:
        return self.line + self.right.count("\n", 0, position)


class Statements(NamedTuple):
    title: str
    found: list[Statement]
    mistakes: list[Mistake]


def _label(comment: str) -> str:
    words = " ".join("".join(each if each.isprintable() else " " for each in comment).strip("# ").split())
    if not any(map(str.isalnum, words)):  # a rule of hyphens
        return ""
    return words if len(words) <= LONGEST_LABEL else words[: LONGEST_LABEL - 1] + "…"


def _is_open(right: str) -> bool:
    return right.count("(") > right.count(")")


def _is_unfinished(right: str) -> bool:
    if len(right) > LONGEST_FORMULA:  # it will be refused, and need not be searched again for each line
        return True
    ending = right.rstrip()
    waits_for_else = len(re.findall(r"\bif\b", right)) > len(re.findall(r"\belse\b", right))
    return not ending or ending[-1] in "+-*/^&|<>=,%!" or ending.endswith("else") or waits_for_else or _is_open(right)


def _head(code: str, line: int) -> Statement | None:
    for kind, pattern in _HEADS:
        if found := pattern.match(code):
            return Statement(kind, found["name"], code[found.end() :], line)
    return None


def _continues(last: Statement, code: str, head: Statement | None) -> bool:
    if head:
        return _is_open(last.right) and "user" in last.right and head.name in ("default", "min", "max", "integer")
    return bool(_GOES_ON.match(code)) or _is_unfinished(last.right)


def _refusal(code: str) -> str:
    found = _REFUSED.search(code)
    if not found:
        return ""
    if found[1] == "update":
        return _("update is for models in steps of time, which cannot be run here. Use deriv.")
    if found[1] == "interpolate":
        return _("interpolate cannot be used here. Switch a rate with if (t > 10) a else b.")
    return _("Arrays cannot be used here. Give each state a name of its own.")


def _joined(last: Statement, code: str, line: int) -> Statement:
    line_ends = line - last.line_at(len(last.right))
    return replace(last, right=last.right + ("\n" * line_ends or ";") + code)


def statements_in(text: str) -> Statements:
    lines = re.split(r"\r\n|\r|\n", text.removeprefix("\ufeff"))
    found: list[Statement] = []
    mistakes = []
    for number, line in enumerate(lines, start=1):
        codes, _hash, comment = line.partition("#")
        for code in filter(None, map(str.strip, codes.translate(_AS_TYPED).replace("**", "^").split(";"))):
            head = _head(code, number)
            if found and _continues(found[-1], code, head):
                found[-1] = _joined(found[-1], code, number)
            else:
                found.append(head or Statement("passed over", "", code, number))
            last = found[-1]
            is_config = last.kind == "passed over" and last.name
            refusal = "" if is_config else _refusal(code)
            if not last.name and last.line == number and not refusal:
                message = _("{text} defines nothing. Write it like k = 0.5, dS/dt = -k * S or S(0) = 100.")
                refusal = message.format(text=quoted(code))
            if refusal:
                mistakes.append(Mistake(number, refusal))
            found[-1] = replace(last, label=last.label or _label(comment), refused=last.refused or bool(refusal))
    first = next((line.strip() for line in lines if line.strip()), "")
    title = _label(first) if first.startswith("#") else ""
    return Statements(title, [each for each in found if each.kind != "passed over"], mistakes)
