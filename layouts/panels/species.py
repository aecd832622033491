"""The wild cycle's community of hosts, and the species ranked."""

import math

from dash import html
from dash.development.base_component import Component

from chagas.models.sylvatic import ranking
from chagas.models.sylvatic.species import COMMUNITY
from chagas.text.language import _
from chagas.text.numerals import show, show_in_box
from layouts.parts import actions
from layouts.parts.components import Field, card
from layouts.parts.figures import axis, bars, plot, rule, span_of
from layouts.parts.scene import Children, Scene
from layouts.parts.text import plot_safe, rich


def _ranking(scene: Scene, present: set[str]) -> Component:
    ranked = ranking(scene.first_phase.values)
    names = [f"<b>{plot_safe(s.common)}</b>" if s.key in present else plot_safe(s.common) for s, _number in ranked]
    numbers = [number for _species, number in ranked]
    trace = bars(names, numbers, ["mammals" if s.key in present else "mammals-healthy/55" for s, _number in ranked])
    summary = "; ".join(f"{species.common} {show(number)}" for species, number in ranked)
    layout = {"shapes": [rule(1)]}
    y_axis = {"autorange": "reversed", "fixedrange": True, "showgrid": False, "dtick": 1, "automargin": True}
    x_axis = axis("$R_0$", span_of([numbers], least_top=1), fixedrange=True)
    return plot(
        "species",
        _("$R_0$ if each species were the only host"),
        summary,
        [trace],
        x_axis,
        y_axis,
        layout=layout,
        className="tall after",
    )


def community(scene: Scene) -> Children:
    abundances = scene.address.get("community") or COMMUNITY.usual
    values = scene.address.scenario.values
    means = COMMUNITY.mean_traits(abundances)
    fields = [
        Field(
            edit=actions.SetAbundance(key).key,
            label=f"{species.common}{' *' if species.doubtful else ''}",
            detail=species.latin,
            value=show_in_box(abundances.get(key, 0), count=True),
        )
        for key, species in COMMUNITY.species.items()
    ]
    about = _(
        "Type how many there are of each. We assume that the community acts as its abundance-weighted mean, which "
        "sets $lambda_h$, $alpha$ and $phi$."
    )
    apart = any(not math.isclose(values[trait], means[trait], rel_tol=1e-9) for trait in COMMUNITY.traits)
    notes = [
        rich(_("The sliders no longer match this community. They alone drive the model."), "p", "remark")
        if apart
        else None,
        rich(
            _("* The table gives it $alpha$ = 0.025, where like species have 0.25. This may be a misprint."),
            "p",
            "hint",
        ),
    ]
    editor = card(
        _("The community of hosts"),
        rich(about, "p", "hint"),
        html.Div(fields, className="species"),
        *notes,
        className="wide after",
    )
    return [_ranking(scene, set(abundances)), editor]
