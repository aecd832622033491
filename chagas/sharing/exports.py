"""A view's numbers: as a table, as a workbook with their provenance, and as Python that gives them again."""

from collections.abc import Iterator
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, NamedTuple

from chagas.experiments import api
from chagas.experiments.batches import table_of
from chagas.experiments.maps import MAP_KEYS
from chagas.experiments.outlook import analyse
from chagas.fitting.api import with_bounds
from chagas.scenarios.scenario import Scenario, model_of
from chagas.sharing.address import Address
from chagas.simulation.round_days import DIGITS
from chagas.simulation.tables import simulate, table_days
from chagas.tables.writing import csv_text, workbook
from chagas.text.language import plain

if TYPE_CHECKING:
    from pandas import DataFrame

FORMATS = ("csv", "csv-comma", "xlsx")


class Call(NamedTuple):
    function: str
    keywords: dict[str, Any]


def call_of(address: Address) -> Call:
    """Of `chagas`, that gives a view's numbers."""
    tab = address.get("tab")
    has_maps = address.model.theory is not None and address.model.theory.charts
    has_goal = "goal" in address.view and address.get("units") == "own"  # a link with none has always given `levers`
    by_tab = {
        "stability": "regions" if has_maps else "roots",
        "control": "measures" if has_goal else "levers",
        "equations": "values",
    }
    name = address.get("tool") if tab == "explore" else by_tab.get(tab)
    if name in api.EXPERIMENTS:
        _experiment, keys = api.EXPERIMENTS[name]
        return Call(name, address.options(*keys))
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


def _trajectories(address: Address) -> "DataFrame":
    """Each pin's columns follow the scenario's own, on the same days."""
    days = table_days(address.scenario, 1 + len(address.pins))
    table = simulate(address.scenario, days)
    for number, pin in enumerate(address.pins, start=1):
        table = table.join(simulate(pin.scenario, days).add_prefix(f"{pin.title} pin{number} ".lstrip()))
    return table


def view_table(address: Address) -> "DataFrame":
    name, keywords = call_of(address)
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
    parts = list(value.values()) if isinstance(value, dict) else value
    tabular = isinstance(parts, list) and isinstance(parts[0], dict | list)
    return table_of(value if tabular else _flattened(value, name))


def file_of(table: "DataFrame", address: Address, url: str, form: str) -> bytes:
    """CSV for a decimal comma starts with a byte-order mark, by which Excel knows UTF-8."""
    if form != "xlsx":
        text = csv_text(table, decimal_comma=form == "csv-comma")
        return text.encode("utf-8" if text.isascii() and form == "csv" else "utf-8-sig")
    model = address.model
    about = {
        "model": str(model.title),
        "citation": str(model.citation),
        "doi": model.doi,
        "link": url,
        "chagas": version("chagas"),
    }
    sheets = {"data": table, **{name: _facts(name, value) for name, value in table.attrs.items() if value}}
    sheets |= {
        "parameters": parameter_table(address.scenario),
        "analysis": table_of(_flattened(analyse(address.scenario).to_dict())),
    }
    return workbook(sheets | {"about": table_of(_flattened(about))})


def snippet(address: Address, fit_options: dict[str, Any] | None = None) -> str:
    """With `fit_options`, which hold the file's name under `data`, or with a named table, the fit is repeated."""
    name, keywords = call_of(address)
    lines = ["import chagas", "", f"scenario = chagas.Scenario.from_link({address.scenario.link!r})"]
    named = address.get("tab") == "fit" and address.get("table")
    if named:
        lines.append(f"data = chagas.named_table({named!r})")
    if named or fit_options:
        name = "fit"
        keywords = {**({} if named else fit_options or {}), "free": with_bounds(address.scenario, address.get("free"))}
        keywords |= {
            {"samples": "starts"}.get(key, key): value for key, value in address.options("samples", "seed").items()
        }
    arguments = "".join(f", {key}={value!r}" for key, value in keywords.items())
    if name == "values":
        lines.append("table = dict(scenario.values)")
    elif name == "simulate" and address.pins:
        days = table_days(address.scenario, 1 + len(address.pins))
        lines += [
            f"days = [round({float(days[1])!r} * i, {DIGITS}) for i in range({len(days) - 1})] + [{float(days[-1])!r}]",
            "table = chagas.simulate(scenario, days)",
        ]
        for number, pin in enumerate(address.pins, start=1):
            prefix = f"{pin.title} pin{number} ".lstrip()
            lines.append(f"pin = chagas.Scenario.from_link({pin.scenario.link!r})")
            lines.append(f"table = table.join(chagas.simulate(pin, days).add_prefix({prefix!r}))")
    else:
        call = f"chagas.{name}(scenario{', data' if named else ''}{arguments})"
        lines.append(f"table = {call}.to_dict()" if name == "fit" else f"table = {call}")
    return "\n".join([*lines, "print(table)", "print(chagas.analyse(scenario).to_dict())", ""])
