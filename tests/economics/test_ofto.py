import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dots
from dots.economics.discounting import loan_schedule
from dots.economics.ofto import annual_roi
from tests.support import SMALL, appraised, in_parallel, unit


@given(
    st.floats(0, 5000),
    st.lists(st.one_of(st.just(0.0), st.floats(0, 0.1)), min_size=1, max_size=60),
)
def test_the_loan_ends_at_zero_whatever_the_rates(principal, rates):
    assert loan_schedule(principal, rates)[-1].outstanding == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize("rate", [0, 0.0075])
def test_a_fixed_rate_gives_level_payments(rate):
    expected = -npf.pmt(rate, 48, 1000) if rate else 1000 / 48
    assert [each.payment for each in loan_schedule(1000, [rate] * 48)] == pytest.approx(
        [expected] * 48
    )


def test_a_varying_rate_by_hand():
    settings = {
        "loan_on": "capex",
        "loan_years": 2,
        "instalments_per_year": 1,
        "interest_rate": 0,
        "interest_steps": 0.1,
    }
    rows = appraised(in_parallel(100, unit(100, capex_m=100.0)), **settings).cash_flow()
    assert [row["loan_m"] for row in rows[:3]] == pytest.approx([50, 55, 0])


def test_a_link_that_never_fails_by_hand():
    design = appraised(in_parallel(100, unit(100, capex_m=100.0)))
    margin = 1.05 * (9.023 + 3.038) - 0.5
    loan = -4 * npf.pmt(0.0075, 48, 100 / 0.778)
    assert design.npv_m.lower == pytest.approx(
        npf.npv(0.035, [0] + [margin - loan] * 12 + [margin] * 18)
    )
    assert design.roi.upper == pytest.approx((30 * margin - 100) / 100)
    assert (1 + design.annual_roi.lower) ** 30 == pytest.approx(1 + design.roi.lower)
    assert design.transfer_value_m == pytest.approx(128.535, abs=1e-3)


def test_only_a_sea_cable_hires_the_vessel():
    # Down a fifth of the year, which is 73 days at 0.1.
    costs = [
        appraised(in_parallel(1, unit(1, 1, 365 / 4, kind=kind))).cash_flow()[0]["unplanned_opex_m"]
        for kind in ("dc-sea-cable", "dc-land-cable")
    ]
    assert costs == pytest.approx([7.3, 0])


def test_what_is_shown_sums_to_the_totals():
    design = dots.design(
        **SMALL, interest_rate=[0.02, 0.05], energy_price_per_mwh=[40, 90]
    ).designs[0]
    sums = [
        sum(row["discounted_m"] for row in design.cash_flow() if row["case"] == case)
        for case in ("worst", "best")
    ]
    assert sums == pytest.approx(design.npv_m)
    assert list(map(sum, zip(*design.cost_breakdown().values(), strict=True))) == pytest.approx(
        design.lifetime_cost_m
    )


def test_annual_roi_stops_at_a_total_loss():
    assert annual_roi(-1.5, 30) == -1
