"""What happens on the page. Each callback reads a request, calls `chagas` and a layout, and returns."""

from dash import Dash

from callbacks import export, guards, page, priority, routes, slow_part, upload


def register(app: Dash) -> None:
    for module in (page, slow_part, upload, export, routes, guards, priority):
        module.register(app)
