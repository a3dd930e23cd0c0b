import pytest
from hypothesis import given
from hypothesis import strategies as st

from soilclass_core.base.units import Unit
from soilclass_core.site.blows import read_blows, sample_blows
from soilclass_core.site.records import Sample


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("4-7-9", 16), ("4,7,9,12", 16), ("4 7 9", 16), ("4/7/9", 16), ("4 – 7 – 9", 16), ("4; 7; 9", 16),
        ("4-7-9 (16)", 16), ("4.0-7.0-9.0", 16), ("16", 16), ("N=16", 16), ("n = 16", 16), ('4-7-9-50/2"', 16),
        ("WOH", 0), ('WOR/24"', 0), ("WH-WH-2", 2), ('WOH/12"-3', 3), ('1/18"', 1), ('1/12",2', 2), ("20/12", 20),
        ('20-30-50/6"', 80), ("2/450mm", 1), ("0-0-0", 0), ("25-48-52", 100),
        ("N=8 (1,1/2,2,2,2)", 8), ("3,4/3,2,4,8 SPT N=17", 17), ("1,2/3,4,5,6", 18), ("1,2,3,4,5,6", 18),
        ("N=40 (25 for 70mm/10,10,10,10)", 40), ("N=50 (5,6/50 for 300mm)", 50), ("1/1,,1,1 SPT N=3", 3),
    ],
)  # fmt: skip
def test_n_is_the_blows_of_the_test_drive(text, n):
    blows = read_blows(text, Unit.FEET)
    assert (blows.n, blows.refusal, blows.label) == (n, False, str(n))


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ('50/3"', '50/3"'), ("50/3”", '50/3"'), ("50 / 3 in", "50/3in"), ("50/75mm", "50/75mm"), ("12-50/4", "50/4"),
        ('10-30-50/5"', '50/5"'), ("50/0.3", "50/0.3"), ('10/0"', '10/0"'), ("50/12", "50/12"), ("31-50", "50"),
        ("REF", "REF"), ("Refusal", "REF"), (">50", ">50"), ("50+", "50+"), ('N=50/3"', '50/3"'),
        ("N=50 (7,14/50 for 215mm)", "50/215mm"), ("50 (25 for 70mm/50 for 60mm)", "50/60mm"),
        ("N>50 (5,9/12,14,15,9 for 20mm)", ">50"), ("50 for 230mm (25/12,14,15,9 for 5mm)", ">50"),
        ("10,15/22,28   for 40mm", ">50"), ("N=50 (10,15/22,28)", ">50"), ("50 blows for 75 mm", "50/75mm"),
    ],
)  # fmt: skip
@pytest.mark.parametrize("unit", Unit)
def test_a_refusal_never_has_an_n(text, label, unit):
    blows = read_blows(text, unit)
    assert (blows.n, blows.refusal, blows.label) == (None, True, label)
    assert sample_blows(Sample(blows=text, logged_n=50), unit).n is None


@pytest.mark.parametrize("text", ["pushed", "-1,0,0,1", "4--9", "1,2,3,4,5", "4-7-x", "2024-04-07 00:00", "3.5"])
def test_what_cannot_be_read_is_kept_as_written(text):
    blows = read_blows(text)
    assert (blows.readable, blows.increments, blows.n, blows.refusal) == (False, (text,), None, False)


def test_a_drive_of_two_increments_has_no_n_and_is_no_refusal():
    assert (read_blows("4-7").n, read_blows("4-7").refusal) == (None, False)


def test_the_reported_n_stands_beside_the_counted_one():
    blows = sample_blows(Sample(blows="4-7-9", logged_n=15))
    assert (blows.n, blows.stated_n, blows.counted_n) == (15, 15, 16)
    assert sample_blows(Sample(logged_n=0)).n == 0
    assert sample_blows(Sample()) is None


@given(
    st.lists(st.sampled_from([*'0159/-,( )"N=>.', "50", "WOH", "mm", " for ", "REF", "²", "٣"]), max_size=12).map(
        "".join
    )
)
def test_any_text_is_read_or_kept(text):
    blows = read_blows(text)
    assert blows.n is None or (blows.n >= 0 and blows.readable and not blows.refusal)
    assert blows.readable or blows.increments == (" ".join(text.split()),)


@pytest.mark.parametrize(
    ("text", "label"),
    [('50/3 1/2"', '50/3.5"'), ('12-50/1½"', '50/1.5"'), ("8-50/5 in.", "50/5in"), ("50/2 inches", "50/2in")],
)
def test_a_penetration_may_have_a_fraction_or_a_spelled_unit(text, label):
    assert (read_blows(text).label, read_blows(text).refusal) == (label, True)
