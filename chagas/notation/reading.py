"""From a text to a model."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from chagas.definition.evaluation import evaluate
from chagas.definition.expressions import Call, Expression, Name, Numeral, rewritten
from chagas.definition.model import Model
from chagas.definition.parameters import Limit, Parameter
from chagas.definition.parts import Column, Number, State
from chagas.definition.theory import Theory
from chagas.definition.writing import written
from chagas.errors import InvalidInput
from chagas.notation import plots, table
from chagas.notation.checks import Reach, bounding_formulas, delays_in, formulas_in, lag_of, mistakes_between
from chagas.notation.definitions import Definitions, definitions_in
from chagas.notation.formulas import with_names
from chagas.notation.mistakes import LONGEST_TEXT, InvalidText, Mistake, too_long
from chagas.notation.plots import THRESHOLD
from chagas.text.language import Text, Verbatim, _
from chagas.text.numerals import show

OWN = "own"  # in links, the name of every model that is a text
OWN_TITLE = Text("Your own model")
_MODELS_KEPT = 64


class _Read(NamedTuple):
    model: Model
    unused: list[tuple[int, str]]  # the lines and the names of such terms


def _uses(found: Definitions, reach: Reach) -> table.Uses:
    def names(expressions: Iterable[Expression]) -> set[str]:
        return set().union(*map(reach.names, expressions))

    shown = [*found.outputs, *found.terms.keys() & {THRESHOLD}]
    lags = [lag_of(found, delay) for _line, expression in formulas_in(found) for delay in delays_in(expression)]
    return table.Uses(
        curves=names([*(each.formula for each in found.rates.values()), *map(Name, shown)]),
        starts=names([*map(Name, found.starts.values()), *(each.expression for each in bounding_formulas(found))]),
        lag=names(lags),
        lag_itself=next(iter(lags), None),
    )


class _Writer:
    """Writes the formulas as a `Model` has them, in which a lag is a name."""

    def __init__(self, found: Definitions, reach: Reach, lag: Expression | None) -> None:
        self._reach = reach
        self._lag = lag if isinstance(lag, Name) else Name(found.free_name("lag"))
        self.working_terms = {self._lag.name: written(lag)} if lag and not isinstance(lag, Name) else {}

    def _with_named_lag(self, part: Expression) -> Expression:
        match part:
            case Call("delay", (delayed, _lag)):
                return Call("delay", (delayed, self._lag)) if self._reach.varying(delayed) else delayed
        return part

    def __call__(self, expression: Expression | None) -> str:
        return written(rewritten(expression, self._with_named_lag)) if expression else ""


def _columns(found: Definitions, write: _Writer) -> tuple[tuple[State, ...], tuple[Column, ...]]:
    colours = plots.colours_of([*found.rates, *found.outputs])
    states = []
    for name, rate in found.rates.items():
        low, high = (
            (found.bounds[name].right.low, found.bounds[name].right.high) if name in found.bounds else (None, None)
        )
        state = State(
            name=name,
            label=table.label_of(name, rate),
            colour=colours[name],
            rate=write(rate.formula),
            start=found.starts[name],
            signed=low != Numeral(0),
            within=write(high) if low == Numeral(0) and isinstance(high, Name | Numeral) else "",
            bounds=(write(low), write(high)),
        )
        states.append(state)
    sums = [
        Column(name, table.label_of(name, each), colours[name], signed=True) for name, each in found.outputs.items()
    ]
    return tuple(states), tuple(sums)


def _limits(found: Definitions, reach: Reach) -> dict[Limit, int]:
    """A start stays within its state's upper bound. Each limit has the line of that start."""
    on_day_0: dict[str, Expression] = {state: Name(start) for state, start in found.starts.items()}
    limits = {}
    for state, bounds in found.bounds.items():
        start = found.starts[state]
        most = bounds.right.high and with_names(bounds.right.high, on_day_0)
        if most and start in found.parameters and not reach.varying(most):
            limit = Limit(start, written(most), Text("the text bounds {name}", name=state))
            limits[limit] = found.parameters[start].line
    return limits


def _model(text: str, found: Definitions, reach: Reach, uses: table.Uses) -> Model:
    write = _Writer(found, reach, uses.lag_itself)
    states, sums = _columns(found, write)
    groups = table.groups_of(table.parameters_of(found, uses), uses.curves | uses.starts, found.days)
    parameters = [each for group in groups for each in group.members if isinstance(each, Parameter)]
    has_threshold = THRESHOLD in found.terms and not reach.varying(Name(THRESHOLD))
    label = Verbatim(found.terms[THRESHOLD].label) if has_threshold and found.terms[THRESHOLD].label else None
    number = Number(THRESHOLD, label or Text("Reproduction number"), threshold=True, key=True)
    charts = plots.charts_of(parameters, reach.names(Name(THRESHOLD))) if has_threshold else ()
    terms = {name: write(each.formula) for name, each in sorted(found.terms.items(), key=lambda pair: pair[1].line)}
    return Model(
        name=OWN,
        text=text,
        title=Verbatim(found.title) if found.title else OWN_TITLE,
        summary=Text("This model is a user's own text."),
        citation=Text("It is from no paper, and no paper's theorems hold for it unless you prove them."),
        origin=table.ORIGIN,
        groups=groups,
        start_here=table.first_sliders(groups),
        states=states,
        sums=sums,
        terms=terms | write.working_terms,
        working_terms=tuple(write.working_terms),
        populations=plots.populations_of([*states, *sums]),
        focus=plots.focus_of(parameters, list(found.rates)),
        limits=tuple(_limits(found, reach)),
        numbers=(number,) if has_threshold else (),
        theory=Theory(None, None, THRESHOLD if has_threshold else "", charts),
    )


def _starts_out_of_bounds(model: Model, lines: dict[Limit, int]) -> Iterable[Mistake]:
    known = model.derive(model.defaults)
    for limit, line in lines.items():
        if limit.broken(known[limit.name], most := float(evaluate(limit.most, known))):
            yield Mistake(line, _("This start is above the bound of its state, which is {most}.", most=show(most, 6)))


@lru_cache(maxsize=_MODELS_KEPT)
def _read(text: str) -> _Read:
    found = definitions_in(text)
    reach = Reach(found)
    mistakes = found.mistakes + mistakes_between(found, reach)
    uses = _uses(found, reach)
    try:
        table.parameters_of(found, uses)
    except InvalidText as error:
        mistakes += error.mistakes
    if mistakes:
        raise InvalidText(mistakes)
    model = _model(text, found, reach, uses)
    if mistakes := list(_starts_out_of_bounds(model, _limits(found, reach))):
        raise InvalidText(mistakes)
    used = uses.curves | uses.starts
    return _Read(model, sorted((each.line, name) for name, each in found.terms.items() if name not in used))


def model_from(text: object) -> Model:
    """Raises `InvalidText`, which names every mistake with its line."""
    if not isinstance(text, str):
        raise InvalidInput(_("A model must be text."))
    try:
        if len(text) > LONGEST_TEXT or len(text.encode()) > LONGEST_TEXT:
            raise too_long()
    except UnicodeEncodeError as error:
        line = text.count("\n", 0, error.start) + 1
        raise InvalidText([Mistake(line, _("This line holds a broken character."))]) from None
    return _read(text).model


def warnings_of(model: Model) -> list[Mistake]:
    return [Mistake(line, _("Nothing uses {name}.", name=name)) for line, name in _read(model.text).unused]
