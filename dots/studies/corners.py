"""A system's figures at the corners of its uncertainty. Their extremes are its bounds."""

from collections.abc import Iterator
from typing import NamedTuple

from dots.economics import capex, lifetime, ofto
from dots.economics.lifetime import LifetimeCost
from dots.economics.ofto import Accounts
from dots.energy.delivery import Delivery, deliver
from dots.reliability.blocks import best, worst
from dots.reliability.performance import Performance, performance_of
from dots.studies.inputs import Inputs
from dots.topology.loading import losses_of
from dots.topology.system import System

CASES = ("worst", "best")


class Corner(NamedTuple):
    performance: Performance
    accounts: Accounts
    cost: LifetimeCost
    figures: dict[str, float]  # by the name of a design's field; absent where undefined


def corners(system: System, inputs: Inputs) -> Iterator[Corner]:
    """The worst case and then the best, each under every wind.

    The worst case has the highest failure rates and slowest repairs, the low end of whatever
    earns and the high end of whatever costs.
    """
    finance, mw = inputs.finance, system.capacity_mw
    capex_m = capex.capex_m(system, finance.capex_error)
    repairs_m, losses = ofto.unplanned_opex_m(system, finance.vessel_m_per_day), losses_of(system)
    threshold, published = ofto.floor_availability(finance), finance.income == "published"
    runs = [
        performance_of(system, rates, threshold, published, inputs.seed) for rates in (worst, best)
    ]
    # The published formula can fall as availability rises, so its two values are put in order.
    factors = sorted(
        ofto.income_factor(run.capacity.availability, run.year, finance) for run in runs
    )
    for earns, run in enumerate(runs):
        costs = 1 - earns
        income_m = factors[earns] * ofto.base_revenue_m(capex_m, finance)
        planned_m = finance.planned_opex[costs] * capex_m
        accounts = Accounts(
            capex_m, income_m, planned_m, repairs_m[costs], finance.interest_rate[costs]
        )
        figures = {
            "availability": run.capacity.availability,
            "income_factor": factors[earns],
            "npv_m": ofto.npv_m(accounts, finance),
        }
        if capex_m:
            figures["roi"] = ofto.roi(income_m - accounts.opex_m, capex_m, finance.years)
        for output in inputs.outputs(mw):
            delivery = deliver(mw, run.capacity, losses, output)
            cost = lifetime.lifetime_cost(
                accounts, delivery, finance.energy_price_per_mwh[costs], finance
            )
            energy = _energy_figures(mw, accounts, delivery, sum(cost), earns, inputs)
            yield Corner(run, accounts, cost, figures | energy)


def _energy_figures(
    mw: float, accounts: Accounts, delivery: Delivery, cost_m: float, earns: int, inputs: Inputs
) -> dict[str, float]:
    finance, farm, gwh = inputs.finance, inputs.developer, delivery.delivered_gwh
    figures = {"energy_gwh": gwh, "lifetime_cost_m": cost_m}
    if gwh > 0:
        figures["cost_per_mwh"] = lifetime.cost_per_mwh(cost_m, gwh, finance)
    if accounts.capex_m:
        sales_m = lifetime.energy_value_m(gwh, finance.energy_price_per_mwh[earns])
        opex_m = mw * farm.farm_opex_m_per_mw_year[1 - earns]
        # More CAPEX dilutes a loss as well as a profit, so either end of it can be the worse.
        rois = [
            lifetime.developer_roi(accounts, sales_m, mw * each, opex_m, finance.years)
            for each in farm.farm_capex_m_per_mw
        ]
        figures["developer_roi"] = sorted(rois)[earns]
    return figures
