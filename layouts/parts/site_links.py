"""Links within the site."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from layouts.parts.components import Node, attributes


def go(label: str | Component, link: str, className: str | None = None, current: bool = False) -> html.A:
    """A link within the site. It is relative, so that it works under a URL prefix."""
    more = attributes(data_go="1", aria_current="page" if current else None)
    return html.A(label, href=link.lstrip("/"), className=className, **more)


def link_node(content: Sequence[Node], link: str, className: str | None = None) -> Node:
    """As `go`, inside markup."""
    return ["a", {"href": link.lstrip("/"), "data-go": "1", "className": className}, *content]
