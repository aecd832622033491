"""Keeps the bugs' R from being taken for R₀."""

from dash import html

from chagas.text.language import _
from layouts.parts.scene import Children, Scene
from layouts.parts.site_links import go
from layouts.parts.text import rich


def way_to_control(scene: Scene) -> Children:
    about = _(
        "This model has no $R_0$ and no treatment. "
        "Its $R$ counts young bugs, not infections; $Pi_0$ decides whether the infection spreads, if the bugs settle."
    )
    link = go(rich(_("See $R_0$ under all three measures")), "control?tab=control", "button")
    return [html.Div([rich(about, "p"), link], className="wide lead after")]
