"""From a path, bytes or a DataFrame to sheets."""

import os
from dataclasses import replace
from functools import cache
from typing import Any

from chagas.errors import InvalidInput
from chagas.tables.sheets import MOST_BYTES, Sheet, too_large
from chagas.tables.text_files import text_sheets
from chagas.tables.workbooks import workbook_sheets
from chagas.text.language import _, quoted


def _float_text(value: float) -> str:
    """Whole numbers may be dates, such as 201912. The rest get an exponent, so that none looks like thousands."""
    return f"{value:.0f}" if float(value).is_integer() and abs(value) < 1e15 else f"{value:.17e}"


def _csv_of(data: Any) -> bytes:
    """An index is a column if it has a name or holds times."""
    import pandas as pd

    frame = data.to_frame() if isinstance(data, pd.Series) else data
    if not isinstance(frame, pd.DataFrame):
        raise InvalidInput(_("The data must be a path, a file's bytes or a pandas DataFrame."))
    index = frame.index
    if index.name is None and isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp()
    if index.name is None and isinstance(index, pd.DatetimeIndex):
        index = index.rename("date")
    if isinstance(index, pd.TimedeltaIndex):
        index = pd.Index([f"{days:.17e} days" for days in index / pd.Timedelta(days=1)], name=index.name or "time")
    named = any(name is not None for name in index.names)
    return str(frame.set_axis(index).to_csv(index=named, float_format=_float_text)).encode()


def bytes_of(data: Any) -> bytes:
    if isinstance(data, bytes):
        return data
    if hasattr(data, "to_csv"):
        return _csv_of(data)
    try:
        with open(os.fspath(data), "rb") as file:
            return file.read(MOST_BYTES + 1)
    except (OSError, TypeError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        name = quoted(os.path.basename(str(data)))
        raise InvalidInput(_("Cannot read {file}: {cause}.", file=name, cause=cause)) from None


def sheets_of(data: bytes) -> list[Sheet]:
    if len(data) > MOST_BYTES:
        raise too_large()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InvalidInput(_("This is an old Excel file, or one with a password. Save it as CSV or as xlsx."))
    sheets = workbook_sheets(data) if data.startswith(b"PK\x03\x04") else text_sheets(data)
    return [replace(sheet, rows=cache(sheet.rows)) for sheet in sheets]  # a search for a survey reads them again
