"""The characteristic roots at the steady states."""

import numpy as np

from chagas.definition.theory import Equilibrium
from chagas.experiments.spectra import roots_of
from chagas.stability.analysis import attracting
from chagas.text.language import Text, _
from chagas.text.numerals import show
from layouts.parts.components import card
from layouts.parts.figures import axis, dots, plot, rule, span_of
from layouts.parts.labels import words
from layouts.parts.scene import Children, Scene, View
from layouts.parts.text import plot_safe, table
from layouts.views.explore.common import lead
from layouts.views.stability import behaviour, kind_of


def _least_stable_last(state: Equilibrium) -> tuple[bool, bool, float]:
    return not state.stable, not state.frequency, state.growth_rate


def roots(scene: Scene) -> Children:
    found = roots_of(scene.address.scenario)
    states = [state for state, _roots in found]
    found = [each for each in found if each.roots]
    if not found:
        return [lead(_("No steady state with known roots was found."))]
    with_roots = tuple(state for state, _roots in found)
    main = min(with_roots, key=_least_stable_last) if scene.address.model.text else attracting(with_roots)
    own = np.array(next(each for state, each in found if state is main))
    left, right, up = (
        span_of([np.maximum(part, 0)], least_top=np.abs(own.real).max() / 4).most
        for part in (-own.real, own.real, own.imag)
    )
    name = f"{kind_of(main, states)}, {behaviour(main)}"
    unstable = {
        "type": "rect",
        "x0": 0,
        "x1": right,
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": "--bugs-infected/8",
        "line": {"width": 0},
    }
    summary = _("The rightmost root has the real part {rate} a day.", rate=show(main.growth_rate))
    picture = plot(
        "roots",
        _("Roots at the steady state: {state}", state=name),
        summary,
        [
            dots(own.real, own.imag, "people", plot_safe(name), 9),
            words(
                [-left * 0.98, right * 0.02],
                [up * 0.9] * 2,
                [_("stable"), _("unstable")],
                ["muted"] * 2,
                "middle right",
            ),
        ],
        axis(_("real part (a day)"), (-left, right)),
        axis(_("imaginary part (a day)"), (-up, up)),
        layout={"shapes": [unstable, rule(0)]},
        className="wide tall",
    )
    rows = [
        [kind_of(state, states), behaviour(state), show(state.growth_rate), show(state.frequency)]
        for state in with_roots
    ]
    head = [_("Steady states"), _("Behaviour"), _("real part (a day)"), _("imaginary part (a day)")]
    about = _("A steady state is stable while all its roots lie left of zero. A pair that crosses starts a cycle.")
    return [
        lead(about),
        picture,
        card(_("The rightmost root of each"), table(_("The rightmost root of each"), head, rows), className="wide"),
    ]


VIEW = View(Text("Roots"), roots, paced=False)
