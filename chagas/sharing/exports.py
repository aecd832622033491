"""A view's numbers: as a table, and as a file with their provenance."""

from collections.abc import Iterator
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, NamedTuple

from chagas.experiments import api
from chagas.experiments.ages import age_profile, seroprevalence
from chagas.experiments.batches import completed, table_of
from chagas.experiments.chance.arrivals import arrivals
from chagas.experiments.chance.runs import RandomRuns
from chagas.experiments.maps import MAP_KEYS
from chagas.experiments.outlook import analyse
from chagas.fitting.by_age.force_of_infection import ForceOfInfection
from chagas.fitting.by_age.forces import kept_forces
from chagas.fitting.by_age.problem import chances_in
from chagas.scenarios.scenario import Scenario, model_of
from chagas.sharing.address import Address
from chagas.simulation.tables import simulate, table_days
from chagas.tables.survey import Survey
from chagas.tables.writing import csv_text, workbook
from chagas.text.language import plain

if TYPE_CHECKING:
    from pandas import DataFrame

FORMATS = ("csv", "csv-comma", "xlsx")


class Call(NamedTuple):
    function: str
    keywords: dict[str, Any]


def call_of(address: Address) -> Call:
    """Of `chagas`, that gives a view's numbers. `chance` stands for one column of `random_runs`."""
    tab = address.get("tab")
    has_maps = address.model.theory is not None and address.model.theory.charts
    has_goal = "goal" in address.view and address.get("units") == "own"  # a link with none has always given `levers`
    by_tab = {
        "stability": "regions" if has_maps else "roots",
        "control": "measures" if has_goal else "levers",
        "equations": "values",
    }
    name = address.get("tool") if tab == "explore" else by_tab.get(tab)
    if name == "arrival":
        return Call("arrivals", {})
    if name in api.EXPERIMENTS:
        _experiment, keys = api.EXPERIMENTS[name]
        return Call(name, address.options(*keys))
    if name == "ages":
        return Call("seroprevalence", {"year": address.survey_year})
    if name == "regions":
        return Call(name, address.options(*MAP_KEYS) | {"grid": 100})
    return Call(name if name in ("roots", "values") else "simulate", {})


def parameter_table(scenario: Scenario) -> "DataFrame":
    model = model_of(scenario)
    rows = []
    settings = [(name, name, value) for name, value in scenario.values.items()]
    for key, name, value in settings + [(change.key, change.name, change.value) for change in scenario.changes]:
        row = {"name": key, "meaning": plain(model.inputs[name].label), "value": value, "default": model.defaults[name]}
        if parameter := model.parameters.get(name):
            origin = model.origin_of(parameter)
            row |= {
                "unit": str(parameter.quantity.unit),
                "origin of default": origin.word,
                "source": plain(origin.source),
            }
        rows.append(row)
    return table_of(rows)


def prefixed_pins(address: Address) -> list[tuple[str, Scenario]]:
    """Each with the prefix of its columns."""
    return [(f"{pin.title} pin{number} ".lstrip(), pin.scenario) for number, pin in enumerate(address.pins, start=1)]


def _trajectories(address: Address) -> "DataFrame":
    """Each pin's columns follow the scenario's own, on the same days."""
    days = table_days(address.scenario, 1 + len(address.pins))
    table = simulate(address.scenario, days)
    for prefix, scenario in prefixed_pins(address):
        table = table.join(simulate(scenario, days).add_prefix(prefix))
    return table


def _ages(address: Address) -> "DataFrame":
    table = seroprevalence(address.scenario, year=address.survey_year)
    for prefix, scenario in prefixed_pins(address):
        for name, column in seroprevalence(scenario, year=address.survey_year).add_prefix(prefix).items():
            table[name] = column
    return table


def _survey_table(address: Address, survey: Survey) -> "DataFrame":
    """With the share that the model gives each band, if it gives any."""
    table = ForceOfInfection(survey, address.assay, kept_forces(survey, address.assay)).table()
    if address.model.cohort:
        profile = age_profile(address.scenario, address.fit_year, survey.ends)
        table["model"] = chances_in(profile, survey, address.assay)
    return table


def view_table(address: Address, survey: Survey | None = None) -> "DataFrame":
    """`survey` is the one on the Fit view."""
    if survey:
        return _survey_table(address, survey)
    name, keywords = call_of(address)
    if name == "chance":
        return completed(RandomRuns(address.scenario, **keywords)).table()
    if name == "arrivals":
        return arrivals(address.scenario)
    if name == "seroprevalence":
        return _ages(address)
    if name in ("simulate", "values"):
        return _trajectories(address) if name == "simulate" else parameter_table(address.scenario)
    table: DataFrame = getattr(api, name)(address.scenario, **keywords)
    return table


def _flattened(value: Any, path: str = "") -> Iterator[dict[str, Any]]:
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value, start=1):
            yield from _flattened(part, f"{path} {key}".strip())
    else:
        yield {"item": path, "value": value}


def _facts(name: str, value: Any) -> "DataFrame":
    """Rows and columns stay a table. Anything else becomes a list of named items."""
    is_rows = isinstance(value, list) and isinstance(value[0], dict | list)
    is_columns = isinstance(value, dict) and all(isinstance(part, list | tuple) for part in value.values())
    return table_of(value if is_rows or is_columns else _flattened(value, name))


def file_of(table: "DataFrame", address: Address | None, url: str, form: str) -> bytes:
    """CSV for a decimal comma starts with a byte-order mark, by which Excel knows UTF-8."""
    if form != "xlsx":
        text = csv_text(table, decimal_comma=form == "csv-comma")
        return text.encode("utf-8" if text.isascii() and form == "csv" else "utf-8-sig")
    sheets = {"data": table, **{name: _facts(name, value) for name, value in table.attrs.items() if value}}
    if address is None:
        return workbook(sheets | {"about": table_of(_flattened({"chagas": version("chagas")}))})
    model = address.model
    about = {
        "model": plain(model.title),
        "citation": str(model.citation),
        "doi": model.doi,
        "link": url,
        "chagas": version("chagas"),
    }
    sheets |= {
        "parameters": parameter_table(address.scenario),
        "analysis": table_of(_flattened(analyse(address.scenario).to_dict())),
    }
    if model.text:
        sheets["text"] = table_of({"line": model.text.splitlines()})
    return workbook(sheets | {"about": table_of(_flattened(about))})
