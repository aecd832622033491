"""What a model supplies so that its steady states can be analysed and mapped."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from chagas.definition.axes import Axis
from chagas.definition.parameters import Values
from chagas.text.language import Text

Kind = Literal["vector-free", "disease-free", "endemic", "found"]  # the last, by a search in a user's own model


def on_boundary(number: float | None, threshold: float = 1.0) -> bool:
    """Whether a number is at its threshold, to within rounding."""
    return number is not None and math.isclose(number, threshold, rel_tol=1e-9)


def finite(number: Any) -> float | None:
    """A plain float, or None for a value that does not exist."""
    return float(number) if number is not None and math.isfinite(number) else None


@dataclass(frozen=True)
class Equilibrium:
    kind: Kind
    state: Mapping[str, float]
    details: Mapping[str, Any] = field(default_factory=dict)  # the paper's own numbers, such as `case` and `Pi_0`
    growth_rate: float = math.nan  # the real part of the rightmost characteristic root, per day
    frequency: float = 0.0  # that root's imaginary part

    @property
    def stable(self) -> bool:
        return self.growth_rate < 0

    @property
    def is_centre(self) -> bool:
        """Of a cycle: swings around it grow."""
        return self.growth_rate > 0 and self.frequency > 0

    def to_dict(self) -> dict[str, Any]:
        found = {
            "kind": self.kind,
            "state": {name: finite(value) for name, value in self.state.items()},
            "stable": self.stable,
        }
        return found | {"growth_rate": finite(self.growth_rate), **self.details}


@dataclass(frozen=True)
class Cycle:
    """Of the bugs, as simulated."""

    fewest: float
    most: float
    mean: float
    infection_growth: float  # of a rare infection, per day: the largest Floquet exponent

    @property
    def swings(self) -> bool:
        """False where the bugs leave an unstable state only to settle at another."""
        return self.most - self.fewest > 1e-3 * self.most


@dataclass(frozen=True)
class Seen:
    """What runs show that the steady states cannot."""

    cycle: Cycle | None = None
    reaches_larger: bool | None = None  # of two possible bug populations, from the scenario's own start
    no_infection: bool = False


@dataclass(frozen=True)
class Region:
    words: Text
    colour: str  # `--region-<colour>` in assets/theme.css
    case: str = ""  # of the paper's theorem


class MapView(NamedTuple):
    title: Text
    x: Axis
    y: Axis


@dataclass(frozen=True)
class Chart:
    """A way to divide parameter space into regions."""

    name: str  # in links
    title: Text
    regions: tuple[Region, ...]
    classify: Callable[[Values], Any]  # each point's position in `regions`, on arrays
    views: tuple[MapView, ...]  # axes worth opening on
    contours: str = ""  # a number whose level lines are drawn too
    beside_curves: bool = False  # it is also the small map on Trajectories

    @property
    def usual_view(self) -> MapView:
        return self.views[0]


@dataclass(frozen=True)
class Breeding:
    """Bugs whose number follows an equation of its own, with the only delay, whatever the infection does.

    Every other state counts some infected, within a total. Where the bugs cycle, a simulated cycle decides.
    """

    state: str  # all the bugs
    cycles: Callable[[Values], Any]  # whether their largest population does; on arrays too
    verdict: Callable[[Values, tuple[Equilibrium, ...], Seen], tuple[str, ...]]  # once runs have been seen


@dataclass(frozen=True)
class Theory:
    """A model's steady states. Each function takes the values from `Model.derive`.

    A user's own model has no `equilibria` or `verdict`, and perhaps no `threshold`: experiments/search stands in.
    """

    equilibria: Callable[[Values], list[Equilibrium]] | None  # in the public order, without growth rates
    verdict: Callable[[Values, tuple[Equilibrium, ...]], tuple[str, ...]] | None  # one sentence, then any notes
    threshold: str  # the number that decides whether the infection can invade
    charts: tuple[Chart, ...] = ()  # the maps, of which the first opens
    numbers: Callable[[Values], Mapping[str, Any]] = lambda known: {}  # those that are no term; on arrays too
    cases: Callable[[Values, tuple[Equilibrium, ...]], str] = lambda known, equilibria: ""  # of the paper's theorems
    breeding: Breeding | None = None
    last_state: Callable[[Values], Values] | None = None  # the last of `equilibria` on arrays, to make Control quick
