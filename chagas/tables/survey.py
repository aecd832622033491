"""A survey, the test that it was made with, and its form in the browser."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import gammaln

from chagas.arrays import Array
from chagas.definition.parameters import PROBABILITY, Parameter
from chagas.errors import InvalidInput
from chagas.experiments.shares import binomial_interval
from chagas.text.language import Text, _

OLDEST = 120
MOST_BANDS = 300
MOST_TESTED = 1e9  # in one row of the file
LATEST_YEAR = 9999

SENSITIVITY = Parameter(
    "sensitivity", 1, (0, 1), PROBABILITY, Text("Sensitivity of the test"), Text("Sensitivity of the test")
)
SPECIFICITY = Parameter(
    "specificity", 1, (0, 1), PROBABILITY, Text("Specificity of the test"), Text("Specificity of the test")
)


@dataclass(frozen=True)
class Assay:
    """The chances that the infected test positive, and that the others test negative."""

    sensitivity: float = 1.0
    specificity: float = 1.0

    @classmethod
    def of(cls, sensitivity: object = 1, specificity: object = 1) -> "Assay":
        assay = cls(SENSITIVITY.check(sensitivity), SPECIFICITY.check(specificity))
        if assay.sensitivity + assay.specificity <= 1:
            raise InvalidInput(_("Sensitivity and specificity must add up to over 1, or the test tells nothing."))
        return assay

    def positive(self, infected: Any) -> Any:
        """The share who test positive."""
        return (1 - self.specificity) + (self.sensitivity + self.specificity - 1) * infected


@dataclass(frozen=True, eq=False)
class Survey:
    """A row for each band, youngest first. Ages are completed years, so a band ends just short of `ends`."""

    youngest: Array
    oldest: Array
    tested: Array
    positive: Array
    year: int | None = None  # of the calendar

    @property
    def ends(self) -> Array:
        return self.oldest + 1

    @property
    def middles(self) -> Array:
        return (self.youngest + self.ends) / 2

    @property
    def share(self) -> Array:
        return self.positive / self.tested

    @property
    def overall_share(self) -> float:
        return float(self.positive.sum() / self.tested.sum())

    def intervals(self) -> tuple[Array, Array]:
        """Of each band's share."""
        return binomial_interval(self.positive, self.tested)

    @property
    def log_ways(self) -> float:
        """The binomial coefficients' part of a log-likelihood."""
        ways = gammaln(self.tested + 1) - gammaln(self.positive + 1) - gammaln(self.tested - self.positive + 1)
        return float(ways.sum())

    def log_chance(self, shares: Array) -> Any:
        """The rest of it, for the bands' chances of a positive along the last axis."""
        shares = np.clip(shares, 1e-300, 1 - 1e-16)
        return np.log(shares) @ self.positive + np.log(1 - shares) @ (self.tested - self.positive)

    def as_bytes(self) -> bytes:
        return np.array([self.youngest, self.oldest, self.tested, self.positive], "<f8").tobytes()


def packed_survey(survey: Survey) -> list[Any]:
    """In the place of `observations.packed`."""
    return [{"survey": base64.b64encode(survey.as_bytes()).decode(), "year": survey.year}]


def holds_a_survey(entries: Sequence[Any]) -> bool:
    return bool(entries) and isinstance(entries[0], dict)


def _is_sound(survey: Survey) -> bool:
    numbers = np.frombuffer(survey.as_bytes(), "<f8")
    return bool(
        0 < len(survey.tested) <= MOST_BANDS
        and ((numbers >= 0) & (numbers <= 1e15) & (numbers == np.floor(numbers))).all()
        and ((survey.youngest <= survey.oldest) & (survey.oldest <= OLDEST)).all()
        and ((survey.positive <= survey.tested) & (survey.tested > 0)).all()
        and (survey.year is None or type(survey.year) is int and 0 <= survey.year <= LATEST_YEAR)
    )


def unpacked_survey(entries: Sequence[Any]) -> Survey:
    """The inverse of `packed_survey`, trusting nothing."""
    try:
        (entry,) = entries
        numbers = np.frombuffer(base64.b64decode(entry["survey"], validate=True), "<f8")
        youngest, oldest, tested, positive = numbers.reshape(4, -1)
        survey = Survey(youngest, oldest, tested, positive, entry["year"])
        if _is_sound(survey):
            return survey
    except (ValueError, TypeError, KeyError):
        pass
    raise InvalidInput(_("The data in this browser could not be used. Load the file again."))
