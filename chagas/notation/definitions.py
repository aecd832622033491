"""What a text defines: states, parameters, terms and outputs, by name. The mistakes of single lines are found here."""

import math
from dataclasses import dataclass, field, replace

from chagas.arguments import suggestion
from chagas.definition.declaration import TIME
from chagas.definition.expressions import Call, Expression, Name, Numeral, rewritten
from chagas.definition.parameters import LONGEST_RUN, YEAR
from chagas.notation.formulas import Right, number_in, right_of, with_names
from chagas.notation.mistakes import LONGEST_NAME, MOST_NAMES, MOST_OUTPUTS, MOST_STATES, InvalidText, Mistake
from chagas.notation.statements import Statement, statements_in
from chagas.text.language import _, quoted
from chagas.text.numerals import show

LENGTH = "days"
_KEYWORDS = ("if", "else", "in", "years")


@dataclass(frozen=True)
class Definition:
    right: Right
    line: int
    label: str = ""

    @property
    def formula(self) -> Expression:
        """After a mistake it is 0, so that other mistakes are still found."""
        return self.right.formula or Numeral(0)


@dataclass
class Definitions:
    title: str
    mistakes: list[Mistake]
    rates: dict[str, Definition] = field(default_factory=dict)  # by state
    starts: dict[str, str] = field(default_factory=dict)  # the parameter or the term that gives each state's
    bounds: dict[str, Definition] = field(default_factory=dict)
    parameters: dict[str, Definition] = field(default_factory=dict)
    terms: dict[str, Definition] = field(default_factory=dict)
    outputs: dict[str, Definition] = field(default_factory=dict)  # each is also a term or a parameter
    days: float = YEAR

    @property
    def named(self) -> dict[str, Definition]:
        return self.rates | self.parameters | self.terms

    def note(self, line: int, message: str) -> None:
        self.mistakes.append(Mistake(line, message))

    def free_name(self, *wanted: str) -> str:
        """The first that is not taken, or else the last with a number."""
        taken = self.named
        numbered = (f"{wanted[-1]}{number}" for number in range(2, len(taken) + 3))
        return next(name for name in (*wanted, *numbered) if name not in taken)


def _read(found: Definitions, statement: Statement, meanings: dict[str, Expression]) -> Definition:
    right = Right(None)
    try:
        right = right if statement.refused else right_of(statement)
    except InvalidText as error:
        found.mistakes += error.mistakes
    formula, low, high = (each and with_names(each, meanings) for each in (right.formula, right.low, right.high))
    return Definition(Right(formula, low, high, right.is_user), statement.line, statement.label)


def _is_new(found: Definitions, name: str, definition: Definition, *tables: dict[str, Definition]) -> bool:
    for earlier in (table[name] for table in tables if name in table):
        lines = sorted([earlier.line, definition.line])
        found.note(lines[1], _("{name} is defined twice: here, and on line {line}.", name=name, line=lines[0]))
        return False
    return True


def _define(found: Definitions, name: str, definition: Definition, table: dict[str, Definition]) -> None:
    if name == TIME:
        found.note(definition.line, _("t is the time in days. Choose another name."))
    elif name in _KEYWORDS:
        found.note(definition.line, _("{name} has a meaning of its own. Choose another name.", name=name))
    right = definition.right
    if table is not found.parameters and (right.low or right.high or right.is_user):
        found.note(definition.line, _("Only a name that is set to a number can have a range."))
    if _is_new(found, name, definition, found.rates, found.parameters, found.terms):
        table[name] = definition


def _define_value(found: Definitions, name: str, definition: Definition) -> None:
    is_number = definition.right.formula is not None and number_in(definition.formula) is not None
    _define(found, name, definition, found.parameters if is_number else found.terms)


def _define_output(found: Definitions, name: str, definition: Definition) -> None:
    only_marks = definition.formula in (Name("TRUE"), Name(name))
    if not only_marks:
        _define(found, name, definition, found.terms)
    elif name not in found.named:
        found.note(definition.line, _("There is no {name}.", name=name) + suggestion(name, found.named))
        return
    if name not in found.rates:
        found.outputs[name] = replace(definition, label=definition.label or found.named[name].label)


def _of_a_state(found: Definitions, name: str, definition: Definition, table: dict[str, Definition]) -> None:
    if name not in found.rates:
        message = _("{name} is no state, as there is no line d{name}/dt = …", name=name)
        found.note(definition.line, message + suggestion(name, found.rates))
    elif _is_new(found, name, definition, table):
        table[name] = definition


def _define_starts(found: Definitions, starts: dict[str, Definition]) -> None:
    for state, rate in found.rates.items():
        if state not in starts:
            found.note(rate.line, _("{name} has no start. Add a line such as {name}(0) = 1.", name=state))
        usual = [] if state == "R" else [f"{state}_0"]  # R_0 is the reproduction number
        found.starts[state] = found.free_name(*usual, f"{state}_start")
        _define_value(found, found.starts[state], starts.get(state, Definition(Right(None), rate.line)))
    _read_starts_by_name(found)


def _read_starts_by_name(found: Definitions) -> None:
    """Any formula may read `I(0)`. In a start, so does a plain `I`."""

    def by_name(part: Expression) -> Expression:
        match part:
            case Call(state, (Numeral(0),)) if state in found.starts:
                return Name(found.starts[state])
        return part

    on_day_0: dict[str, Expression] = {state: Name(start) for state, start in found.starts.items()}
    on_day_0[TIME] = Numeral(0)
    for table in (found.rates, found.terms):
        for name, definition in table.items():
            formula = rewritten(definition.formula, by_name)
            is_start = name in found.starts.values()
            table[name] = replace(definition, right=Right(with_names(formula, on_day_0) if is_start else formula))


def _set_the_length(found: Definitions) -> None:
    definition = found.parameters.get(LENGTH)
    if definition is None or definition.right.is_user:
        return
    days = number_in(definition.formula) or 0
    if 1e-6 <= days <= LONGEST_RUN * YEAR:
        found.days = days
    else:
        found.note(definition.line, _("days must be above 0 and at most {most}.", most=show(LONGEST_RUN * YEAR)))


def _require_within_limits(statements: list[Statement]) -> None:
    kinds = [each.kind for each in statements]
    if kinds.count("rate") > MOST_STATES or kinds.count("output") > MOST_OUTPUTS or len(kinds) > MOST_NAMES:
        message = _("A model can have at most {states} states, {outputs} outputs and {names} definitions.")
        raise InvalidText([Mistake(0, message.format(states=MOST_STATES, outputs=MOST_OUTPUTS, names=MOST_NAMES))])
    for each in (each for each in statements if len(each.name) > LONGEST_NAME):
        message = _("{name} is too long: a name has at most {most} letters.", name=quoted(each.name), most=LONGEST_NAME)
        raise InvalidText([Mistake(each.line, message)])


def definitions_in(text: str) -> Definitions:
    title, statements, mistakes = statements_in(text)
    _require_within_limits(statements)
    found = Definitions(title, mistakes)
    meanings: dict[str, Expression] = {} if any(each.name == "pi" for each in statements) else {"pi": Numeral(math.pi)}
    read = [(each, _read(found, each, meanings)) for each in statements]
    starts: dict[str, Definition] = {}
    order = ("rate", "value", "output", "start", "bounds")
    for statement, definition in sorted(read, key=lambda pair: order.index(pair[0].kind)):
        if statement.kind == "rate":
            _define(found, statement.name, definition, found.rates)
        elif statement.kind == "value":
            _define_value(found, statement.name, definition)
        elif statement.kind == "output":
            _define_output(found, statement.name, definition)
        else:
            _of_a_state(found, statement.name, definition, starts if statement.kind == "start" else found.bounds)
    _define_starts(found, starts)
    _set_the_length(found)
    if not found.rates and not found.mistakes:
        found.note(0, _("A model needs an equation, such as dS/dt = -k * S."))
    return found
