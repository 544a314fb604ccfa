import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

from dots.interval import Interval
from dots.reliability.component import expected_failures, probability_working, yearly_cost
from tests.support import ranges

RATES = ranges(0.01, 50).map(Interval._make)


@given(
    RATES,
    RATES,
    st.lists(st.tuples(st.floats(0, 1), st.floats(0, 1)), min_size=1, max_size=5),
    st.booleans(),
)
def test_rates_that_vary_in_time_stay_inside_the_transient_bounds(failures, repairs, path, working):
    state = np.array([1.0 - working, working])
    for x, y in path:
        f, r = failures.at(x), repairs.at(y)
        state = state @ expm(0.05 * np.array([[-r, r], [f, -f]]))
    bounds = probability_working(failures, repairs, 0.05 * len(path), working_now=working)
    assert bounds.lower - 1e-9 <= state[1] <= bounds.upper + 1e-9


def test_the_transient_bound_is_reached_at_the_worst_rates():
    exact = expm(0.3 * np.array([[-2.0, 2.0], [1.0, -1.0]]))[1, 1]
    assert probability_working(Interval(0.1, 1), Interval(2, 9), 0.3).lower == pytest.approx(exact)


@given(RATES, RATES)
def test_expected_failures_lie_inside_the_looser_bounds_of_eq_5_67_and_5_68(failures, repairs):
    working, count = probability_working(failures, repairs), expected_failures(failures, repairs)
    assert working.lower * failures.lower <= count.lower * (1 + 1e-12)
    assert count.lower <= count.upper <= working.upper * failures.upper * (1 + 1e-12)


def test_the_dearest_repair_is_the_fast_one_when_only_failures_cost():
    # One failure a year while working: 1/2 a year at one repair a year, and 9/10 at nine.
    assert yearly_cost(Interval(1, 1), Interval(1, 9), 10, Interval(0, 0)) == pytest.approx((5, 9))
