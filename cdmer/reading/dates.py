"""Dates as people type them."""

import re
from datetime import date
from functools import partial
from typing import NamedTuple

from cdmer.reading import limits
from cdmer.reading.local_dates import is_weekday, month_named, plain_digits, words_beside

_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {
    spelling: number for number, name in enumerate(_MONTH_NAMES.split(), start=1) for spelling in (name, name[:3])
} | {"sept": 9}
_TIME = (
    r"(?i)(?:T|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.? ?m\.?|น\.)?"
    r"\s*(?:Z|UTC|GMT)?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_BETWEEN = r"[-/., ]+['\u2019]?|(?<=[a-z])['\u2019]|(?<=\d)(?=[a-z]{3}\d)|(?<=\d[a-z]{3})(?=\d)"  # 1 Aug '12, 01AUG2012
_ISO = re.compile("([0-9]{4})-([0-9]{2})-([0-9]{2})")
_BUDDHIST_ERA = 543  # years ahead


class Written(NamedTuple):
    """What a text means if the day comes before the month, and if it comes after. None where that is no date."""

    day_first: date | None
    month_first: date | None
    in_figures: bool = False  # like 01/02/2012, so that the order matters
    whole_month: bool = False  # like Jan 2012; the dates are then its first day


def without_time(text: str) -> str:
    """The day as written locally: a time and its offset are dropped, not applied."""
    return re.sub(_TIME, "", plain_digits(text).strip())


def _date(year: str, month: int | str, day: int | str, era: str | None) -> date | None:
    if len(year) not in (2, 4) or len(str(month)) > 2 or len(str(day)) > 2:
        return None
    number = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 70 else 1900)
    if era == "buddhist" and len(year) == 2:
        number = 2500 + int(year)
    if era and number > limits.LAST_YEAR:
        number -= _BUDDHIST_ERA
    try:
        return date(number, int(month), int(day)) if limits.FIRST_YEAR <= number <= limits.LAST_YEAR else None
    except ValueError:
        return None


def read_date(text: str, era: str | None = None) -> Written | None:
    """`era` is given for a column that is known to hold dates: `common` or `buddhist`, for years of two digits.

    Only there are 2564 a Buddhist year and `Set 12` a month.
    """
    if len(text) > 40:
        return None
    if (iso := _ISO.fullmatch(text)) and (day := _date(iso[1], iso[2], iso[3], era)):  # the usual case, quickly
        return Written(day, day)
    text = re.sub("[\u2010-\u2014\u2212]", "-", plain_digits(text))  # word processors' dashes
    if written := _without_weekday(text, era):
        return written
    for word, rest in words_beside(text):
        if (written := _without_weekday(rest, era)) and not written.whole_month and is_weekday(word):
            return written
    return None


def _without_weekday(text: str, era: str | None) -> Written | None:
    if text.isascii() and (written := _in_english(text, era)):
        return written
    if not (named := month_named(text, whole_months=era is not None)):
        return None
    day = _date(named[2], named[1], named[0] or 1, era)
    return Written(day, day, whole_month=not named[0]) if day else None


def _in_english(text: str, era: str | None) -> Written | None:
    dated = partial(_date, era=era)
    parts = re.split(_BETWEEN, re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text.strip().rstrip(".").lower()))
    if len(parts) == 1 and len(parts[0]) == 8 and parts[0].isdigit():
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    shape = "".join("M" if p in MONTHS else "?" if not p.isdigit() else "Y" if len(p) == 4 else "n" for p in parts)
    named = next((MONTHS[part] for part in parts if part in MONTHS), 0)
    match shape:
        case "nnY" | "nnn":
            written = Written(dated(parts[2], parts[1], parts[0]), dated(parts[2], parts[0], parts[1]), True)
            return written if written.day_first or written.month_first else None
        case "Ynn" | "YMn":
            day = dated(parts[0], named or parts[1], parts[2])
        case "nMY" | "nMn":
            day = dated(parts[2], named, parts[0])
        case "MnY" | "Mnn":
            day = dated(parts[2], named, parts[1])
        case "Yn" | "YM":
            day = dated(parts[0], named or parts[1], 1)
        case "nY" | "MY" | "Mn":
            day = dated(parts[1], named or parts[0], 1)
        case _:
            return None
    return Written(day, day, whole_month=len(parts) == 2) if day else None
