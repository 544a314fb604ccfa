"""Turn a farm's settings, any of which may be a range, into precise projects that bound it."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from dots.constants import HOURS_PER_YEAR
from dots.economics.farm import Financing, Project
from dots.economics.forecast import Forecast, forecast_mean
from dots.errors import InputError
from dots.files.locations import locate
from dots.files.records import read_prices
from dots.interval import ZERO, Interval
from dots.settings.farm import Farm, Link
from dots.settings.link import Site
from dots.studies.appraisal import Design, accounts_of
from dots.studies.inputs import Inputs
from dots.studies.link import link_of

_MAX_PROJECTS = 1_500
# Inputs that only ever help, or only ever hurt, move together along one axis from worst to best.
_HELPS, _HURTS = "helps", "hurts"
_AXES = {
    **dict.fromkeys(("strike_price_per_mwh", "capture_factor"), _HELPS),
    **dict.fromkeys(("royalty", "transmission_charge_per_mwh", "decommissioning_m"), _HURTS),
    **{name: name for name in ("inflation", "allowance_rate", "asset_beta", "market_premium")},
}

_At = Callable[[Interval, str], float]


class Scenarios(NamedTuple):
    projects: list[Project]
    link: Design | None
    forecast: Forecast | None


def scenarios(inputs: Inputs) -> Scenarios:
    inputs.settings.require("capacity_mw", "first_year", "capex_phasing")
    terms = inputs.settings[Farm]
    if not sum(terms.capex_phasing):
        raise InputError(
            "capex_phasing spends nothing. Give a share for each year of construction."
        )
    if len({phase.from_year for phase in terms.phases}) < len(terms.phases):
        raise InputError("Two phases have the same from_year. Keep one.")
    if len(inputs.developer.owner) != 1:
        raise InputError("A farm's link has one owner. Give --owner once.")
    has_link = inputs.settings[Link].link or inputs.settings[Site].distance_km
    link = link_of(inputs) if has_link else None
    price, forecast = inputs.finance.energy_price_per_mwh, None
    priced_by = inputs.settings.last_set("price_history", "energy_price_per_mwh")
    if len(priced_by) > 1:
        raise InputError("price_history and energy_price_per_mwh each set the price. Give one.")
    if "price_history" in priced_by:
        forecast, last_year = _forecast(terms, inputs.finance.years)
        terms = replace(terms, market_base_year=terms.market_base_year or last_year)
        price = forecast.band_per_mwh

    axes: dict[str, None] = {}

    def survey(bounds: Interval, axis: str) -> float:
        if bounds.width and axis not in (_HELPS, _HURTS):
            axes[axis] = None
        return bounds.lower

    _project(inputs, terms, link, price, survey)
    # The other inputs can cut either way, so each is searched across its range.
    points = next((n for n in (5, 3, 2) if 2 * n ** len(axes) <= _MAX_PROJECTS), None)
    if points is None:
        raise InputError(
            f"Too many ranges to search together: {', '.join(axes)}. Fix some of them."
        )

    def project(luck: int, *steps: int) -> Project:
        where = {axis: step / (points - 1) for axis, step in zip(axes, steps, strict=True)}
        where |= {_HELPS: luck, _HURTS: 1 - luck}
        return _project(
            inputs, terms, link, price, lambda bounds, axis: bounds.at(where.get(axis, 0))
        )

    projects = [project(*each) for each in product((0, 1), *[range(points)] * len(axes))]
    return Scenarios(projects[:1] if projects[0] == projects[-1] else projects, link, forecast)


def _forecast(terms: Farm, years: int) -> tuple[Forecast, int]:
    """Over the years in which the farm sells on the market."""
    prices, last_month = read_prices(locate(terms.price_history or "", "table"))
    start = terms.first_year + len(terms.capex_phasing)
    contract = min(terms.cfd_years, years - 1) if terms.strike_price_per_mwh.lower else 0
    first = max(12 * (start + contract) - last_month, 1)
    last = max(12 * (start + years) - 1 - last_month, first)
    return forecast_mean(prices, first, last, terms.forecast_confidence), last_month // 12


def _project(inputs: Inputs, terms: Farm, link: Design | None, price: Interval, at: _At) -> Project:
    mw, developer = inputs.settings[Site].capacity_mw, inputs.developer
    factor = Interval.spanning(*(output.capacity_factor for output in inputs.outputs(mw)))
    delivered = Interval.spanning(*(1 - loss for loss in terms.transmission_loss))
    link_capex_m, link_opex_m = 0.0, ZERO
    if link:
        made_gwh = factor.scaled(mw * HOURS_PER_YEAR / 1e3)
        delivered = Interval.spanning(
            *(a / b for a, b in zip(link.energy_gwh, made_gwh, strict=True))
        )
        # An owner pays for the link and its upkeep; a tenant pays what its OFTO earns.
        owns = developer.owner == ("developer",)
        link_capex_m = link.capex_m if owns else 0.0
        link_opex_m = Interval.spanning(
            *(a.opex_m if owns else a.income_m for a in accounts_of(link))
        )
    # More energy hurts only where the charge on it could pass its price.
    more_energy = "energy" if terms.transmission_charge_per_mwh.upper else _HELPS

    def total(name: str, per_mw: str) -> Interval:
        given: Interval | None = getattr(terms, name)
        wins = given and name in inputs.settings.last_set(name, per_mw)
        return given if given and wins else getattr(developer, per_mw).scaled(mw)

    values: dict[str, Any] = {name: at(getattr(terms, name), axis) for name, axis in _AXES.items()}
    return Project(
        terms=terms,
        capacity_mw=mw,
        years=inputs.finance.years,
        discount_rate=inputs.finance.discount_rate,
        capacity_factor=at(factor, more_energy),
        capacity_factor_by_year=tuple(
            at(each, more_energy) for each in terms.capacity_factor_by_year
        ),
        delivered_share=at(delivered, more_energy),
        farm_capex_m=at(total("farm_capex_m", "farm_capex_m_per_mw"), _HURTS),
        farm_opex_m=at(total("farm_opex_m", "farm_opex_m_per_mw_year"), _HURTS),
        link_capex_m=link_capex_m,
        link_opex_m=at(link_opex_m, _HURTS),
        energy_price_per_mwh=at(price, _HELPS),
        tax_rate={year: at(each, f"tax_rate.{year}") for year, each in terms.tax_rate.items()},
        decommissioning_by_life_m={
            n: at(each, _HURTS) for n, each in (terms.decommissioning_by_life_m or {}).items()
        },
        phases={
            phase.from_year: Financing(
                *(at(getattr(phase, f), f"{f}.{phase.from_year}") for f in Financing._fields)
            )
            for phase in terms.phases
        },
        beta_tax_rate=terms.beta_tax_rate and at(terms.beta_tax_rate, "beta_tax_rate"),
        **values,
    )
