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


@pytest.mark.parametrize(
    "text",
    [
        "1 de febrero de 2012",
        "01/fev/2012",
        "1er février 2012",
        "1-févr.-12",
        "1 Februari 2012",
        "ngày 1 tháng 2 năm 2012",
        "1 thg 2, 2012",
        "1 ŞUBAT 2012",
        "1 ก.พ. 55",
        "๑ กุมภาพันธ์ พ.ศ. ๒๕๕๕",
        "2555-02-01",
        "2012年2月1日",
        "2012年二月1日",
        "二〇一二年二月一日",
        "2012年2月1日 星期三",
        "Febrero 1 de 2012",
        "miércoles, 1 de febrero de 2012",
        "quarta-feira, 1 de fevereiro de 2012",
        "1 Şubat 2012 Çarşamba",
        "Wednesday, February 1, 2012",
        "Thứ Tư, 1 tháng Hai 2012",
        "1 feb 2012 8:00 a. m.",
        "２０１２／０２／０１ ０８：３０",  # noqa: RUF001
    ],
)
def test_a_day_in_a_host_country(text):
    assert read_date(without_time(text), "common") == (date(2012, 2, 1), date(2012, 2, 1), False, False)


@pytest.mark.parametrize("text", ["二〇一二年十二月二十五日", "25 tháng Mười Hai năm 2012", "mar. 25 déc. 2012"])
def test_numbers_of_two_words_and_a_weekday_like_a_month(text):
    assert read_date(text, "common").day_first == date(2012, 12, 25)


def test_what_could_be_two_things_is_not_guessed():
    assert read_date("1 jui 2012", "common") is None  # juin or juillet
    assert read_date("Total 1 Feb 2012", "common") is None
    assert read_date("Set 12") is None  # a heading, outside a column of dates
    assert read_date("Set 12", "common").day_first == date(2012, 9, 1)
