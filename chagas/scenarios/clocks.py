"""The unit in which a run's time is shown. Links hold years, and tables hold days, whichever it is."""

from typing import Any, NamedTuple

from chagas.definition.parameters import YEAR
from chagas.scenarios.scenario import Scenario, model_of
from chagas.text.language import _
from chagas.text.numerals import show

SHORT_RUN = 2  # years, up to which a user's own model is shown in days


class Clock(NamedTuple):
    in_days: bool

    @property
    def unit(self) -> str:
        return _("days") if self.in_days else _("years")

    def of_days(self, days: Any) -> Any:
        return days if self.in_days else days / YEAR

    def of_years(self, years: float) -> float:
        """A day that was typed reads as it was typed."""
        return float(f"{years * YEAR:.12g}") if self.in_days else years

    def years_in(self, time: float) -> float:
        return time / YEAR if self.in_days else time

    def on(self, day: float) -> str:
        return _("on day {day}", day=show(day)) if self.in_days else _("in year {year}", year=show(day / YEAR))


def clock_of(scenario: Scenario) -> Clock:
    return Clock(bool(model_of(scenario).text) and scenario.values["years"] <= SHORT_RUN)
