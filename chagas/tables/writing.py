"""Tables as CSV and as workbooks. Text stays text: no cell is ever a formula."""

import csv
import io
import math
import re
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from chagas.text.numerals import write_exact

if TYPE_CHECKING:
    from pandas import DataFrame

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def _rows(table: "DataFrame") -> Iterator[list[Any]]:
    """The header, then plain Python values, with None for what does not exist."""
    flat = table.reset_index() if any(table.index.names) else table
    yield list(flat.columns)
    for row in flat.to_numpy(dtype=object).tolist():
        yield [None if isinstance(value, float) and not math.isfinite(value) else value for value in row]


def csv_text(table: "DataFrame", *, decimal_comma: bool = False) -> str:
    """With a decimal comma, semicolons part the cells."""

    def written(value: Any) -> Any:
        if isinstance(value, float):
            # A fourth digit keeps 1,125 from being taken for thousands.
            text = re.sub(r"^(-?[1-9]\d{0,2}\.\d{3})$", r"\g<1>0", write_exact(value))
            return text.replace(".", ",") if decimal_comma else text
        # A spreadsheet runs what starts like a formula, also after a mark at which it might split the cell.
        return re.sub(r"(^|[,;\t\r\n])(?=[\s\"]*[=+\-@])", r"\1'", value) if isinstance(value, str) else value

    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if decimal_comma else ",", lineterminator="\n")
    writer.writerows([written(value) for value in row] for row in _rows(table))
    return out.getvalue()


def workbook(sheets: Mapping[str, "DataFrame"]) -> bytes:
    from openpyxl import Workbook  # slow to import
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    out = io.BytesIO()
    for name, table in sheets.items():
        sheet = book.create_sheet(name)
        rows = list(_rows(table))
        sheet.freeze_panes = "A2"
        for i, column in enumerate(zip(*rows[:50], strict=True), start=1):
            widths = [len(value) + 2 for value in column if isinstance(value, str)]
            sheet.column_dimensions[get_column_letter(i)].width = min(max([13, *widths]), 70)
        for number, row in enumerate(rows):
            for i, value in enumerate(row):
                if isinstance(value, str):
                    row[i] = WriteOnlyCell(sheet, _CONTROL.sub("�", value))
                    row[i].data_type = "s"
                    row[i].font = Font(bold=number == 0)
            sheet.append(row)
    book.save(out)
    return out.getvalue()
