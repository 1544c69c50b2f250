from datetime import date

import pytest
from django.utils.translation import gettext

from permeability_app.language import numbers
from permeability_app.language.dates import date_in_words
from permeability_app.language.letters import fold
from permeability_app.language.script import local_digits, writing_in


def test_rounding_is_a_calculators():
    assert numbers.significant(2.675) == "2.68"  # binary 2.675 is 2.67499…
    assert numbers.significant(0.25) == "0.250"
    assert numbers.significant(1234.5) == "1230"
    assert numbers.scientific(9.996e-4) == ("1.00", -3)
    assert numbers.trimmed(8.600000000001) == "8.6"
    assert numbers.trimmed(1234567.0) == "1234567"
    assert numbers.fixed(-0.001, 1) == "0.0"


@pytest.mark.parametrize(
    ("language", "digits", "day", "number", "sentence"),
    [
        ("en", "persian", "2 August 2024", "8.6", "20"),
        ("fa", "persian", "۱۲ مرداد ۱۴۰۳", "۸٫۶", "در ۲۰ درجه"),
        ("fa", "latin", "12 مرداد 1403", "8.6", "در 20 درجه"),
    ],
)
def test_digits_follow_the_labs_choice(language, digits, day, number, sentence):
    with writing_in(language, digits):
        assert date_in_words(date(2024, 8, 2)) == day
        assert local_digits(8.6) == number
        assert sentence in gettext("Coefficient of permeability at 20 °C")


@pytest.mark.parametrize(
    ("one", "other"), [("BH-۱", "bh-1"), ("كرمانشاهي", "کرمانشاهی"), (" a  b\u200f", "A B")]
)
def test_spellings_fold_together(one, other):
    assert fold(one) == fold(other)
