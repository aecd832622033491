"""A survey's likelihood under one force of infection for the last years, and another before. Rates are a year."""

from collections.abc import Callable

import numpy as np

from chagas.arrays import Array
from chagas.tables.survey import Assay, Survey

Likelihood = Callable[[Array], Array]  # from a rate for each date to their log-likelihoods, less `Survey.log_ways`

_NO_RATE = 1e-100  # in place of 0, which is then no special case


class Catalytic:
    """Many dates of the change at once. With 0 years ago, the earlier rate is the constant one."""

    def __init__(self, survey: Survey, assay: Assay, years_ago: Array) -> None:
        self._survey = survey
        self._assay = assay
        self._years_ago = years_ago
        ages, places = np.unique([survey.youngest, survey.ends], return_inverse=True)
        self._firsts, self._lasts = places.reshape(2, -1)
        self._widths = survey.ends - survey.youngest
        self._lived_since = np.minimum(ages, years_ago[:, None])
        self._lived_before = ages - self._lived_since

    def _spared(self, rates: Array, lived: Array) -> Array:
        """The share of each band that one period has left uninfected, of those whose birth fell in that period."""
        rates = np.maximum(rates, _NO_RATE)[:, None]
        areas = np.expm1(-rates * lived)
        return (areas[:, self._firsts] - areas[:, self._lasts]) / (rates * self._widths)

    def _positive(self, born_since: Array, born_before: Array, recent: Array) -> Array:
        """Those born before the change must escape the recent period too."""
        escaping = np.exp(-recent * self._years_ago)[:, None]
        return self._assay.positive(1 - born_since - escaping * born_before)

    def positive(self, earlier: Array, recent: Array) -> Array:
        """The chance of a positive test, with a row for each date and a column for each band."""
        return self._positive(
            self._spared(recent, self._lived_since), self._spared(earlier, self._lived_before), recent
        )

    def along_earlier(self, recent: Array) -> Likelihood:
        born_since = self._spared(recent, self._lived_since)

        def likelihood(earlier: Array) -> Array:
            born_before = self._spared(earlier, self._lived_before)
            return self._survey.log_chance(self._positive(born_since, born_before, recent))

        return likelihood

    def along_recent(self, earlier: Array) -> Likelihood:
        born_before = self._spared(earlier, self._lived_before)

        def likelihood(recent: Array) -> Array:
            born_since = self._spared(recent, self._lived_since)
            return self._survey.log_chance(self._positive(born_since, born_before, recent))

        return likelihood
