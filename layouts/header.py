"""The top bar and the footer."""

from collections.abc import Sequence

from dash import html

from chagas.address import Address
from chagas.language import _
from chagas.models.contract import Model
from layouts.components import Field, attributes
from layouts.scene import Children


def go(label: object, link: str, className: str | None = None, current: bool = False) -> html.A:
    """A link within the site. It is relative, so that it works under a URL prefix."""
    more = attributes(data_go="1", aria_current="page" if current else None)
    return html.A(label, href=link.lstrip("/"), className=className, **more)


def header(address: Address, models: Sequence[Model]) -> Children:
    name = address.model.name
    return [
        html.H1("Chagas"),
        html.Nav(
            [go(str(model.title), model.name, current=model.name == name) for model in models],
            className="models",
            **attributes(aria_label=_("Models")),
        ),
        Field(
            go=True,
            label=_("Model"),
            quiet=True,
            value=name,
            className="model-menu",
            options=[(model.name, str(model.title)) for model in models],
        ),
        html.Button(_("Share"), className="primary", **attributes(data_dialog="share")),
    ]


def footer(address: Address) -> Children:
    return [
        html.P(f"{address.model.summary} {address.model.citation}"),
        html.P(_("These are teaching models, not medical or policy advice.")),
    ]
