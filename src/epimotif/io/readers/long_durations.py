"""Restoring a workbook's durations of a day or more, which come out as dates in 1900.

A workbook holds 30 hours as the number 1.25, which is also a moment of its calendar's first day.
Only the cell's format tells the two apart.
"""

import io
import re
import warnings
from datetime import datetime, timedelta

import pandas as pd

_EARLY = ("1900-", "1904-")  # the years in which the two calendars of workbooks start
_NOT_A_CODE = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.')  # words, colours and locales in a format


def _shows_only_time(number_format: str) -> bool:
    codes = _NOT_A_CODE.sub("", number_format).lower()
    return bool(re.search("[hs]", codes)) and not re.search("[dy]", codes)


def with_long_durations(sheet: pd.DataFrame, data: bytes, name: str) -> pd.DataFrame:
    """The texts of a sheet, with such a duration written as `1 day, 6:00:00`."""
    if not any(text.startswith(_EARLY) for text in pd.unique(sheet.to_numpy(object).ravel())):
        return sheet
    from openpyxl import load_workbook
    from openpyxl.utils.datetime import to_excel

    texts = sheet.to_numpy(object, copy=True)
    with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        book[name].reset_dimensions()  # some programs state a wrong size
        for row, cells in enumerate(book[name].rows):
            for column, cell in enumerate(cells):
                is_early = isinstance(cell.value, datetime) and str(cell.value).startswith(_EARLY)
                if is_early and _shows_only_time(cell.number_format):
                    seconds = round(to_excel(cell.value, book.epoch) * 86_400, 3)
                    texts[row, column] = str(timedelta(seconds=seconds))
    return pd.DataFrame(texts, dtype=object)
