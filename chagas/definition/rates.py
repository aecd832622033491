"""A model's derivatives as a program.

Its inputs are of three kinds, each by name: a `constant`, and a state or a forcing either `now` or in the `past`.
"""

from collections.abc import Sequence

from chagas.definition.declaration import TIME
from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation
from chagas.definition.keeping import per_model
from chagas.definition.model import Model
from chagas.definition.parsing import parsed
from chagas.definition.program import Builder, Program


class _Translator:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.builder = Builder()
        self._terms: dict[tuple[str, str], int] = {}

    def _name(self, name: str, when: str) -> int:
        if name in self.model.inputs or name in self.model.constants:
            return self.builder.input("constant", name)
        if name not in self.model.terms:
            return self.builder.input(when, name)
        if (name, when) not in self._terms:
            self._terms[name, when] = self.place_of(parsed(self.model.terms[name]), when)
        return self._terms[name, when]

    def place_of(self, expression: Expression, when: str = "now") -> int:
        match expression:
            case Numeral(value):
                return self.builder.number(value)
            case Name(name):
                return self._name(name, when)
            case Negative(operand):
                return self.builder.apply("negative", self.place_of(operand, when))
            case Operation(sign, left, right):
                return self.builder.apply(sign, self.place_of(left, when), self.place_of(right, when))
            case Call("delay", (delayed, _lag)):
                return self.place_of(delayed, "past")
            case Call(function, arguments):
                return self.builder.apply(function, *(self.place_of(each, when) for each in arguments))
        raise AssertionError(expression)


def program_of(model: Model, formulas: Sequence[str]) -> Program:
    """A name that is neither a constant nor a term is an input of the kind `now`."""
    translator = _Translator(model)
    return translator.builder.program([translator.place_of(parsed(each)) for each in formulas])


@per_model
def rates_of(model: Model) -> Program:
    """Per day: a result for each state, and a last one for the running count of new cases."""
    translator = _Translator(model)
    builder = translator.builder
    formulas = [*(state.rate for state in model.states), model.new_cases or "0"]
    per_day = builder.number(1 / model.days_per_unit)
    return builder.program([builder.apply("*", per_day, translator.place_of(parsed(each))) for each in formulas])


@per_model
def outputs_of(model: Model) -> Program:
    return program_of(model, [column.name for column in model.sums])


@per_model
def constants_read(model: Model) -> tuple[str, ...]:
    """The parameters, choices and constant terms that the rates read, in the order in which the solvers hold them."""
    read = rates_of(model).inputs("constant")
    if model.text:  # its solver computes the outputs too
        read |= outputs_of(model).inputs("constant")
    return tuple(name for name in (*model.inputs, *model.constants) if name in read)


@per_model
def read_in_the_past(model: Model) -> frozenset[str]:
    """Of the states and the forcings."""
    return frozenset(map(str, rates_of(model).inputs("past")))


@per_model
def reads_the_day(model: Model) -> bool:
    """Whether the rates of a user's own model do. Then it has no steady states."""
    return TIME in rates_of(model).inputs("now") | rates_of(model).inputs("past")
