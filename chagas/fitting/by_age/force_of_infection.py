"""The force of infection of one survey, as a notebook, the command line and an export give it."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from chagas.arrays import Array
from chagas.experiments.batches import table_of
from chagas.fitting.by_age.findings import Finding, finding_of, shares_by
from chagas.fitting.by_age.forces import Estimate, Forces, TwoPeriods
from chagas.fitting.by_age.sentences import (
    about_the_gain,
    about_unsupported_estimates,
    assumptions,
    in_a_sentence,
    rows_of,
)
from chagas.properties import cached_property
from chagas.tables.survey import Assay, Survey
from chagas.text.columns import in_columns

if TYPE_CHECKING:
    import pandas as pd


def _bounded(value: float) -> float | None:
    return None if math.isinf(value) else value


def _entries(name: str, estimate: Estimate, prefix: str) -> dict[str, float | None]:
    return {name: _bounded(estimate.best), f"{prefix}low": estimate.low, f"{prefix}high": _bounded(estimate.high)}


def _of_two_periods(found: TwoPeriods, survey_year: int | None) -> dict[str, Any]:
    return {
        **_entries("earlier", found.earlier, "earlier_"),
        **_entries("recent", found.recent, "recent_"),
        **_entries("years_ago", found.years_ago, "years_ago_"),
        "year": survey_year - found.years_ago.best if survey_year else None,
        "log_likelihood": found.log_likelihood,
        "gain": found.gain,
        "fits_better": found.fits_better,
        "has_a_date": found.has_a_date,
    }


def observed_bands(survey: Survey) -> dict[str, Array]:
    """Under names that read back as a survey."""
    counts = {
        "age_min": survey.youngest,
        "age_max": survey.oldest,
        "examined": survey.tested,
        "positive": survey.positive,
    }
    year = {"survey_year": np.full(len(survey.tested), survey.year)} if survey.year else {}
    return year | {name: values.astype(int) for name, values in counts.items()}


@dataclass(frozen=True, repr=False)
class ForceOfInfection:
    """The public parts are `to_dict` and `table`."""

    survey: Survey
    assay: Assay
    forces: Forces
    notes: tuple[str, ...] = ()
    read: Mapping[str, Any] = field(default_factory=dict)  # what was understood of the table

    @cached_property
    def finding(self) -> Finding:
        return finding_of(self.survey, self.assay, self.forces)

    @property
    def sentence(self) -> str:
        return in_a_sentence(self.finding, self.survey, self.forces)

    @property
    def cautions(self) -> list[str]:
        """Return what must stand beside the estimates."""
        return [] if self.finding.gives_rates else [about_unsupported_estimates()]

    def curves(self, bands: Survey) -> dict[str, Array]:
        return shares_by(self.forces, bands, self.assay)

    def _estimates(self) -> dict[str, Any]:
        constant, two_periods = self.forces
        return {
            "constant": _entries("rate", constant.rate, "") | {"log_likelihood": constant.log_likelihood},
            "two_periods": two_periods and _of_two_periods(two_periods, self.survey.year),
            "sentence": self.sentence,
            "gives_rates": self.finding.gives_rates,
            **asdict(self.assay),
        }

    def to_dict(self) -> dict[str, Any]:
        return self._estimates() | {"warnings": [*self.notes, *self.cautions], "read": dict(self.read)}

    def table(self) -> "pd.DataFrame":
        """Each band's counts, its share with the 95% interval, and the share that each estimate gives it."""
        survey = self.survey
        low, high = survey.intervals()
        columns = observed_bands(survey) | {"share": survey.share, "low": low, "high": high}
        return table_of(columns | self.curves(survey), estimates=self._estimates())

    def paragraphs(self) -> list[str]:
        rows = in_columns([["", "estimate", "95% interval"], *rows_of(self.forces)])
        gain = [about_the_gain(self.forces.two_periods)] if self.forces.two_periods else []
        return [self.sentence, "\n".join([*self.cautions, *rows]), "\n".join([*gain, assumptions()])]

    def __repr__(self) -> str:
        """What a notebook shows."""
        understood = "\n".join([*self.read.get("summary", []), *self.notes])
        return "\n\n".join(filter(None, [understood, *self.paragraphs()]))
