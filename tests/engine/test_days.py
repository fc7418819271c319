from datetime import date

import pytest
from pytest import approx

from cdmer.core.operations import day_of
from cdmer.core.quantity import constant
from cdmer.core.spans import Span, YearStart
from cdmer.engine.days import Days, Year, calendar_day, last_day_after


def day(text):
    return calendar_day(date.fromisoformat(text), "day", "A day")


def period(year, first, last, start=(1, 1), renewal="2030-01-01"):
    return Days(Year.of(year, YearStart(*start)), [day(first)], [day(last)], day(renewal))


@pytest.mark.parametrize(
    ("year", "start", "first", "last", "days", "of"),
    [
        (2012, (1, 1), "2010-01-01", "2012-06-30", 31 + 29 + 31 + 30 + 31 + 30, 366),
        (2010, (1, 1), "2010-07-01", "2017-06-30", 31 + 31 + 30 + 31 + 30 + 31, 365),
        (2012, (1, 1), "2012-05-05", "2012-05-05", 1, 366),
        (2011, (4, 1), "2010-01-01", "2020-01-01", 366, 366),
        (2012, (4, 1), "2013-03-01", "2020-01-01", 31, 365),
    ],
)
def test_share_of_a_year_counts_both_end_days(year, start, first, last, days, of):
    part = period(year, first, last, start)
    assert part.days.value == part.span.days == days
    assert part.share.value == approx(days / of)


@pytest.mark.parametrize(("renewal", "days"), [("2011-06-30", 0), ("2012-06-30", 182), ("2013-06-30", 366)])
def test_days_inside_the_first_crediting_period(renewal, days):
    assert period(2012, "2005-01-01", "2020-01-01", renewal=renewal).days_in_first_period.value == days


@pytest.mark.parametrize(
    ("start", "end"), [("2010-07-01", "2017-06-30"), ("2012-02-29", "2019-02-28"), ("2009-03-01", "2016-02-29")]
)
def test_seven_years_end_the_day_before_the_anniversary(start, end):
    assert str(day_of(last_day_after(day(start), constant(7)).value)) == end


def test_a_year_is_named_after_the_one_in_which_it_starts():
    april = YearStart(4, 1)
    assert april.span(2010) == (date(2010, 4, 1), date(2011, 3, 31))
    assert [april.year_of(date(2011, 3, 31)), april.year_of(date(2011, 4, 1))] == [2010, 2011]


def test_spans_that_do_not_meet_share_no_days():
    assert YearStart().span(2010).within(Span(date(2012, 1, 1), date(2012, 2, 1))).days == 0
