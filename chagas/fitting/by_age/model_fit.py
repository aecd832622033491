"""The best fit of a model to a survey."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from chagas.arrays import Array
from chagas.definition.axes import along
from chagas.experiments.ages import age_profile
from chagas.experiments.batches import table_of
from chagas.experiments.measuring import runs_of, variants
from chagas.fitting import doubts
from chagas.fitting.bands import Band
from chagas.fitting.by_age.force_of_infection import observed_bands
from chagas.fitting.by_age.problem import SurveyProblem, older_than_the_run
from chagas.fitting.by_age.profiles import Profile
from chagas.fitting.estimates import Fit, Interval, Neighbourhood, doubts_around, fitted, wald_intervals
from chagas.fitting.problem import GivenUp
from chagas.fitting.search import WORK_PER_START, Search
from chagas.scenarios.scenario import model_of
from chagas.simulation.accuracy import too_sensitive
from chagas.simulation.cohorts import AgeProfile
from chagas.simulation.runs import Run
from chagas.tables.observations import r_squared
from chagas.tables.survey import Survey
from chagas.text.language import _

if TYPE_CHECKING:
    import pandas as pd

_AGES_A_YEAR = 4  # in the band


@dataclass(frozen=True, repr=False, kw_only=True)
class SurveyFit(Fit):
    """Its band has ages in the place of days."""

    survey: Survey
    log_likelihood: float
    is_poor: bool

    @property
    def score(self) -> str:
        return f"Log-likelihood = {self.log_likelihood:.3f}"

    @property
    def residuals(self) -> "pd.DataFrame":
        """In percents."""
        seen = 100 * self.survey.share
        (curve,) = self.predicted
        return table_of(observed_bands(self.survey) | {"observed": seen, "fitted": curve, "residual": seen - curve})

    @property
    def band(self) -> "pd.DataFrame":
        """The fitted percent at each exact age, with the 95% interval of the curve."""
        (band,) = self.bands
        return table_of({"age": band.days, "fitted": band.fitted, "low": band.low, "high": band.high})

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"log_likelihood": self.log_likelihood}


def _band(problem: SurveyProblem, best: AgeProfile, around: Neighbourhood) -> Band:
    ages = np.arange(_AGES_A_YEAR * problem.survey.ends.max() + 1) / _AGES_A_YEAR

    def percents(profile: AgeProfile) -> Array:
        return 100 * problem.assay.positive(np.interp(ages, profile.ages, np.nan_to_num(profile.share)))

    curve = percents(best)
    reach = np.full(len(ages), np.nan)
    scenarios = variants(problem.scenario, problem.settings(np.vstack([around.above, around.below])), drawn=False)
    runs = [run for run in runs_of(scenarios, problem.days, problem.tolerance) if isinstance(run, Run)]
    if around.uncertainty and len(runs) == len(scenarios):
        higher, lower = np.split(np.array([percents(problem.cohorts.profile(run)) for run in runs]), 2)
        reach = around.uncertainty.reach((higher - lower).T / (around.above - around.below).sum(axis=1))
    return Band(ages, curve, np.maximum(curve - reach, 0), np.minimum(curve + reach, 100))


def _profiled(problem: SurveyProblem, point: Array, wald: dict[str, Interval]) -> tuple[dict[str, Interval], list[str]]:
    """A parameter that has no Wald interval has no effect, or cannot be told from others."""
    intervals = dict(wald)
    warnings = []
    for place, axis in enumerate(problem.axes):
        if wald[axis.name] is None:
            continue
        profile = Profile(problem, point, place)
        low = profile.end(-1)
        high = profile.end(1)
        intervals[axis.name] = (float(along(axis, low.share)), float(along(axis, high.share)))
        if low.is_a_bound or high.is_a_bound:
            name = model_of(problem.scenario).variables[axis.name].in_words
            warnings.append(
                _("The interval of {name} stops at a bound. The survey may allow values beyond it.", name=name)
            )
    return intervals, warnings


def _intervals(
    problem: SurveyProblem, point: Array, wald: dict[str, Interval]
) -> tuple[dict[str, Interval], list[str]]:
    try:
        with problem.allowed(WORK_PER_START):
            return _profiled(problem, point, wald)
    except GivenUp:
        return wald, [_("Profile intervals would take too long, so these are to first order. Free fewer parameters.")]


def _about_a_poor_fit() -> str:
    return _(
        "This fit is poor: the curve is further from the survey than sampling can explain, so do not trust the "
        "estimates or their intervals. If the force of infection has changed, add a timed change at that time."
    )


class SurveySearch(Search):
    problem: SurveyProblem

    def summary(self, point: Array, starts: dict[str, int]) -> SurveyFit:
        problem = self.problem
        survey = problem.survey
        around = Neighbourhood(problem, point)
        estimates, scenario = fitted(problem, point)
        best = age_profile(scenario, scenario.values["years"], survey.ends)
        intervals, about_intervals = _intervals(problem, point, wald_intervals(problem, estimates, around))
        is_poor = doubts.misses_positives(problem.observations[0], around.curves[0], len(around.active))
        warnings = [
            _about_a_poor_fit() if is_poor else "",
            older_than_the_run(scenario, survey),
            *doubts_around(problem, point, around),
            *about_intervals,
            *doubts.about_the_starts(**starts),
            too_sensitive() if best.too_sensitive else "",
        ]
        return SurveyFit(
            estimates=estimates,
            intervals=intervals,
            scenario=scenario,
            r_squared=r_squared(problem.observations, around.curves),
            warnings=tuple(filter(None, warnings)),
            starts=starts,
            observations=problem.observations,
            predicted=tuple(around.curves),
            bands=(_band(problem, best, around),),
            survey=survey,
            log_likelihood=problem.log_likelihood(point),
            is_poor=is_poor,
        )
