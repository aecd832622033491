"""The table of engines, and which of them a run gets. One that cannot be built or loaded hands over to another."""

from collections.abc import Callable, Iterator
from functools import partial

from chagas.arrays import Array
from chagas.definition.model import Model
from chagas.errors import InvalidInput, NoEngine
from chagas.models.registry import MODELS
from chagas.simulation import jitcdde_engine, kernel_engine, scipy_engine
from chagas.simulation.chance import engine as chance_engine
from chagas.simulation.interpreted import assembly
from chagas.simulation.interpreted import engine as interpreted
from chagas.simulation.loading import Loader, loader_of
from chagas.simulation.plan import Plan
from chagas.text.language import _, quoted

Solver = Callable[[Model, Plan, Array, float], Array]

ENGINES: dict[str, Solver] = {
    "jitcdde": jitcdde_engine.solve,
    "kernel": kernel_engine.solve,
    "scipy": scipy_engine.solve,
}
_BRIEF_JITCDDE = partial(jitcdde_engine.solve, most_steps=200_000)  # where the kernel can take over


def _kernel(model: Model) -> Loader:
    return assembly.loader() if model.text else loader_of(kernel_engine.load, model)


def _jitcdde(model: Model) -> Loader:
    return loader_of(jitcdde_engine.load, model)


def kernel_works(model: Model) -> bool:
    return _kernel(model).works()


def _no_engine(model: Model) -> NoEngine:
    return NoEngine(_("This model could not be compiled: {cause}.", cause=_kernel(model).cause()))


def _named(model: Model, delay: float, name: str) -> Solver:
    if not isinstance(name, str) or name not in ENGINES:
        raise InvalidInput(
            _("There is no engine {name}. Use one of: {names}.", name=quoted(name), names=", ".join(ENGINES))
        )
    if name == ("jitcdde" if delay == 0 else "scipy"):
        raise InvalidInput(_("The engine scipy is for runs without a delay, and jitcdde for runs with one."))
    if name == "jitcdde" and not _jitcdde(model).works_at_last():
        problem = _("The engine jitcdde needs a C compiler and Python's headers. Use the engine kernel.")
        raise InvalidInput(f"{problem} ({_jitcdde(model).cause()})")
    if name == "kernel" and not _kernel(model).works_at_last():
        raise _no_engine(model)
    return ENGINES[name]


def _for_a_delay(model: Model) -> Solver:
    """With neither engine loaded, it is worth waiting for a new attempt."""
    for works in (Loader.works, Loader.works_at_last):
        if works(_kernel(model)):
            return kernel_engine.solve
        if works(_jitcdde(model)):
            return jitcdde_engine.solve
    raise _no_engine(model)


def solvers_to_try(model: Model, delay: float, asked: str | None) -> Iterator[Solver]:
    """The one asked for by name, or the model's own and then one that may finish where it cannot.

    Each is compiled only when the run comes to it.
    """
    if model.text:
        yield interpreted.solve if asked is None else interpreted.named(model, delay, asked)
    elif asked is not None:
        yield _named(model, delay, asked)
    elif delay == 0:
        yield scipy_engine.solve
        if kernel_works(model):
            yield kernel_engine.solve
    else:
        if model.engine == "jitcdde" and _jitcdde(model).works():
            yield _BRIEF_JITCDDE
        yield _for_a_delay(model)


def solve_briefly(model: Model, plan: Plan, days: Array, tolerance: float) -> Array:
    """One of many long runs, which is given a tenth of the usual work on the kernel."""
    if model.text:
        return interpreted.solve_briefly(model, plan, days, tolerance)
    if kernel_works(model):
        return kernel_engine.solve(model, plan, days, tolerance, kernel_engine.WORK // 10)
    return next(solvers_to_try(model, plan.delay, None))(model, plan, days, tolerance)


def is_ready(model: Model, patience: float = 0) -> bool:
    """Whether the page's runs can start at once, after waiting some seconds for each compiler.

    Raises `NoEngine` while no engine can be loaded, and never waits for a new attempt.
    """
    if not _kernel(model).has_answered(patience):
        return False
    if kernel_works(model) or not model.may_swing:
        return True
    if model.text:
        raise _no_engine(model)
    if not _jitcdde(model).has_answered(patience):
        return False
    if not _jitcdde(model).works():
        raise _no_engine(model)
    return True


def kernel_failures() -> dict[str, str]:
    """Why each kernel that failed in this process did so. Asking starts the next attempt, if it is due."""
    loaders = {name: _kernel(model) for name, model in MODELS.items()} | {assembly.INTERPRETER.name: assembly.loader()}
    failed = {name: loader for name, loader in loaders.items() if loader.failure is not None}
    causes = {name: loader.cause() for name, loader in failed.items()}
    for loader in failed.values():
        loader.attempt()
    return causes


def compile_all() -> None:
    """Fill the cache with every engine that a model uses by default. The image does this when it is built."""
    for model in MODELS.values():
        kernel_engine.load(model)
        if model.engine == "jitcdde":
            jitcdde_engine.load(model)
        if model.events:
            chance_engine.load(model)
    assembly.load(assembly.INTERPRETER)
