"""The force of infection that a survey shows, constant and in two periods, with profile intervals."""

import hashlib
import math
import threading
from typing import NamedTuple

import numpy as np
from cachetools import LRUCache, cached

from chagas.arrays import Array
from chagas.fitting.by_age.catalytic import Catalytic
from chagas.fitting.by_age.peaks import DROP, Peaks, is_endless, peaks_of, reach
from chagas.tables.survey import Assay, Survey

LONGEST_AGO = 60
LIVED_BEFORE = 5  # years, at the least, by the oldest
LEAST_GAIN = 3  # of the log-likelihood, for two periods to fit better
VAGUEST_DATE = 30  # years, between the ends of its interval
_FINE_ROUNDS = 45


class Estimate(NamedTuple):
    """With its 95% interval. Infinite where there is no bound."""

    best: float
    low: float
    high: float


class Constant(NamedTuple):
    rate: Estimate
    log_likelihood: float


class TwoPeriods(NamedTuple):
    earlier: Estimate
    recent: Estimate
    years_ago: Estimate
    log_likelihood: float
    gain: float  # over the constant rate's

    @property
    def fits_better(self) -> bool:
        return self.gain >= LEAST_GAIN

    @property
    def has_a_date(self) -> bool:
        return self.years_ago.high - self.years_ago.low <= VAGUEST_DATE


class Forces(NamedTuple):
    constant: Constant
    two_periods: TwoPeriods | None  # None where the ages are too few or too young


class _Profiles:
    """The likelihood along one rate, with the other at its best."""

    def __init__(self, survey: Survey, assay: Assay, rounds: int) -> None:
        self._survey = survey
        self._assay = assay
        self._rounds = rounds

    def _model(self, dates: Array) -> Catalytic:
        return Catalytic(self._survey, self._assay, dates)

    def constant(self, rates: Array, dates: Array) -> Array:
        return self._model(dates).along_earlier(0 * rates)(rates)

    def earlier(self, rates: Array, dates: Array) -> Array:
        return peaks_of(self._model(dates).along_recent(rates), len(dates), self._rounds).heights

    def recent(self, rates: Array, dates: Array) -> Array:
        return peaks_of(self._model(dates).along_earlier(rates), len(dates), self._rounds).heights

    def peaks(self, dates: Array) -> tuple[Peaks, Peaks]:
        """Of the earlier rate and of the recent one."""
        recent = peaks_of(lambda rates: self.recent(rates, dates), len(dates), self._rounds)
        return peaks_of(self._model(dates).along_earlier(recent.rates), len(dates), self._rounds), recent


def _estimate(best: Array, low: float, high: float) -> Estimate:
    rate = math.inf if is_endless(best[0]) else float(best[0])
    return Estimate(rate, min(low, rate), max(high, rate))


def constant_in(survey: Survey, assay: Assay) -> Constant:
    profile = _Profiles(survey, assay, _FINE_ROUNDS).constant
    no_change = np.zeros(1)
    peak = peaks_of(lambda rates: profile(rates, no_change), 1, _FINE_ROUNDS)
    top = float(peak.heights[0])
    ends = (reach(profile, no_change, peak, top - DROP, up=up) for up in (False, True))
    return Constant(_estimate(peak.rates, *ends), top + survey.log_ways)


def _rounds_for(survey: Survey) -> int:
    """The larger a survey is, the sharper its peaks are."""
    return 8 + math.ceil(math.log(survey.tested.sum()))


def _two_periods(survey: Survey, assay: Assay, constant: Constant) -> TwoPeriods | None:
    dates = np.arange(1.0, min(survey.oldest.max() - LIVED_BEFORE, LONGEST_AGO) + 1)
    if not len(dates) or len(survey.tested) == 1:
        return None
    profiles = _Profiles(survey, assay, _rounds_for(survey))
    earlier, recent = profiles.peaks(dates)
    floor = recent.heights.max() - DROP
    likely = recent.heights > floor
    intervals = [
        [reach(profile, dates[likely], Peaks(rates[likely], heights[likely]), floor, up=up) for up in (False, True)]
        for profile, (rates, heights) in ((profiles.earlier, earlier), (profiles.recent, recent))
    ]
    date = dates[[recent.heights.argmax()]]
    earlier, recent = _Profiles(survey, assay, _rounds_for(survey) + 10).peaks(date)
    top = float(recent.heights[0]) + survey.log_ways
    return TwoPeriods(
        earlier=_estimate(earlier.rates, *intervals[0]),
        recent=_estimate(recent.rates, *intervals[1]),
        years_ago=Estimate(int(date[0]), int(dates[likely].min()), int(dates[likely].max())),
        log_likelihood=top,
        gain=max(top - constant.log_likelihood, 0.0),
    )


def forces_in(survey: Survey, assay: Assay) -> Forces:
    constant = constant_in(survey, assay)
    return Forces(constant, _two_periods(survey, assay, constant))


def _digest(survey: Survey, assay: Assay) -> tuple[bytes, Assay]:
    return hashlib.blake2s(survey.as_bytes()).digest(), assay


@cached(LRUCache(64), key=_digest, lock=threading.Lock())
def kept_forces(survey: Survey, assay: Assay) -> Forces:
    """The page shows them at every move of a slider. Only the estimates are kept, and none of the survey."""
    return forces_in(survey, assay)
