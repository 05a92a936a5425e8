"""Dates and times as a spreadsheet holds them: a count of days with a number format."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta

from openpyxl.utils.datetime import to_excel

_CLOCK = r"\d\d:\d\d(?::\d\d(?:[.,]\d{1,3}0*)?)?"
_ISO_CLOCK = re.compile(_CLOCK, re.ASCII)
_ISO_DATE = re.compile(rf"\d{{4}}-\d\d-\d\d(?P<clock>[T ]{_CLOCK})?", re.ASCII)
_FIRST_DAY = date(1900, 3, 1).toordinal()
"""Excel counts a 29 February 1900, so spreadsheets disagree on the days before this one."""

Moment = date | time | timedelta


def iso_moment(text: str) -> date | time | None:
    """A date or a time of day in ISO 8601, which alone says which number is the month.

    None for other text, and for a time with an offset or with parts of a millisecond.
    """
    try:
        if found := _ISO_DATE.fullmatch(text):
            return datetime.fromisoformat(text) if found["clock"] else date.fromisoformat(text)
        return time.fromisoformat(text) if _ISO_CLOCK.fullmatch(text) else None
    except ValueError:
        return None


def as_serial(moment: Moment) -> tuple[float, str] | None:
    """The count of days and its number format, or None if a spreadsheet would lose something."""
    if isinstance(moment, timedelta):
        fraction, code = moment.microseconds + getattr(moment, "nanoseconds", 0) / 1000, "[h]:mm:ss"
    elif isinstance(moment, date) and moment.toordinal() < _FIRST_DAY:
        return None
    elif isinstance(moment, datetime | time):
        if moment.tzinfo is not None:
            return None
        fraction = moment.microsecond + getattr(moment, "nanosecond", 0) / 1000
        code = "hh:mm:ss" if isinstance(moment, time) else "yyyy-mm-dd hh:mm:ss"
    else:
        fraction, code = 0, "yyyy-mm-dd"
    if fraction % 1000:
        return None
    return to_excel(moment), f"{code}.000" if fraction else code
