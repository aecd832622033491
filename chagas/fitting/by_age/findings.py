"""What a survey can support. The estimates always exist, but not every survey justifies stating them."""

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from chagas.arrays import Array
from chagas.fitting.by_age.catalytic import Catalytic
from chagas.fitting.by_age.forces import LEAST_GAIN, Forces
from chagas.fitting.doubts import fails_pearsons_test
from chagas.tables.survey import Assay, Survey

FEWEST_POSITIVES = 5  # With fewer, the likelihood's intervals and its test of two periods do not hold.
MOST_FALSE_POSITIVES = 0.05  # Assumed: no test in use has a specificity much below 95%.
_ENDLESS = 1e9  # a rate at which all are infected at once


class Pattern(Enum):
    CONSTANT_RATE = auto()
    TWO_PERIODS = auto()
    RECENT_RATE = auto()  # Two periods fit better, but the earlier rate may be 0, which has likelier causes.
    BELOW_THE_TESTS_ERRORS = auto()  # Even with no infection, more would be expected to test positive.
    TOO_FEW_POSITIVES = auto()
    FLAT = auto()  # Prevalence is low, and the same at every age.
    MISFIT = auto()  # Neither curve comes as near to the bands as sampling would leave it.


class Finding(NamedTuple):
    pattern: Pattern
    closest_curve: str  # "constant" or "two_periods"
    could_be_false_positives: bool

    @property
    def gives_rates(self) -> bool:
        return self.pattern not in (Pattern.TOO_FEW_POSITIVES, Pattern.FLAT, Pattern.MISFIT)


def shares_by(forces: Forces, bands: Survey, assay: Assay) -> dict[str, Array]:
    """Return the share of each band that tests positive, by each estimate."""
    constant, two_periods = forces
    settings = {"constant": (constant.rate.best, 0.0, 0.0)}
    if two_periods:
        settings["two_periods"] = (two_periods.earlier.best, two_periods.recent.best, two_periods.years_ago.best)
    earlier, recent, years_ago = np.minimum(list(settings.values()), _ENDLESS).T
    shares = Catalytic(bands, assay, years_ago).positive(earlier, recent)
    return dict(zip(settings, np.clip(shares, 0, 1), strict=True))


def _could_be_false_positives(survey: Survey, closest_shares: Array) -> bool:
    """Tell whether one small share at every age fits about as well as the closest curve does."""
    flat_shares = np.full(len(survey.tested), survey.overall_share)
    gain = survey.log_chance(closest_shares) - survey.log_chance(flat_shares)
    is_flat = gain < LEAST_GAIN and not fails_pearsons_test(survey.tested, survey.positive, flat_shares, free=1)
    return is_flat and 0 < survey.overall_share <= MOST_FALSE_POSITIVES


def finding_of(survey: Survey, assay: Assay, forces: Forces) -> Finding:
    two_periods = forces.two_periods if forces.two_periods and forces.two_periods.fits_better else None
    closest_curve = "two_periods" if two_periods else "constant"
    shares = shares_by(forces, survey, assay)[closest_curve]
    shows_infection = two_periods is not None or forces.constant.rate.best > 0
    could_be_false = shows_infection and _could_be_false_positives(survey, shares)
    misses = fails_pearsons_test(survey.tested, survey.positive, shares, free=3 if two_periods else 1)

    if shows_infection and survey.positive.sum() < FEWEST_POSITIVES:
        return Finding(Pattern.TOO_FEW_POSITIVES, "constant", could_be_false)
    if could_be_false and (two_periods or misses):
        pattern = Pattern.FLAT
    elif misses:
        is_too_low = not shows_infection and survey.overall_share < 1 - assay.specificity
        pattern = Pattern.BELOW_THE_TESTS_ERRORS if is_too_low else Pattern.MISFIT
    elif two_periods and two_periods.earlier.low == 0 and two_periods.earlier.best < two_periods.recent.best:
        pattern = Pattern.RECENT_RATE
    else:
        pattern = Pattern.TWO_PERIODS if two_periods else Pattern.CONSTANT_RATE
    return Finding(pattern, closest_curve, could_be_false)
