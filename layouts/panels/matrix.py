"""The wild cycle's next-generation matrix."""

from chagas.models.sylvatic import next_generation_matrix
from chagas.text.language import _
from chagas.text.numerals import show, show_against
from layouts.parts.components import card
from layouts.parts.scene import Children, Scene
from layouts.parts.text import rich, table


def next_generation(scene: Scene) -> Children:
    model = scene.address.model
    values = scene.first_phase.values
    labels = [str(state.label) for state in model.states]
    rows = [[label, *map(show, row)] for label, row in zip(labels, next_generation_matrix(values), strict=True)]
    about = _(
        "Each column is one infected individual. Its rows are the new infections that it causes in its life. "
        "$R_0$ is the largest eigenvalue."
    )
    numbers = [show_against(model.derive({**values, "vertical": share})["R_0"]) for share in (values["vertical"], 0, 1)]
    both = _(
        "$R_0$ is {now} now. It is {none} with no young born infected, and {all} with all of them.",
        now=numbers[0],
        none=numbers[1],
        all=numbers[2],
    )
    title = _("The next-generation matrix")
    return [
        card(title, rich(about, "p", "hint"), table(title, ["", *labels], rows), rich(both, "p"), className="beside")
    ]
