"""Observations, what the model predicts for them, and how far apart the two are."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy.special import xlogy

from chagas.arrays import Array
from chagas.definition import roles
from chagas.definition.evaluation import ratio
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parameters import LONGEST_RUN, YEAR, Values
from chagas.errors import InvalidInput
from chagas.scenarios.scenario import model_of
from chagas.simulation.runs import Run
from chagas.text.language import Text, _

MOST_OBSERVATIONS = 200_000
ALL_BUGS = "all_bugs"  # in a model that has no column for their sum


@dataclass(frozen=True)
class Target:
    """Something that can be observed: a column, or all the infected of a population."""

    name: str
    label: Text
    part: str
    whole: str  # the formula of what it is a percent of, if anything
    unit: Text | str
    colour: str
    individuals: bool  # False where its values are shares of 1
    signed: bool = False


@per_model
def targets_of(model: Model) -> dict[str, Target]:
    found = {}
    for name, column in model.columns.items():
        population = model.population_of(name)
        assert population is not None
        whole = getattr(column, "within", "") or population.total
        found[name] = Target(
            name=name,
            label=column.label,
            part=name,
            whole="" if whole == name else whole,
            unit=population.unit,
            colour=column.colour,
            individuals=population.individuals,
            signed=column.signed,
        )
    for each in roles.infectable(model):
        found[each.name] = Target(
            name=each.name,
            label=Text("{population}: all infected", population=each.label),
            part=each.infected,
            whole=each.total,
            unit=each.unit,
            colour=model.columns[each.lead_column].colour,
            individuals=each.individuals,
        )
    bugs = roles.counted_bugs(model)
    total = roles.all_bugs_formula(model)
    if bugs and total not in model.columns:
        colour = model.columns[bugs[0].lead_column].colour
        found[ALL_BUGS] = Target(ALL_BUGS, Text("All bugs"), total, "", bugs[0].unit, colour, individuals=True)
    return found


@dataclass(frozen=True, eq=False)
class Series:
    header: str
    target: str
    kind: Literal["count", "percent", "positive"]
    days: Array
    values: Array
    examined: Array  # ones, but for positives

    @property
    def shown(self) -> Array:
        """In the unit of `curve`: positives as a percent."""
        return 100 * self.values / self.examined if self.kind == "positive" else self.values

    def curve(self, model: Model, known: Values) -> Any:
        target = targets_of(model)[self.target]
        part = model.value_of(target.part, known)
        return part if self.kind == "count" else 100 * ratio(part, model.value_of(target.whole, known) + 0.0)

    def residuals(self, predicted: Array) -> Array:
        """Observed less predicted. For positives, deviance residuals, whose squares sum to the binomial deviance."""
        if self.kind != "positive":
            return self.values - predicted
        expected = self.examined * np.clip(predicted / 100, 1e-12, 1 - 1e-12)
        negatives = self.examined - self.values
        deviance = xlogy(self.values, self.values / expected) + xlogy(negatives, negatives / (self.examined - expected))
        found: Array = np.sign(self.values - expected) * np.sqrt(2 * np.maximum(deviance, 0))
        return found


Observations = tuple[Series, ...]


def observed_days(observations: Observations) -> Array:
    return np.unique(np.concatenate([series.days for series in observations]))


def predictions(observations: Observations, run: Run) -> list[Array]:
    """The run must hold every observed day."""
    model = model_of(run.scenario)
    known = run.known()
    return [series.curve(model, known)[np.searchsorted(run.days, series.days)] for series in observations]


def r_squared(observations: Observations, predicted: Sequence[Array]) -> float | None:
    """The mean over the columns that vary."""
    pairs = [(each.shown, curve) for each, curve in zip(observations, predicted, strict=True) if each.shown.var() > 0]
    return float(np.mean([1 - np.mean((seen - curve) ** 2) / seen.var() for seen, curve in pairs])) if pairs else None


def packed(observations: Observations) -> list[list[str]]:
    """For the browser, which keeps them between requests."""

    def arrays(each: Series) -> Array:
        return np.array([each.days, each.values, *([each.examined] if each.kind == "positive" else [])], "<f8")

    return [
        [each.header, each.target, each.kind, base64.b64encode(arrays(each).tobytes()).decode()]
        for each in observations
    ]


def unpacked(model: Model, entries: Sequence[Any]) -> Observations:
    """The inverse of `packed`, trusting nothing."""
    found = []
    try:
        for header, name, kind, text in entries[:200]:
            target = targets_of(model)[name]
            numbers = np.frombuffer(base64.b64decode(text, validate=True), "<f8")
            days, values, *examined = numbers.reshape({"count": 2, "percent": 2, "positive": 3}[kind], -1)
            sizes = np.abs(numbers) if target.signed and kind == "count" else numbers
            sound = len(days) and ((sizes >= 0) & (sizes <= 1e15)).all()
            sound = sound and days.min() >= 0 and days.max() <= LONGEST_RUN * YEAR
            if (
                not sound
                or not (kind == "count" or target.whole)
                or examined
                and not ((values <= examined[0]) & (examined[0] > 0)).all()
            ):
                raise ValueError(name)
            found.append(
                Series(
                    header[:200].encode().decode(),
                    name,
                    kind,
                    days,
                    values,
                    examined[0] if examined else np.ones(len(days)),
                )
            )
        if sum(len(each.days) for each in found) > MOST_OBSERVATIONS:
            raise ValueError
    except (ValueError, TypeError, KeyError, AttributeError):
        raise InvalidInput(_("The data in this browser could not be used. Load the file again.")) from None
    return tuple(found)
