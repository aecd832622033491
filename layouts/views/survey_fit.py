"""The best fit to a survey, and what spraying would then do."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from chagas.errors import InvalidInput, SolverError
from chagas.experiments.ages import FIT_YEAR, YEARS_AHEAD, Spraying, spraying_after
from chagas.fitting.by_age.model_fit import SurveyFit
from chagas.scenarios.scenario import Draft
from chagas.sharing.address import Address, Pin
from chagas.sharing.view_keys import ASSAY_KEYS
from chagas.tables.survey import Assay
from chagas.text.language import _
from chagas.text.numerals import show, show_percent, write_exact
from layouts.parts.components import Plot, card
from layouts.parts.figures import axis, dots, line, plot, rule
from layouts.parts.scene import Children, Scene
from layouts.parts.site_links import go
from layouts.parts.text import bare, rich
from layouts.views.age_plots import age_axis, percent_axis, survey_points
from layouts.views.best_fit import about_the_band, estimates_table, moving_the_sliders, shaded_band

_KEPT_FOR_THE_FIT = ("table", "own-table", "free", *ASSAY_KEYS)


def _with_band(fit: SurveyFit) -> Plot:
    (band,) = fit.bands
    shading = shaded_band(band.days, band, "people")
    return plot(
        name="fitted-survey",
        title=_("Best fit and 95% band") if shading else _("Best fit"),
        summary=_("Rings are observations, and the line is the model."),
        traces=[*shading, *survey_points(fit.survey), line(band.days, band.fitted, "people", _("Best fit"))],
        x=age_axis(fit.survey.ends.max()),
        y=percent_axis([np.fmax(band.fitted, band.high), 100 * fit.survey.intervals()[1]]),
    )


def _residuals(fit: SurveyFit) -> Plot:
    survey = fit.survey
    return plot(
        name="residuals-survey",
        title=_("Residuals"),
        summary=_("Observed less fitted. A pattern here means that the model misses something."),
        traces=[dots(survey.middles, 100 * survey.share - fit.predicted[0], "people", _("Survey"), 5)],
        x=age_axis(survey.ends.max()),
        y=axis(_("percent")),
        layout={"shapes": [rule(0, across=True)]},
    )


def _forecast(tried: Spraying, assay: Assay) -> str:
    told = _(
        "Suppose that spraying starts at the survey and never stops (“{strength}”). After {years} years, {sprayed} of "
        "children under five would be infected, against {unsprayed} without it.",
        strength=bare(tried.amount),
        years=YEARS_AHEAD,
        sprayed=show_percent(tried.with_it),
        unsprayed=show_percent(tried.without_it),
    )
    if assay == Assay():
        return told
    as_tested = _(
        "With its errors, this survey's test would show {sprayed} positive, against {unsprayed}.",
        sprayed=show_percent(assay.positive(tried.with_it)),
        unsprayed=show_percent(assay.positive(tried.without_it)),
    )
    return f"{told} {as_tested}"


def _forecast_link(address: Address, tried: Spraying) -> str:
    """The run grows longer, so the link names the survey's year. Fit then finds all as it was left."""
    view = {key: text for key, text in address.view.items() if key in _KEPT_FOR_THE_FIT}
    view |= {"tab": "explore", "tool": "ages", FIT_YEAR.name: write_exact(address.fit_year)}
    return Address(tried.sprayed, view, (Pin(tried.unsprayed, _("Without this spraying")),)).link


def _spraying(address: Address, fit: SurveyFit) -> Component:
    title = _("What would spraying do here?")
    rounded = {name: float(f"{value:.6g}") for name, value in fit.estimates.items()}
    try:
        tried = spraying_after(Draft.from_scenario(fit.scenario).set_on_day_0(rounded).settled().scenario)
    except (InvalidInput, SolverError) as error:
        return card(title, html.P(str(error), className="remark"), className="wide")
    distrust = _("Do not trust this forecast: it comes from a model that does not fit the survey.")
    caution = _("Only the fitted values come from this place. All others are as the sliders have them.")
    offer = go(_("See that survey, and change the campaign"), _forecast_link(address, tried))
    return card(
        title,
        html.P(distrust, className="remark") if fit.is_poor else None,
        html.P(_forecast(tried, address.assay)),
        html.P(caution, className="hint"),
        html.Div(offer, className="offered"),
        className="wide spraying",
    )


def best_survey_fit(scene: Scene, fit: SurveyFit) -> Children:
    told = _(
        "{agreeing} of {tried} starts reached this fit. Its log-likelihood is {score}.",
        score=show(fit.log_likelihood, 4),
        **fit.starts,
    )
    return [
        card(
            _("The best fit"),
            html.P(told),
            estimates_table(scene.address.model, fit),
            *(rich(warning, "p", "remark") for warning in fit.warnings),
            moving_the_sliders(scene, fit),
            className="wide estimates",
        ),
        _with_band(fit),
        _residuals(fit),
        about_the_band(),
        _spraying(scene.address, fit),
    ]
