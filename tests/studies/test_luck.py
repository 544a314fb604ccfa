import pytest

import dots


@pytest.mark.parametrize("case", ["thesis-3", "interlink-study", "ofto-paper"])
def test_the_simulated_mean_agrees_with_the_exact_bounds(case):
    for row in dots.simulate(case, samples=3000).itertuples():
        assert row.mean == pytest.approx(row.exact, abs=4 * row.mean_standard_error)
        assert row.cvar <= row.p10 <= row.p50 <= row.p90


def test_the_chance_of_a_loss_agrees_with_the_quantiles():
    # At these costs the link just about breaks even.
    row = dots.simulate("ofto-paper", samples=2000, planned_opex=0.0153).iloc[0]
    assert row.p10 < 0 < row.p90
    assert 0.1 < row.chance_of_loss < 0.9


def test_the_seed_settles_the_result():
    first, again, other = (
        dots.simulate("ofto-paper", samples=200, seed=seed) for seed in (1, 1, 2)
    )
    assert first.equals(again)
    assert not first.equals(other)
