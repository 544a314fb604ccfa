"""What a link costs over its life, whoever pays, and what a developer who owns it earns."""

from typing import NamedTuple

from dots.economics.discounting import annuity
from dots.economics.ofto import Accounts, roi
from dots.energy.delivery import Delivery
from dots.settings.link import Finance


class LifetimeCost(NamedTuple):
    """Present values in millions. Their sum is the lifetime cost."""

    capex_m: float
    planned_opex_m: float
    unplanned_opex_m: float
    outages_m: float
    curtailment_m: float
    losses_m: float


def energy_value_m(gwh: float, price_per_mwh: float) -> float:
    return gwh * price_per_mwh / 1e3


def lifetime_cost(
    accounts: Accounts, delivery: Delivery, price_per_mwh: float, finance: Finance
) -> LifetimeCost:
    """CAPEX is paid at the start; OPEX and the energy that never arrives, at each year's end."""
    years = annuity(finance.years, finance.discount_rate)
    per_gwh = energy_value_m(years, price_per_mwh)
    return LifetimeCost(
        accounts.capex_m,
        years * accounts.planned_opex_m,
        years * accounts.unplanned_opex_m,
        per_gwh * delivery.outage_gwh,
        per_gwh * delivery.curtailed_gwh,
        per_gwh * delivery.loss_gwh,
    )


def cost_per_mwh(cost_m: float, delivered_gwh: float, finance: Finance) -> float:
    """A present value over the discounted energy delivered."""
    return cost_m * 1e3 / (delivered_gwh * annuity(finance.years, finance.discount_rate))


def developer_roi(
    link: Accounts, sales_m: float, farm_capex_m: float, farm_opex_m: float, years: int
) -> float:
    """Return on the farm and its link together (Bains 2021, Eq. 6.4, 6.8 and 6.9)."""
    return roi(sales_m - farm_opex_m - link.opex_m, farm_capex_m + link.capex_m, years)
