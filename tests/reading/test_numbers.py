import pytest

from cdmer.reading.numbers import split_number


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3e-5 t", 0.00003),
        ("010 t", 10),
        ("12500t", 12500),
        ("12 500 t", 12500),
        ("12\u00a0500\u00a0t", 12500),
        ("1,25,000 t", 125000),
        ("12'500 t", 12500),
        ("12.500,5 t", 12500.5),
        ("12,500.5 t", 12500.5),
        ("0,5552 t", 0.5552),
        ("0,555 t", 0.555),
        ("0.555 t", 0.555),
        ("−5 t", -5),
    ],
)
def test_numbers_with_one_reading(text, value):
    number, unit = split_number(text)
    assert (number.value("."), number.value(","), number.ambiguous, unit) == (value, value, False, "t")


@pytest.mark.parametrize(("text", "with_point", "with_comma"), [("12,500", 12500, 12.5), ("12.500", 12.5, 12500)])
def test_numbers_with_two_readings(text, with_point, with_comma):
    number, _ = split_number(text)
    assert (number.value("."), number.value(","), number.ambiguous) == (with_point, with_comma, True)


@pytest.mark.parametrize("text", [".nan", ".inf", "", "t", "1,2,3", "1.2.3", "12 50", "12,500 000"])
def test_not_numbers(text):
    assert split_number(text) is None
