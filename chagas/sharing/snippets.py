"""Python that gives a view's numbers again."""

from collections.abc import Mapping
from typing import Any

from chagas.experiments.chance.runs import RandomRuns
from chagas.fitting.api import with_bounds
from chagas.sharing.address import Address
from chagas.sharing.exports import call_of, prefixed_pins
from chagas.sharing.view_keys import ASSAY_KEYS
from chagas.simulation.round_days import DIGITS
from chagas.simulation.tables import table_days

_ONLY_IN_TIME = ("start", "date_order", "times")  # the page may hold them from before a table was read as a survey


def _written(keywords: Mapping[str, Any]) -> str:
    return "".join(f", {key}={value!r}" for key, value in keywords.items())


def _with_pins(address: Address, function: str, arguments: str) -> list[str]:
    lines = [f"table = chagas.{function}(scenario{arguments})"]
    for prefix, scenario in prefixed_pins(address):
        lines.append(f"pin = chagas.Scenario.from_link({scenario.link!r})")
        lines.append(f"table = table.join(chagas.{function}(pin{arguments}).add_prefix({prefix!r}))")
    return lines


def _of_view(address: Address) -> list[str]:
    name, keywords = call_of(address)
    if name == "values":
        return ["table = dict(scenario.values)"]
    if name == "simulate" and address.pins:
        days = table_days(address.scenario, 1 + len(address.pins))
        listed = f"[round({float(days[1])!r} * i, {DIGITS}) for i in range({len(days) - 1})] + [{float(days[-1])!r}]"
        return [f"days = {listed}", *_with_pins(address, name, ", days")]
    if name == "chance":
        runs = RandomRuns(address.scenario, **keywords)
        return [f"table = chagas.random_runs(scenario, runs={runs.size}, seed={runs.seed})[[{runs.column.name!r}]]"]
    if name == "seroprevalence":
        return _with_pins(address, name, _written(keywords))
    return [f"table = chagas.{name}(scenario{_written(keywords)})"]


def _of_fit(address: Address, options: Mapping[str, Any], by_age: bool) -> list[str]:
    """`options` hold the file's name under `data`, unless the link names a table."""
    named = address.get("table")
    lines = [f"data = chagas.named_table({named!r})" if named else f"data = {options['data']!r}"]
    reading = {} if named else {key: value for key, value in options.items() if key != "data"}
    if by_age:
        reading = {key: value for key, value in reading.items() if key not in _ONLY_IN_TIME}
        reading |= address.options(*ASSAY_KEYS)
        force = f"chagas.force_of_infection(data{_written(reading)})"
        if not address.model.cohort:
            return [*lines, f"table = {force}.to_dict()"]
        lines.append(f"print({force})")
    keywords = {**reading, "free": with_bounds(address.scenario, address.get("free"), by_age=by_age)}
    keywords |= {
        {"samples": "starts"}.get(key, key): value for key, value in address.options("samples", "seed").items()
    }
    fitted = f"scenario.replace(years={address.fit_year!r})" if by_age and address.get("fit-year") else "scenario"
    return [*lines, f"table = chagas.fit({fitted}, data{_written(keywords)}).to_dict()"]


def snippet(address: Address, fit_options: Mapping[str, Any] | None = None, *, by_age: bool = False) -> str:
    """With `fit_options` or a named table, the fit is repeated."""
    has_data = fit_options or address.get("tab") == "fit" and address.get("table")
    lines = [
        "import chagas",
        "",
        f"scenario = chagas.Scenario.from_link({address.scenario.link!r})",
        *(_of_fit(address, fit_options or {}, by_age) if has_data else _of_view(address)),
        "print(table)",
        "print(chagas.analyse(scenario).to_dict())",
    ]
    return "\n".join([*lines, ""])
