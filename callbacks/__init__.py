"""What happens on the page. Each callback reads a request, calls `chagas` and a layout, and returns."""

from dash import Dash

from callbacks import later, page, routes


def register(app: Dash) -> None:
    for module in (page, later, routes):
        module.register(app)
