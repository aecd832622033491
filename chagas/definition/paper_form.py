"""A formula as its paper prints it: under the chosen options, and with our own working terms written out."""

from chagas.definition.declaration import Declaration
from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation, Sign, rewritten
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


def under_options(model: Declaration, expression: Expression, values: Values) -> Expression:
    """`values` holds the option of each choice."""

    def chosen(part: Expression) -> Expression:
        match part:
            case Operation(sign, left, right):
                return _joined(sign, left, right)
            case Call("case", (Name(choice), *formulas)):
                options = [option.name for option in model.choices[choice].options]
                return formulas[options.index(values[choice])]
        return part

    return rewritten(expression, chosen)


def _minus_first(part: Expression) -> Expression:
    """−a × b is parsed as (−a) × b, but printed as −ab."""
    match part:
        case Operation("*" | "/" as sign, Negative(left), right):
            return Negative(Operation(sign, left, right))
    return part


def paper_form(model: Declaration, formula: str, values: Values) -> Expression:
    def written_out(part: Expression) -> Expression:
        if isinstance(part, Name) and part.name in model.working_terms:
            return rewritten(parsed(model.terms[part.name]), written_out)
        return part

    whole = rewritten(parsed(formula), written_out)
    return rewritten(whole, _minus_first) if model.text else under_options(model, whole, values)
