"""What belongs to one model alone. The shared views never branch on a model's name; they look here."""

from collections.abc import Callable

from layouts.panels import calendar, matrix, other_model, species, theorems
from layouts.parts.scene import Children, Scene

PANELS: dict[tuple[str, str], Callable[[Scene], Children]] = {
    ("village", "stability"): theorems.checklist,
    ("village", "control"): other_model.way_to_control,
    ("blowfly", "control"): other_model.way_to_control,
    ("sylvatic", "trajectories"): species.community,
    ("sylvatic", "stability"): matrix.next_generation,
    ("stages", "trajectories"): calendar.seasons_and_sprays,
}
