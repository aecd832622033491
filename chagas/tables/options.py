"""What the user can say about a table that could be read in two ways."""

from chagas.errors import InvalidInput

DATE_ORDERS = ("dmy", "mdy", "ymd")
DECIMAL_MARKS = {"point": ".", "comma": ","}


class Ambiguous(InvalidInput):
    """The file can be read in two ways, and `option` settles it."""

    def __init__(self, message: str, option: str) -> None:
        super().__init__(message)
        self.option = option
