"""An expression as the text that parses to it."""

from chagas.definition.calculator import COMPARISONS, SIGNS
from chagas.definition.expressions import Call, Expression, Name, Negative, Numeral, Operation
from chagas.text.numerals import write_exact

# How tightly each binds, as in the grammar.
_LEVELS = [("if",), ("||",), ("&&",), ("!",), COMPARISONS, ("+", "-"), ("*", "/"), ("%%", "%/%"), ("negative",), ("^",)]
BINDING = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs}
_ATOM = len(_LEVELS)


def binding_of(expression: Expression) -> int:
    match expression:
        case Negative():
            return BINDING["negative"]
        case Operation(sign):
            return BINDING[sign]
        case Call(function) if function in (*SIGNS, "if", "!"):
            return BINDING[function]
    return _ATOM


def written(expression: Expression, least: int = 0) -> str:
    """In brackets if it binds less tightly than `least`."""
    own = binding_of(expression)
    match expression:
        case Numeral(value):
            text = write_exact(value)
        case Name(name):
            text = name
        case Negative(operand):
            text = "-" + written(operand, own)
        case Operation("^", base, power):
            text = f"{written(base, _ATOM)}^{written(power, own)}"
        case Operation(sign, left, right):
            text = f"{written(left, own)} {sign} {written(right, own + 1)}"
        case Call(function, (left, right)) if function in SIGNS:
            text = f"{written(left, own + (function in COMPARISONS))} {function} {written(right, own + 1)}"
        case Call("!", (operand,)):
            text = "!" + written(operand, own)
        case Call("if", (condition, yes, no)):
            text = f"if ({written(condition)}) {written(yes, own + 1)} else {written(no)}"
        case Call(function, arguments):
            text = f"{function}({', '.join(map(written, arguments))})"
    return f"({text})" if own < least else text
