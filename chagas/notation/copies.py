"""A built-in model as text, with given values."""

from collections.abc import Sequence

from chagas.definition.declaration import TIME
from chagas.definition.expressions import Expression, Name, Numeral, Operation, names_in
from chagas.definition.model import Model
from chagas.definition.paper_form import under_options
from chagas.definition.parameters import YEAR, Parameter, Values
from chagas.definition.parsing import parsed
from chagas.definition.parts import State
from chagas.definition.writing import written
from chagas.errors import InvalidInput
from chagas.notation.formulas import with_names
from chagas.notation.plots import THRESHOLD
from chagas.text.language import _, plain
from chagas.text.numerals import write_exact


def why_not_copied(model: Model) -> str:
    return _("The seasons of this model cannot be written as text, so it has no copy.") if model.forcings else ""


class _Formulas:
    """Under the chosen options, and without the terms that those leave as plain numbers or unused."""

    def __init__(self, model: Model, values: Values) -> None:
        self._model = model
        self._values = values
        self._meanings: dict[str, Expression] = {TIME: Name(f"{TIME}_term")}
        for name, formula in model.terms.items():
            if not names_in(expression := under_options(model, parsed(formula), values)):
                self._meanings[name] = expression

    def name(self, term: str) -> str:
        return written(self._meanings.get(term, Name(term)))

    def of(self, formula: str) -> Expression:
        return under_options(self._model, with_names(parsed(formula), self._meanings), self._values)

    def terms_used_by(self, formulas: Sequence[str]) -> list[str]:
        terms = {self.name(name): name for name in self._model.terms}
        used: set[str] = set()
        waiting = list(formulas)
        while waiting:
            new = names_in(self.of(waiting.pop())) & terms.keys() - used
            used |= new
            waiting += [self._model.terms[terms[name]] for name in new]
        return [own for name, own in terms.items() if name in used]


def _labelled(line: str, label: object) -> str:
    return f"{line}  # {plain(label)}"


def _rate(model: Model, formulas: _Formulas, state: State) -> str:
    rate = formulas.of(state.rate)
    per_day = rate if model.days_per_unit == 1 else Operation("/", rate, Numeral(model.days_per_unit))
    return _labelled(f"d{state.name}/dt = {written(per_day)}", state.label)


def _setting(left: str, parameter: Parameter, value: float) -> str:
    low, high = map(write_exact, parameter.slider)
    quantity = parameter.quantity
    label = f"{parameter.label} ({quantity.unit})" if quantity.days else parameter.label
    return _labelled(f"{left} = {write_exact(value)} in {low}..{high}", label)


def _equations(model: Model, formulas: _Formulas) -> list[list[str]]:
    shown = [*(each.name for each in model.sums), *model.terms.keys() & {THRESHOLD}]
    needed = [formula for state in model.states for formula in (state.rate, state.on_day_0, state.within or "0")]
    terms = []
    for name in formulas.terms_used_by([*needed, *shown]):
        right = written(formulas.of(model.terms[name]))
        is_drawn = name in model.columns
        terms.append(
            _labelled(f"output({name}) = {right}", model.columns[name].label)
            if is_drawn
            else f"{formulas.name(name)} = {right}"
        )
    return [[_rate(model, formulas, state) for state in model.states], terms]


def _table(model: Model, formulas: _Formulas, values: Values) -> list[list[str]]:
    """The sliders of the first screen come first, and so stay there."""
    starts = {state.on_day_0: state.name for state in model.states if not state.start}
    others = [name for name in model.parameters if name not in (*model.start_here, *starts, "years")]
    first = [name for name in model.start_here if name in model.parameters]
    blocks = [[_setting(name, model.parameters[name], values[name]) for name in names] for names in (first, others)]
    at_the_start = [_setting(f"{state}(0)", model.parameters[name], values[name]) for name, state in starts.items()]
    at_the_start += [f"{each.name}(0) = {written(formulas.of(each.start))}" for each in model.states if each.start]
    days = write_exact(float(f"{values['years'] * YEAR:.14g}"))
    return [*blocks, [*at_the_start, f"days = {days}"]]


def copy_of(model: Model, values: Values, left_out: Sequence[str] = ()) -> str:
    """`left_out` names timed changes, which a text cannot hold."""
    if reason := why_not_copied(model):
        raise InvalidInput(reason)
    formulas = _Formulas(model, values)
    bounds = [f"{state.name} in 0..{state.within or 'Inf'}" for state in model.states]
    head = ["# " + _("My copy of {model}", model=model.title)]
    if model.days_per_unit != 1:
        head.append("# " + _("Its rates are for {days} days, and t is in days.", days=write_exact(model.days_per_unit)))
    if left_out:
        head.append("# " + _("These timed changes are not in the text: {changes}", changes=", ".join(left_out)))
    blocks = [head, *_equations(model, formulas), *_table(model, formulas, values), bounds]
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"
