import numpy as np
import pytest
from hypothesis import given, settings

from dots.reliability.blocks import worst
from dots.reliability.performance import performance_of
from dots.reliability.simulation import simulate
from tests.support import in_parallel, systems, unit


def assert_mean(samples, expected):
    assert samples.mean() == pytest.approx(
        expected, abs=4.5 * samples.std() / np.sqrt(samples.size) + 3e-5
    )


@settings(max_examples=25)
@given(systems())
def test_the_simulator_agrees_with_the_chain(link):
    exact = performance_of(link, worst, 0.7, False, 0)
    years = simulate(link, worst, 20_000, 1, seed=3).availability
    assert_mean(years, exact.capacity.availability)
    assert_mean(np.maximum(years - 0.7, 0), exact.year.margin)


def test_repair_costs_average_to_the_closed_form():
    link = in_parallel(100, unit(100, 2, 365 / 6, repair_cost_m=3.0, downtime_cost_m_per_day=0.01))
    # Down a quarter of the time, with 1.5 failures a year.
    assert_mean(
        simulate(link, worst, 20_000, 3, seed=0).repair_cost_m.mean(axis=1),
        1.5 * 3 + 365 / 4 * 0.01,
    )


def test_a_seed_fixes_the_luck_and_other_rates_meet_the_same_luck():
    def lives(failures, seed):
        return simulate(
            in_parallel(100, unit(100, failures, 100)), worst, 500, 10, seed
        ).availability.mean(axis=1)

    assert np.array_equal(lives(0.2, 1), lives(0.2, 1))
    assert (
        np.corrcoef(lives(0.2, 1), lives(0.22, 1))[0, 1]
        > 0.8
        > np.corrcoef(lives(0.2, 1), lives(0.2, 2))[0, 1]
    )
