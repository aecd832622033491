"""Leaving a table that came with a scenario of its own."""

from dataclasses import replace

from chagas.scenarios.scenario import Draft
from chagas.sharing.address import Address, open_link
from chagas.tables.named import NamedTable


def without_table(address: Address, table: NamedTable) -> Address:
    """Take back what the table's link had set, such as a village with no bugs. What the user has set since stays."""
    tables_own = open_link(table.link).address
    address = address.viewing(table="")
    if tables_own.model.key != address.model.key:
        return address
    if address.view.get("free") == tables_own.view.get("free"):
        address = address.viewing(free="")
    scenario = address.scenario
    values = {
        name: address.model.defaults[name] if value == tables_own.scenario.values[name] else value
        for name, value in scenario.values.items()
    }
    changes = tuple(change for change in scenario.changes if change not in tables_own.scenario.changes)
    return replace(address, scenario=Draft(address.model, values, changes).settled().scenario)
