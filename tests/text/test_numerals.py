import pytest
from hypothesis import given
from hypothesis import strategies as st

from chagas import InvalidInput
from chagas.text.language import speaking
from chagas.text.numerals import read_exact, read_typed, show, show_against, show_in_box, write_exact

SIZES = st.floats(0, 1e9)


@pytest.mark.parametrize(
    ("text", "value"),
    {
        "0.05": 0.05, "0,05": 0.05, "1e-5": 1e-5, "1/14": 1 / 14, "5%": 0.05, "7,3 %": 0.073, "50 000": 5e4,
        "50\u202f000": 5e4, "3.55 × 10⁻⁵": 3.55e-5, "3,55x10^-5": 3.55e-5, "10^6": 1e6, "0.005": 0.005, "1,500": 1.5,
        "1,234,567": 1234567, "1.234,5": 1234.5, "1,234.5": 1234.5, " .5 ": 0.5, "1E−3": 1e-3,
    }.items(),
)  # fmt: skip
def test_a_box_reads_what_people_type(text, value):
    assert read_typed(text) == value


@pytest.mark.parametrize(
    ("text", "value"), {"1,500": 1500, "1.500": 1500, "0.500": 0.5, "1.50": 1.5, "1,5000": 1.5}.items()
)
def test_only_a_count_with_three_digits_has_a_thousands_mark(text, value):
    assert read_typed(text, count=True) == value


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "inf", "1e999", "1/0", "1_000", "1,2,3", "1 2", "٣", "1e308/1e-9", "9" * 99]
)
def test_anything_else_is_refused(text):
    with pytest.raises(InvalidInput, match="not a number"):
        read_typed(text)


@given(SIZES)
def test_a_link_holds_a_number_exactly(value):
    assert read_exact(write_exact(value)) == value


@given(
    SIZES | st.integers(1000, 999_999).map(lambda n: n / 1000),
    st.sampled_from(["en", "es", "es_MX", "pt"]),
    st.booleans(),
)
def test_a_box_reads_back_what_it_shows(value, locale, count):
    with speaking(locale):
        assert read_typed(show_in_box(value, count=count), count=count) == value


def test_numbers_are_shown_in_the_local_format():
    assert [show(x) for x in (24560.5, 0.00327, 3.55e-5, 0, 999.7, -0.5)] == [
        "24,600",
        "0.00327",
        "3.55\xa0×\xa010⁻⁵",
        "0",
        "1,000",
        "−0.5",
    ]
    for locale, wanted in (("pt", "1.234,5"), ("es", "1.234,5"), ("es_MX", "1,234.5")):
        with speaking(locale):
            assert show(1234.5, 5) == wanted


def test_a_number_near_its_threshold_is_never_shown_as_equal_to_it():
    assert [show_against(x) for x in (0.99972, 1.0004, 1.0)] == ["0.9997", "1.0004", "1"]


def test_any_kind_of_space_around_a_number_is_passed_over():
    assert read_exact("\x1e7\u2003") == 7
