from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

import stochfair as sf


@pytest.mark.parametrize(
    ("shares", "m", "quotas"),
    [
        ([0.1] * 10, 10, [1] * 10),
        (0.29, 100, [29, 71]),
        (np.float32(0.29), 100, [29, 71]),
        ([1 / 49] * 49, 49, [1] * 49),
        (Fraction(29, 100) - Fraction(1, 10**30), 100, [28, 72]),
        (sp.Rational(1, 3), 3, [1, 2]),
        (1 - 1 / sp.sqrt(2), 1000, [292, 708]),
        ([0, 1, 0], 5, [0, 5, 0]),
        ([0.25] * 4, 2, [0, 1, 0, 1]),
        ([0.5, 0.5], 0, [0, 0]),
    ],
)
def test_quotas_floor_the_running_totals_exactly(shares, m, quotas):
    assert sf.quotas(shares, m).tolist() == quotas


@given(
    st.lists(st.integers(0, 99), min_size=1, max_size=9).filter(any),
    st.integers(0, 1000),
)
def test_float_shares_give_the_quotas_of_the_fractions_they_stand_for(
    parts, k
):
    total = sum(parts)
    floats = [x / total for x in parts]
    assert sf.quotas(floats, k * total).tolist() == [k * x for x in parts]
    assert sf.shares_from_thresholds(sf.thresholds(floats)) == pytest.approx(
        floats
    )


def test_huge_counts_are_exact_or_refused():
    assert sf.quotas([0.5, 0.5], 10**18).tolist() == [5 * 10**17] * 2
    assert sf.quotas([1 / 3] * 3 + [0], 10**18)[-1] == 0
    with pytest.raises(ValueError, match=r"m is about 10\^20, above"):
        sf.quotas([0.5, 0.5], 10**20)


@pytest.mark.parametrize("text", ["0.5", "1/2", "1/0"])
def test_text_is_refused_before_it_is_parsed(text):
    with pytest.raises(ValueError, match=f"shares is '{text}'"):
        sf.Pick(text)
