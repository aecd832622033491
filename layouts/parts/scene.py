"""What a view is drawn from, and what a view consists of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from dash.development.base_component import Component

from chagas.definition import roles
from chagas.definition.model import Model
from chagas.errors import SolverError
from chagas.experiments.batches import Experiment
from chagas.experiments.phases import Phase, phases_within
from chagas.properties import cached_property
from chagas.scenarios.scenario import Scenario
from chagas.sharing.address import Address
from chagas.simulation.detailed import detailed_run, kept_run
from chagas.simulation.runs import Run
from chagas.tables.named import NamedTable
from chagas.tables.observations import Observations
from chagas.tables.survey import Survey
from chagas.text.language import Text
from layouts.parts.recipes import Reading

Children = Sequence[Component | None]


@dataclass(frozen=True)
class Scene:
    """An address with its results. Each is computed when a view first asks for it, and lasts one request."""

    address: Address
    observations: Observations = ()
    survey: Survey | None = None  # in their place
    rough: bool = False  # a slider is held, so speed counts for more than the last digit
    previewed: bool = False  # and the browser draws the curves, so none are sent
    table: NamedTable | None = None  # the one that the link names, which then gives the observations
    truth: Scenario | None = None  # what the observations were simulated from

    @cached_property
    def run(self) -> Run:
        if isinstance(self._attempt, SolverError):
            raise self._attempt
        return self._attempt

    @cached_property
    def run_if_any(self) -> Run | None:
        """For what can do without one, as the steady states can."""
        return None if isinstance(self._attempt, SolverError) else self._attempt

    @cached_property
    def _attempt(self) -> Run | SolverError:
        try:
            return detailed_run(self.address.scenario, rough=self.rough)
        except SolverError as error:
            return error

    @cached_property
    def never_infected(self) -> bool:
        return roles.never_infected(self.address.model, self.run.known())

    @cached_property
    def phases(self) -> list[Phase]:
        return phases_within(self.address.scenario)

    @property
    def first_phase(self) -> Phase:
        """Steady states and maps describe this one."""
        return self.phases[0]

    @cached_property
    def pinned_runs(self) -> list[Run | None]:
        """None for a pin whose run fails, which must not take the picture with it."""
        runs: list[Run | None] = []
        for pin in self.address.pins:
            try:
                runs.append(kept_run(pin.scenario, rough=False))  # so that one kept run serves a drag and its end
            except SolverError:
                runs.append(None)
        return runs


@dataclass(frozen=True)
class SlowPart:
    """The part of a view that may lag behind the sliders."""

    draw: Callable[[Scene, Any], Children]  # from the experiment's result
    experiment: Callable[[Scene], Experiment] | None = None
    depends_on: Callable[[Scene], object] = lambda scene: scene.address.scenario.link
    marker: Callable[[Scene], Sequence[Reading]] | None = None  # follows the sliders live
    waits: bool = False  # for a pause in the drag
    on_request: bool = False  # starts only from its button
    needs_kernel: bool = False
    needs_events: Callable[[Address], bool] = lambda address: False  # compiled, for runs with chance
    exported: Callable[[Address], bool] = lambda address: True  # whether its result is what Export gives
    suits: Callable[[Model], bool] = lambda model: True  # the view is without it for any other


@dataclass(frozen=True)
class View:
    title: Text
    body: Callable[[Scene], Children]  # redrawn on every move
    toolbar: Callable[[Address], Children] = lambda address: []  # redrawn when the view keys change
    slow_part: SlowPart | None = None
    paced: bool = True  # False where only the server can move its plots, so that a drag asks as often as it can
