"""A formula as its paper prints it: under the chosen options, and with our own working terms written out."""

from chagas.definition.declaration import Declaration
from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation, Sign
from chagas.definition.parameters import Values
from chagas.definition.parsing import parsed

_ZERO = Numeral(0)
_ONE = Numeral(1)


def _joined(sign: Sign, left: Expression, right: Expression) -> Expression:
    """Without the factors of 1 and the terms of 0 that an option leaves, or the brackets around an added sum."""
    if sign == "*" and _ZERO in (left, right):
        return _ZERO
    if sign in "+-" and right == _ZERO or sign == "*" and right == _ONE:
        return left
    if sign == "*" and left == _ONE:
        return right
    match sign, right:
        case "+", Operation("+" | "-" as inner, first, second):
            return Operation(inner, _joined("+", left, first), second)
    return Operation(sign, left, right)


def paper_form(model: Declaration, formula: str, values: Values) -> Expression:
    """`values` holds the option of each choice."""

    def rewritten(expression: Expression) -> Expression:
        match expression:
            case Name(name) if name in model.working_terms:
                return rewritten(parsed(model.terms[name]))
            case Negative(operand):
                return Negative(rewritten(operand))
            case Operation(sign, left, right):
                return _joined(sign, rewritten(left), rewritten(right))
            case Call("case", (Name(choice), *formulas)):
                options = [option.name for option in model.choices[choice].options]
                return rewritten(formulas[options.index(values[choice])])
            case Call(function, arguments):
                return Call(function, tuple(map(rewritten, arguments)))
        return expression

    return rewritten(parsed(formula))
