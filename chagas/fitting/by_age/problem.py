"""A survey as something to fit a model to. It is taken at the end of the run."""

from collections.abc import Sequence

from chagas.arrays import Array
from chagas.definition import roles
from chagas.fitting.problem import Problem
from chagas.scenarios.ranges import Ranges
from chagas.scenarios.scenario import Scenario, model_of
from chagas.simulation.cohorts import AgeProfile, Cohorts, cohort_of
from chagas.simulation.runs import Run
from chagas.tables.observations import Series
from chagas.tables.survey import Assay, Survey
from chagas.text.language import _
from chagas.text.numerals import show


def chances_in(profile: AgeProfile, survey: Survey, assay: Assay) -> Array:
    """Of a positive test, in each band."""
    return assay.positive(profile.mean_share(survey.youngest, survey.ends))


def older_than_the_run(scenario: Scenario, survey: Survey) -> str:
    years = scenario.values["years"]
    if survey.ends.max() <= years:
        return ""
    return _(
        "The survey is taken {years} years into the run. Older people were born before the run began, so their "
        "infections come from the starting values. A longer run forgets those.",
        years=show(years),
    )


class SurveyProblem(Problem):
    """Its one series has ages in the place of days."""

    def __init__(self, scenario: Scenario, survey: Survey, assay: Assay, free: Ranges) -> None:
        model = model_of(scenario)
        cohort_of(model)
        people = roles.people(model)
        assert people is not None
        series = Series("positive", people.name, "positive", survey.middles, survey.positive, survey.tested)
        super().__init__(scenario, (series,), free)
        self.survey = survey
        self.assay = assay
        self.cohorts = Cohorts(scenario, scenario.values["years"], survey.ends)
        self.days = self.cohorts.days

    def curves_of(self, run: Run) -> list[Array]:
        return [100 * chances_in(self.cohorts.profile(run), self.survey, self.assay)]

    def exact(self, noise: Array) -> Sequence[bool]:
        """Bands hold different people, so their errors are not tested for following one another."""
        return [True]

    def log_likelihood(self, point: Array) -> float:
        """Far below any other where the run fails."""
        (curves,) = self.predict(point[None])
        return float(self.survey.log_chance(curves[0] / 100)) + self.survey.log_ways if curves else -1e30
