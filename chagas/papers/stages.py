"""The life-stage thesis. Some of its values are assumed, so this is a reconstruction."""

from functools import lru_cache

import numpy as np

from chagas.arrays import Array
from chagas.papers.checks import Check, Finding, listed, near, preset_link
from chagas.scenarios.scenario import Scenario
from chagas.simulation.runs import run_one
from chagas.text.language import Text, _
from chagas.text.numerals import show

_RECOVERED = 0.9  # of the level before spraying
_VISIBLE = 0.01  # of a curve's height


@lru_cache(maxsize=12)
def _by_year(scenario: Scenario) -> dict[str, Array]:
    """Each column with a row for each year, and a value for each day."""
    days = np.arange(1, 365 * int(scenario.values["years"]) + 1, dtype=float)
    return {name: column.reshape(-1, 365) for name, column in run_one(scenario, days, 1e-7).columns().items()}


def _people(scenario: Scenario) -> float:
    return float(_by_year(scenario)["N_i"][-1, -1])


def _most_bugs(scenario: Scenario) -> Finding:
    most = _by_year(scenario)["V"].max()
    return Finding(show(53000), show(most), [near(most, 53000)])


def _most_infected(scenario: Scenario) -> Finding:
    peaks = _by_year(scenario)["V_i"].max(axis=1)
    most = peaks.max()
    first = peaks[10]
    later = np.median(peaks[11:20])
    paper = _("{most}, and {sprayed} while spraying", most=show(26000), sprayed=show(23000))
    computed = _(
        "{most}; {first} in year 11, and about {later} in years 12–20",
        most=show(most),
        first=show(first),
        later=show(later),
    )
    return Finding(paper, computed, [near(most, 26000), near(first, 23000), near(later, 23000)])


def _recovery(scenario: Scenario) -> Finding:
    bugs = _by_year(scenario)["V"]
    peak, low = (1 + int(np.argmax(each[20:] > _RECOVERED * each[9])) for each in (bugs.max(axis=1), bugs.min(axis=1)))
    computed = _(
        "The yearly peak is back to within a tenth in year {peak} afterwards, and the low in year {low}",
        peak=peak,
        low=low,
    )
    return Finding(_("About three years"), computed, [max(peak, low) == 3])


def _infected_people(scenario: Scenario) -> Finding:
    """Both runs start from the same number, so it is the change that can agree or not."""
    start = scenario.values["N_i_0"]
    ours = _people(scenario)
    printed = _people(scenario.replace(moulting="printed"))
    message = _("{end}, a fall of {fall} from {start}")
    paper, computed = (message.format(end=show(n, 4), fall=show(start - n, 2), start=show(start)) for n in (270, ours))
    as_printed = _("With the equations as printed, {end}", end=show(printed, 4))
    return Finding(paper, f"{computed}. {as_printed}", [near(start - ours, start - 270)])


def _bed_nets(scenario: Scenario) -> Finding:
    """As in `_infected_people`, it is the change in infected people that is compared."""
    start = scenario.values["N_i_0"]
    people = _people(scenario)
    bugs = _by_year(scenario)["V"][-1].max()

    def told(end: float, most: float) -> str:
        message = _("{people} infected people, a fall of {fall} from {start}; house bugs up to {bugs}")
        return message.format(people=show(end), fall=show(start - end), start=show(start), bugs=show(most))

    return Finding(told(205, 27000), told(people, bugs), [near(start - people, start - 205), near(bugs, 27000)])


def _slopes(scenario: Scenario) -> Finding:
    """The thesis gives the average rate of change, which is the slope of the secant."""
    slopes = []
    printed = (-8.235, -1.111)
    for low, high in ((0.3, 2.0), (8.0, 9.8)):
        ends = [_people(scenario.replace(crowding=each)) for each in (low, high)]
        slopes.append((ends[1] - ends[0]) / (high - low))
    return Finding(
        "; ".join(show(each, 4) for each in printed),
        "; ".join(show(each, 3) for each in slopes),
        list(map(near, slopes, printed)),
    )


def _wild_focus(scenario: Scenario) -> Finding:
    with_focus = _people(scenario)
    without = _people(scenario.replace(S_0=0))
    computed = _("{now}, against {without} without it", now=listed({"N_i": with_focus}), without=show(without, 4))
    start = scenario.values["N_i_0"]
    return Finding(_("No visible change"), computed, [abs(with_focus - without) < _VISIBLE * start])


def _repopulation(scenario: Scenario) -> Finding:
    columns = _by_year(scenario)
    peaks = columns["V_i"].max(axis=1)
    people = columns["N_i"][:, -1]
    year = 1 + int(np.argmax(peaks > _RECOVERED * peaks.max()))
    falls = int((np.diff(people) < 0).sum())
    fields = {"bugs": show(peaks[year - 1], 2), "year": year, "falls": falls, "people": show(people[-1])}
    computed = _(
        "{bugs} infected bugs in year {year}. Infected people fall in {falls} of the years, and reach {people}",
        **fields,
    )
    return Finding(
        _("Infected bugs are back in 3–4 years, and infected people never fall"), computed, [year in (3, 4), falls == 0]
    )


def stages_checks() -> tuple[Check, ...]:
    return (
        Check(Text("Most house bugs"), "/stages", _most_bugs),
        Check(Text("Most infected house bugs"), "/stages", _most_infected),
        Check(Text("Recovery after spraying ends"), "/stages", _recovery),
        Check(Text("Infected people in year 30"), "/stages", _infected_people),
        Check(Text("Fig. 11: bed nets"), preset_link("stages", "nets"), _bed_nets),
        Check(
            Text("Fig. 12: the average rate of change with crowding, over 0.3–2 and 8–9.8"),
            preset_link("stages", "fig12"),
            _slopes,
        ),
        Check(Text("Fig. 8: a wild focus"), preset_link("stages", "wild"), _wild_focus),
        Check(
            Text("Figs. 9–10: repopulation (400 people assumed)"), preset_link("stages", "repopulation"), _repopulation
        ),
    )
