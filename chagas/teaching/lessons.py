"""A lesson: a Markdown file with a heading for each step, and under it a block of TOML."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from chagas.arguments import one_of, whole_number
from chagas.definition.model import Model
from chagas.errors import InvalidInput
from chagas.scenarios.linked_models import with_texts
from chagas.scenarios.scenario import Scenario
from chagas.sharing.address import Address, strictly
from chagas.tables.named import NamedTable
from chagas.teaching.course_tables import check_table_of
from chagas.teaching.quantities import QUOTE, Comparison, with_numbers
from chagas.teaching.sources import Source

MOST_STEPS = 50
_KINDS = {
    "link": str, "sliders": list,
    "question": str, "options": list, "answer": int, "order": list, "then": str, "holds": list,
    "challenge": str, "goal": list, "solution": str,
}  # fmt: skip


@dataclass(frozen=True)
class Step:
    title: str
    text: str
    afterwards: str  # shown once the student has predicted, or met the goal
    address: Address
    then: Address  # what a prediction reveals
    sliders: tuple[str, ...] = ()
    question: str = ""
    options: tuple[str, ...] = ()
    answer: int = 0
    order: tuple[int, ...] = ()  # in which the options are shown. Links and `answer` count them as written
    challenge: str = ""
    goal: tuple[Comparison, ...] = ()
    solution: Scenario | None = None
    settings: dict[str, Any] = field(default_factory=dict)  # as written, for a translation to inherit

    def sliders_in(self, model: Model) -> tuple[str, ...]:
        """A student may have edited a text. Then the parameters that they added are on show too."""
        given = self.address.model
        added = [name for name in model.parameters if name not in given.parameters]
        return (*(name for name in self.sliders if not model.text or name in model.parameters), *added)

    def keeps_the_rules(self, scenario: Scenario) -> bool:
        """Only the sliders on show may differ from the step's own values, and whatever they lower or scale."""
        model = self.address.model
        given = self.address.scenario
        free = {*self.sliders, *(limit.name for limit in model.limits)}
        free.update(*(model.dials[name].moves for name in self.sliders if name in model.dials))
        same = all(scenario.values.get(name) == value for name, value in given.values.items() if name not in free)
        return same and {change.name for change in scenario.changes} <= {change.name for change in given.changes}

    def solved_by(self, scenario: Scenario) -> bool:
        return self.keeps_the_rules(scenario) and all(each.holds(scenario) for each in self.goal)


@dataclass(frozen=True)
class Lesson:
    name: str
    title: str
    summary: str
    steps: tuple[Step, ...]

    def address(self, number: int, chosen: int = 0) -> Address:
        """Of a step, counted from 1, and after a prediction of what it reveals."""
        step = self.steps[number - 1]
        return (step.then if chosen else step.address).viewing(
            lesson=self.name, step=str(number), reveal=str(chosen or "")
        )


class _Reader:
    def __init__(
        self, source: Source, tables: Mapping[str, NamedTable], models: Mapping[str, Model], compute: bool
    ) -> None:
        self.source = source
        self.tables = tables
        self.models = models
        self.compute = compute

    def _opened(self, link: str) -> Address:
        return strictly(with_texts(link, self.models))

    def _with_texts(self, text: str) -> str:
        """In the links of its numbers and of its Markdown."""
        if not self.models:
            return text
        names = "|".join(map(re.escape, self.models))
        link = rf"(\{{\{{[^{{}}|]*\|\s*|\]\()(/?(?:{names})(?:\?[^\s(){{}}]*)?)(?=\s*(?:\}}\}}|\)))"
        return re.sub(link, lambda found: found[1] + with_texts(found[2], self.models), text)

    def _text(self, lines: range, scenario: Scenario) -> str:
        for index in lines:
            self._check_quotes(self.source.lines[index], index, scenario)
        return self._with_texts("\n".join(self.source.lines[lines.start : lines.stop]).strip())

    def _check_quotes(self, text: str, index: int, scenario: Scenario) -> None:
        if "{{" in QUOTE.sub("", text):
            self.source.note(index, "A number is written {{R_0}}, {{share_people%}} or {{R_0 | control?q=1}}.")
        for found in QUOTE.finditer(self._with_texts(text)):
            with self.source.at(index):
                Comparison.read(
                    f"{found[1] or '_'} < 1", strictly(found[3]).model if found[3] else Address(scenario).model
                )
                if self.compute:
                    with_numbers(found[0], scenario)

    def step(self, lines: range, inherited: dict[str, Any]) -> Step | None:
        source = self.source
        fences = [i for i in lines if source.lines[i].strip().startswith("```")]
        block = range(lines.start, lines.start)
        first = lines.start + 1
        if (
            fences
            and not "".join(source.lines[first : fences[0]]).strip()
            and "toml" in source.lines[fences[0]].lower()
        ):
            if len(fences) == 1:
                source.note(fences[0], "This block is never closed with ```.")
                return None
            block = range(fences[0] + 1, fences[1])
            first = fences[1] + 1
        if (table := source.toml(block)) is None:
            return None
        settings = inherited | source.checked(table, _KINDS, block)
        address = None
        with source.at(source.line_of("link", block)):
            if "link" not in settings:
                raise InvalidInput('A step starts with a ```toml block that has a link, such as link = "village".')
            address = self._opened(settings["link"])
            check_table_of(address, self.tables)
        if address is None:
            return None
        title = source.lines[lines.start].strip("# \t")
        step = self._tasks(Step(title, "", "", address, address, settings=settings), block)
        rule = next((i for i in range(first, lines.stop) if source.lines[i].strip() == "---"), lines.stop)
        text = self._text(range(first, rule), address.scenario)
        return replace(step, text=text, afterwards=self._text(range(rule + 1, lines.stop), step.then.scenario))

    def _tasks(self, step: Step, block: range) -> Step:
        source = self.source
        settings = step.settings
        model = step.address.model

        def at(key: str) -> Any:
            return source.at(source.line_of(key, block))

        for keys in (("question", "options", "answer"), ("challenge", "goal")):
            present = [key for key in keys if settings.get(key) not in (None, "", [])]
            if 0 < len(present) < len(keys):
                source.note(source.line_of(present[0], block), f"These go together: {', '.join(keys)}.")
                return step
        for key in ("question", "options", "challenge"):
            self._check_quotes(str(settings.get(key, "")), source.line_of(key, block), step.address.scenario)
        with at("sliders"):
            known = [member.name for group in model.groups for member in group.members]
            step = replace(
                step,
                sliders=tuple(dict.fromkeys(one_of(name, known, "A slider") for name in settings.get("sliders", ()))),
            )
        with at("then"):
            step = replace(step, then=self._opened(settings.get("then", settings["link"])))
            if step.then.model.name != model.name:
                step = replace(step, then=step.address)
                raise InvalidInput("then must be a link to the same model as link.")
            if "then" in settings:
                check_table_of(step.then, self.tables)
        with at("answer"):
            if settings.get("question"):
                answer = whole_number(settings["answer"], 1, len(settings["options"]), "answer")
                options = tuple(map(self._with_texts, settings["options"]))
                step = replace(step, question=self._with_texts(settings["question"]), options=options, answer=answer)
        with at("order"):
            written = list(range(1, len(step.options) + 1))
            order = settings.get("order") or [str(number) for number in written]
            step = replace(step, order=tuple(written))
            if sorted(order) != sorted(map(str, written)):
                raise InvalidInput('order must name each option once, as in order = ["3", "1", "2"].')
            step = replace(step, order=tuple(map(int, order)))
        with at("holds"):
            for text in settings.get("holds", ()):
                claim = Comparison.read(text, step.then.model)
                if self.compute and not claim.holds(step.then.scenario):
                    raise InvalidInput(f"{text} does not hold in the scenario that is revealed.")
        with at("goal"):
            goal = tuple(Comparison.read(text, model) for text in settings.get("goal", ()))
            step = replace(step, challenge=self._with_texts(settings.get("challenge", "")), goal=goal)
            if goal and self.compute and step.solved_by(step.then.scenario):
                raise InvalidInput("The goal is already met when the step opens.")
        with at("solution"):
            if "solution" in settings:
                step = replace(step, solution=(solution := self._opened(settings["solution"]).scenario))
                if solution.model != model.name or self.compute and not step.solved_by(solution):
                    raise InvalidInput("This solution does not meet the goal with the step's sliders.")
        return step


def read_lesson(
    source: Source,
    name: str,
    original: Lesson | None = None,
    *,
    tables: Mapping[str, NamedTable],
    models: Mapping[str, Model],
    compute: bool = False,
) -> Lesson | None:
    """A translation inherits each step's settings from the `original`. `compute` also runs every claim."""
    headings = []
    fenced = False
    for index, line in enumerate(source.lines):
        fenced ^= line.strip().startswith("```")
        if not fenced and re.match(r"## +\S", line):
            headings.append(index)
    top = next((i for i, line in enumerate(source.lines) if line.strip()), 0)
    if not headings or not re.match(r"# +\S", source.lines[top]):
        source.note(top, "A lesson starts with “# Its title”, and has a “## Heading” for each step.")
        return None
    if len(headings) > MOST_STEPS or original and len(headings) != len(original.steps):
        source.note(top, f"A lesson has at most {MOST_STEPS} steps, and a translation as many as its original.")
        return None
    reader = _Reader(source, tables, models, compute)
    spans = [range(*pair) for pair in pairwise([*headings, len(source.lines)])]
    steps = [reader.step(lines, original.steps[i].settings if original else {}) for i, lines in enumerate(spans)]
    summary = "\n".join(source.lines[top + 1 : headings[0]]).strip()
    whole = tuple(step for step in steps if step)
    return Lesson(name, source.lines[top].strip("# \t"), summary, whole) if len(whole) == len(steps) else None
