"""The force of infection in plain words."""

import math

from chagas.fitting.by_age.forces import LEAST_GAIN, Estimate, Forces, TwoPeriods
from chagas.text.language import _
from chagas.text.numerals import show


def per_thousand(rate: float) -> str:
    return show(1000 * rate, 2 if rate >= 0.00095 else 1)


def _of_constant(rate: Estimate) -> list[str]:
    if rate.best == 0 and math.isinf(rate.high):
        return [_("With so few examined, and such a test, the rate could be anything: it has no upper bound.")]
    if rate.best == 0:
        told = _(
            "The survey shows no infection. At most {high} in 1,000 were infected each year.",
            high=per_thousand(rate.high),
        )
        return [told]
    if math.isinf(rate.best):
        told = _("At least {low} in 1,000 were infected each year.", low=per_thousand(rate.low))
    else:
        told = _("About {rate} in 1,000 were infected each year.", rate=per_thousand(rate.best))
    return [told, _("So many are positive that the rate has no upper bound.")] if math.isinf(rate.high) else [told]


def _amounts(found: TwoPeriods) -> dict[str, str]:
    earlier = found.earlier
    recent = found.recent
    if math.isinf(earlier.best):
        first = _("At least {rate}", rate=per_thousand(earlier.low))
    else:
        first = _("About {rate}", rate=per_thousand(earlier.best))
    if math.isinf(recent.best):
        return {"earlier": first, "recent": _("at least {rate}", rate=per_thousand(recent.low))}
    return {"earlier": first, "recent": per_thousand(recent.best)}


def _of_change(found: TwoPeriods, year: int | None) -> list[str]:
    amounts = _amounts(found)
    ago = found.years_ago
    if not found.has_a_date:
        return [
            _("{earlier} in 1,000 were infected each year at first, and {recent} more recently.", **amounts),
            _(
                "The date of the change cannot be told: it may be anywhere from {low} to {high} years before the "
                "survey.",
                low=ago.low,
                high=ago.high,
            ),
        ]
    if year:
        told = _(
            "{earlier} in 1,000 were infected each year until around {year}, and {recent} since.",
            year=year - ago.best,
            **amounts,
        )
    elif ago.best == 1:
        told = _(
            "{earlier} in 1,000 were infected each year until about a year before the survey, and {recent} since.",
            **amounts,
        )
    else:
        told = _(
            "{earlier} in 1,000 were infected each year until about {years} years before the survey, and {recent} "
            "since.",
            years=ago.best,
            **amounts,
        )
    return [told]


def _of_two_periods(found: TwoPeriods, year: int | None) -> list[str]:
    told = _of_change(found, year)
    if math.isinf(found.earlier.high):
        told.append(_("The earlier rate has no upper bound."))
    if math.isinf(found.recent.high):
        told.append(_("The recent rate has no upper bound."))
    return told


def in_a_sentence(forces: Forces, year: int | None) -> str:
    constant, two_periods = forces
    if two_periods and two_periods.fits_better:
        rates = [two_periods.earlier, two_periods.recent]
        told = _of_two_periods(two_periods, year)
    else:
        rates = [constant.rate]
        told = _of_constant(constant.rate)
        if two_periods:
            told.append(_("Two periods fit no better."))
        else:
            told.append(_("Two periods cannot be tried: that needs two bands of ages, and people aged 6 or more."))
    if any((rate.low if math.isinf(rate.best) else rate.best) > 1 for rate in rates):
        told.append(_("A rate above 1,000 means that infection comes within a year on average."))
    return " ".join(told)


def about_the_gain(found: TwoPeriods) -> str:
    return _(
        "Two periods raise the log-likelihood by {gain}. A gain of {least} or more counts as a better fit.",
        gain=show(math.floor(100 * found.gain) / 100, 6),
        least=LEAST_GAIN,
    )


def assumptions() -> str:
    return _(
        "A rate counts infections among 1,000 uninfected people in a year. It is assumed that infection is for life, "
        "that nobody is born with it, that the risk is the same at every age, and that the infected die and move away "
        "no more than others."
    )


def interval_of(estimate: Estimate, scale: float = 1000) -> str:
    low = show(scale * estimate.low)
    if math.isinf(estimate.high):
        return _("at least {low}, with no upper bound", low=low)
    return _("{low} to {high}", low=low, high=show(scale * estimate.high))


def rows_of(forces: Forces) -> list[list[str]]:
    """Each estimate's name, value and interval."""

    def rate(name: str, estimate: Estimate) -> list[str]:
        return [name, "–" if math.isinf(estimate.best) else show(1000 * estimate.best), interval_of(estimate)]

    rows = [rate(_("Constant rate, per 1,000 a year"), forces.constant.rate)]
    if found := forces.two_periods:
        rows += [
            rate(_("Earlier rate, per 1,000 a year"), found.earlier),
            rate(_("Recent rate, per 1,000 a year"), found.recent),
            [_("Years since the change"), show(found.years_ago.best), interval_of(found.years_ago, 1)],
        ]
    return rows
