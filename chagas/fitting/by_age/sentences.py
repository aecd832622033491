"""The force of infection in plain words."""

import math

from chagas.fitting.by_age.findings import Finding, Pattern
from chagas.fitting.by_age.forces import LEAST_GAIN, Estimate, Forces, TwoPeriods
from chagas.tables.survey import Survey
from chagas.text.language import _
from chagas.text.numerals import show, show_percent

_WIDEST_RATIO = 4  # of an interval's ends. A wider interval supports no single figure.


def per_thousand(rate: float) -> str:
    return show(1000 * rate, 2 if rate >= 0.00095 else 1)


def _capitalised(sentence: str) -> str:
    return sentence[0].upper() + sentence[1:]


def _amount(rate: Estimate) -> str:
    """Return a rate per 1,000, as closely as its interval allows."""
    if math.isinf(rate.high):
        return _("at least {rate}", rate=per_thousand(rate.low)) if rate.low else _("an unknown number")
    if rate.low == 0:
        return _("at most {rate}", rate=per_thousand(rate.high))
    if rate.high > _WIDEST_RATIO * rate.low:
        return _("between {low} and {high}", low=per_thousand(rate.low), high=per_thousand(rate.high))
    return _("about {rate}", rate=per_thousand(rate.best))


def _of_constant(rate: Estimate) -> list[str]:
    if rate.low == 0 and math.isinf(rate.high):
        return [_("With so few examined, and such a test, the rate could be anything: it has no upper bound.")]
    told = _capitalised(_("{rate} in 1,000 were infected each year.", rate=_amount(rate)))
    if rate.best == 0:
        return [_("The survey shows no infection."), told]
    return [told, _("So many are positive that the rate has no upper bound.")] if math.isinf(rate.high) else [told]


def _of_change(found: TwoPeriods, year: int | None) -> list[str]:
    amounts = {"earlier": _amount(found.earlier), "recent": _amount(found.recent)}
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
    told = [*map(_capitalised, _of_change(found, year))]
    if math.isinf(found.earlier.high):
        told.append(_("The earlier rate has no upper bound."))
    if math.isinf(found.recent.high):
        told.append(_("The recent rate has no upper bound."))
    return told


def _of_recent_rate(rate: Estimate) -> list[str]:
    caution = _(
        "Prevalence rises less among older people than that rate would give. This need not mean that transmission "
        "rose: false positives, migration or deaths among the infected give the same pattern."
    )
    return [_("In recent years, {rate} in 1,000 were infected each year.", rate=_amount(rate)), caution]


def _of_rates(pattern: Pattern, forces: Forces, year: int | None) -> list[str]:
    constant, two_periods = forces
    if two_periods and pattern is Pattern.RECENT_RATE:
        rates = [two_periods.recent]
        told = _of_recent_rate(two_periods.recent)
    elif two_periods and pattern is Pattern.TWO_PERIODS:
        rates = [two_periods.earlier, two_periods.recent]
        told = _of_two_periods(two_periods, year)
    else:
        rates = [constant.rate]
        told = _of_constant(constant.rate)
        if two_periods:
            told.append(_("Two periods fit no better."))
        else:
            told.append(_("Two periods cannot be tried: that needs two bands of ages, and people aged 6 or more."))
    if any((rate.low if math.isinf(rate.high) else rate.best) > 1 for rate in rates):
        told.append(_("A rate above 1,000 means that infection comes within a year on average."))
    return told


def _why_no_rates(pattern: Pattern, survey: Survey, forces: Forces) -> str:
    if pattern is Pattern.TOO_FEW_POSITIVES:
        told = _(
            "Only {positive} of the {examined} examined tested positive, which is too few to estimate a rate or to "
            "date a change.",
            positive=show(survey.positive.sum()),
            examined=show(survey.tested.sum(), 12),
        )
        most = forces.constant.rate.high
        bound = _("If the rate was constant, at most {rate} in 1,000 were infected each year.", rate=per_thousand(most))
        return told if math.isinf(most) else f"{told} {bound}"
    if pattern is Pattern.FLAT:
        return _("This survey cannot tell its prevalence from one that is the same at every age, so it gives no rate.")
    return _(
        "This survey gives no rate that can be trusted: its bands are further from the closest curve than sampling "
        "can explain. Check which column holds the positives, and whether the ages come from different places."
    )


def in_a_sentence(finding: Finding, survey: Survey, forces: Forces) -> str:
    if finding.gives_rates:
        told = _of_rates(finding.pattern, forces, survey.year)
    else:
        told = [_why_no_rates(finding.pattern, survey, forces)]
    if finding.pattern is Pattern.BELOW_THE_TESTS_ERRORS:
        told.append(_("It has fewer positives than a test of this specificity would give, so check the specificity."))
    if finding.could_be_false_positives:
        false_positives = _(
            "The positives could all be false ones: with nobody infected, a test with a specificity of {specificity} "
            "would also show {share} at every age.",
            specificity=show_percent(1 - survey.overall_share),
            share=show_percent(survey.overall_share),
        )
        told.append(false_positives)
    return " ".join(told)


def about_unsupported_estimates() -> str:
    return _("These are the estimates of the closest curves. This survey does not support them, so do not quote them.")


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
