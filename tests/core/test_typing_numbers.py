import pytest
from hypothesis import given
from hypothesis import strategies as st

from lotwise.bundled.translations import use_language
from lotwise.core.fields import Kind
from lotwise.core.formatting import typed
from lotwise.core.typing_numbers import Reading, read


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,250.5", 1250.5),
        ("1.250,5", 1250.5),
        ("0.225", 0.225),
        ("0,225", 0.225),
        ("1250.000", 1250),
        ("8%", 0.08),
        ("7,3 %", 0.073),
        ("Rp 1.250.000", 1_250_000),
        ("Rp. 1.250.000,-", 1_250_000),
        ("$1,250.00", 1250),
        ("-$3.50", -3.5),
        ("1\u00a0250,50 €", 1250.5),
        ("1'250", 1250),
        ("(12)", -12),
        ("\u22124", -4),
        ("1e5", 100_000),
        (".5", 0.5),
    ],
)
def test_a_clear_spelling_reads_the_same_in_both_languages(text, value, mark):
    assert read(text).value(mark) == value
    assert not read(text).ambiguous


@pytest.mark.parametrize(("text", "point", "comma"), [("1.250", 1.25, 1250), ("12,500", 12_500, 12.5)])
def test_one_separator_before_three_digits_is_ambiguous(text, point, comma):
    assert read(text) == Reading(point, comma)
    assert read(text).ambiguous


@pytest.mark.parametrize("text", ["", "abc", "1.2.3", "1,25,0", "nan", "inf", "1e9999", "--1", "12 5", ".", "1/2"])
def test_what_is_no_number_has_no_value(text):
    assert read(text).value(".") is None


@pytest.mark.parametrize("language", ["en", "id"])
@given(
    st.floats(-1e30, 1e30) | st.integers(0, 10**7).map(lambda n: n / 1000), st.sampled_from([Kind.MONEY, Kind.FRACTION])
)
def test_a_shown_input_reads_back_exactly_and_without_doubt(language, value, kind):
    use_language(language)
    reading = read(typed(value, kind))
    assert not reading.ambiguous
    assert reading.value(".") == value
