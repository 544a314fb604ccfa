"""The A, B and C factors, which turn losses and outages into the capital they would justify.

Each factor equates the present value of a capital outlay, after its tax effects, with the present
value of the net revenue that it saves.
"""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from dots.catalogue.parts import Part
from dots.constants import HOURS_PER_YEAR
from dots.economics.discounting import annuity, present_value
from dots.energy.wind import Output
from dots.interval import Interval
from dots.settings.studies import Factors


class Evaluation(NamedTuple):
    a_per_kw: float  # of no-load loss
    b_per_kw: float  # of load loss at full output
    c_per_kwh_year: float  # of energy lost to outages


def derive(terms: Factors, output: Output, price_per_mwh: float, years: int) -> Evaluation:
    rate, kept = terms.required_return, 1 - terms.income_tax_rate
    life = annuity(years, rate)
    written_off = (
        terms.depreciation_shares or [1 / terms.depreciation_years] * terms.depreciation_years
    )
    relief = terms.income_tax_rate * present_value(written_off[:years], rate)
    capital = 1 - relief + kept * terms.carrying_cost * life
    credit = terms.production_credit_per_mwh * annuity(min(terms.credit_years, years), rate)
    c = (kept * price_per_mwh * life + credit) / 1e3 / capital
    # While the wind is calm, no-load losses are bought in rather than taken from sales.
    calm_hours = HOURS_PER_YEAR * output.calm_share
    bought = calm_hours * terms.purchase_price_per_mwh / 1e3 + terms.demand_charge_per_kw_year
    a = (HOURS_PER_YEAR - calm_hours) * c + kept * bought * life / capital
    return Evaluation(a, HOURS_PER_YEAR * output.loss_factor * c, c)


def current_a(mw: float, voltage_kv: float, power_factor: float) -> float:
    return mw * 1e3 / (math.sqrt(3) * voltage_kv * power_factor)


def ohmic_loss_kw(current_a: float, resistance_ohm: float) -> float:
    """In all three phases."""
    return 3 * current_a**2 * resistance_ohm / 1e3


def cable_cost_m_per_km(cable: Part, current_a: float, factors: Evaluation) -> float:
    """Installed price plus evaluated losses, at this full-load current."""
    load_kw = ohmic_loss_kw(current_a, cable.resistance_ohm_per_km or 0)
    losses = factors.a_per_kw * cable.no_load_loss_kw_per_km + factors.b_per_kw * load_kw
    return cable.capex_m_per_km + losses / 1e6


def economic_ranges(cables: Sequence[Part], factors: Evaluation) -> dict[Part, list[Interval]]:
    """The full-load currents at which each cable is the cheapest that can carry them."""
    limit = {cable: (cable.ampacity_a or 0) * cable.cyclic_factor for cable in cables}
    fixed = {cable: cable_cost_m_per_km(cable, 0, factors) for cable in cables}
    slope = {cable: cable_cost_m_per_km(cable, 1e3, factors) - fixed[cable] for cable in cables}
    edges = {0.0, *limit.values()}
    for a, b in combinations(cables, 2):
        if (fixed[a] - fixed[b]) * (slope[b] - slope[a]) > 0:
            edges.add(1e3 * math.sqrt((fixed[a] - fixed[b]) / (slope[b] - slope[a])))
    ranges: dict[Part, list[Interval]] = {cable: [] for cable in cables}
    for low, high in pairwise(sorted(edges)):
        costs = {
            c: cable_cost_m_per_km(c, (low + high) / 2, factors) for c in cables if limit[c] >= high
        }
        if costs:
            won = ranges[min(costs, key=costs.__getitem__)]
            won.append(Interval(won.pop().lower if won and won[-1].upper == low else low, high))
    return ranges
