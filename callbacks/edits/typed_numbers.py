"""The number that a control sends."""

from chagas.definition.parameters import Parameter
from chagas.errors import InvalidInput
from chagas.text.numerals import read_typed


def typed(parameter: Parameter, value: float | str) -> float:
    """A slider's number or a box's text. A refusal names the allowed values."""
    if not isinstance(value, str):
        return parameter.check(round(value) if parameter.quantity.whole else value)
    try:
        number = read_typed(value, count=parameter.quantity.count)
    except InvalidInput as error:
        raise InvalidInput(f"{error} {parameter.allowed}") from None
    return parameter.check(number)
