from datetime import date

import pytest

from cdmer.reading.dates import read_date, without_time


@pytest.mark.parametrize(
    "text",
    [
        "2012-02-01",
        "2012/02/01",
        "2012–02–01",
        "1 Feb 2012",
        "1st February 2012",
        "Feb 1, 2012",
        "2012-02-01T23:30+02:00",
    ],
)
def test_spellings_of_one_day(text):
    assert read_date(without_time(text)) == (date(2012, 2, 1), date(2012, 2, 1), False, False)


def test_a_date_in_figures_keeps_both_readings():
    assert read_date("01/02/2012")[:3] == (date(2012, 2, 1), date(2012, 1, 2), True)


@pytest.mark.parametrize("text", ["2012-31-12", "2011-02-29", "31/31/2012", "2012", "40360", "1812-02-01", "soon"])
def test_not_dates(text):
    assert read_date(text) is None
