"""Dates as people type them."""

import re
from datetime import date
from typing import NamedTuple

from cdmer.reading import limits

_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {
    spelling: number for number, name in enumerate(_MONTH_NAMES.split(), start=1) for spelling in (name, name[:3])
} | {"sept": 9}
_TIME = r"(?i)(?:T|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]m)?\s*(?:Z|UTC|GMT)?(?:[-+]\d\d(?::?\d\d)?)?$"


class Written(NamedTuple):
    """What a text means if the day comes before the month, and if it comes after. None where that is no date."""

    day_first: date | None
    month_first: date | None
    in_figures: bool = False  # like 01/02/2012, so that the order matters
    whole_month: bool = False  # like Jan 2012; the dates are then its first day


def without_time(text: str) -> str:
    """The day as written locally: a time and its offset are dropped, not applied."""
    return re.sub(_TIME, "", text.strip())


def _date(year: str, month: int | str, day: int | str) -> date | None:
    if len(year) not in (2, 4) or len(str(month)) > 2 or len(str(day)) > 2:
        return None
    number = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 70 else 1900)
    try:
        return date(number, int(month), int(day)) if limits.FIRST_YEAR <= number <= limits.LAST_YEAR else None
    except ValueError:
        return None


def read_date(text: str) -> Written | None:
    text = re.sub("[\u2010-\u2014\u2212]", "-", text)  # word processors' dashes
    if len(text) > 40 or not text.isascii():
        return None
    parts = re.split(r"[-/., ]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.strip().rstrip(".").lower()))
    if len(parts) == 1 and len(parts[0]) == 8 and parts[0].isdigit():
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    shape = "".join("M" if p in MONTHS else "?" if not p.isdigit() else "Y" if len(p) == 4 else "n" for p in parts)
    named = next((MONTHS[part] for part in parts if part in MONTHS), 0)
    match shape:
        case "nnY" | "nnn":
            written = Written(_date(parts[2], parts[1], parts[0]), _date(parts[2], parts[0], parts[1]), True)
            return written if written.day_first or written.month_first else None
        case "Ynn" | "YMn":
            day = _date(parts[0], named or parts[1], parts[2])
        case "nMY" | "nMn":
            day = _date(parts[2], named, parts[0])
        case "MnY" | "Mnn":
            day = _date(parts[2], named, parts[1])
        case "Yn" | "YM":
            day = _date(parts[0], named or parts[1], 1)
        case "nY" | "MY" | "Mn":
            day = _date(parts[1], named or parts[0], 1)
        case _:
            return None
    return Written(day, day, whole_month=len(parts) == 2) if day else None
