"""Writes docs/models/ from the models' definitions."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from chagas.definition.model import Model
from chagas.experiments.chance.sweeps import chance_outcomes
from chagas.experiments.outcomes import outcomes_of
from chagas.models.registry import MODELS


def _table(head: Sequence[str], rows: Iterable[Sequence[object]]) -> list[str]:
    return ["", *(f"| {' | '.join(map(str, row))} |" for row in (head, ["---"] * len(head), *rows))]


def page(model: Model) -> str:
    lines = [
        f"# {model.title} (`{model.name}`)",
        "",
        "<!-- Written by `make docs` from the model's definition. -->",
        "",
    ]
    lines += [f"{model.summary}", "", f"Source: {model.citation}" + (f" doi:{model.doi}" if model.doi else "")]
    if model.remarks:
        lines += ["", "## Where we depart from it", "", *(f"- {remark}" for remark in model.remarks)]
    time = "weeks" if model.days_per_unit == 7 else "days"
    lines += [
        "",
        "## Equations",
        "",
        f"Rates are in {time}. The notation is in [defining a model](../definition.md#formulas).",
        "",
        "```",
    ]
    lines += [*(f"{name} = {formula}" for name, formula in model.terms.items()), ""]
    lines += [*(f"{state.name}' = {state.rate.strip()}" for state in model.states), "```"]
    for forcing in model.forcings:
        lines += [
            "",
            f"${forcing.name}$: {forcing.description}" + (f" It is ${forcing.formula}$." if forcing.formula else ""),
        ]
    lines += ["", "## Parameters"]
    lines += _table(
        ("Name", "Meaning", "Default", "Unit", "At most", "Timed", "Origin"),
        (
            (
                f"${name}$",
                each.label,
                f"{each.default:.6g}",
                each.quantity.unit,
                f"{each.quantity.most:g}",
                "no" if each.fixed else "yes",
            )
            + (f"{model.origin_of(each).word}: {model.origin_of(each).source}",)
            for name, each in model.parameters.items()
        ),
    )
    for choice in model.choices.values():
        lines += _table((f"${choice.name}$", "Effect"), ((f"${each.name}$", each.effect) for each in choice.options))
    if model.dials:
        lines += _table(
            ("Derived", "Meaning", "Moves"),
            ((f"${n}$", d.parameter.label, ", ".join(f"${m}$" for m in d.moves)) for n, d in model.dials.items()),
        )
    lines += ["", "## Columns and outcomes"]
    lines += _table(("Column", "Meaning"), ((f"${name}$", each.label) for name, each in model.columns.items()))
    lines += _table(
        ("Outcome", "Meaning"),
        ((f"${name}$", each.label) for name, each in (outcomes_of(model) | chance_outcomes(model)).items()),
    )
    if model.presets:
        presets = ((f"${each.name}$", each.title, f"${each.query}$" if each.query else "") for each in model.presets)
        lines += ["", "## Presets", *_table(("Name", "Title", "Query"), presets)]
    return "\n".join(lines).replace("$", "`") + "\n"


if __name__ == "__main__":
    for each in MODELS.values():
        (Path(__file__).parents[1] / "docs" / "models" / f"{each.name}.md").write_text(page(each), "utf-8")
