"""Bound one system's availability, energy and money. Every design, of any origin, comes here."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from dots.economics import capex, ofto
from dots.economics.lifetime import LifetimeCost, cost_per_mwh, developer_roi, energy_value_m, lifetime_cost
from dots.economics.ofto import Accounts
from dots.energy.delivery import deliver
from dots.interval import Interval
from dots.reliability.blocks import best, worst
from dots.reliability.capacity import Capacity
from dots.reliability.performance import Performance, performance_of
from dots.settings.values import plain
from dots.studies.inputs import Inputs
from dots.studies.metrics import METRICS
from dots.topology.loading import losses_of
from dots.topology.system import System

CASES = ("worst", "best")


class _Workings(NamedTuple):
    # The graph is built again on request: keeping one for each of many designs takes much memory.
    system: Callable[[], System]
    inputs: Inputs
    accounts: tuple[Accounts, ...]  # worst, then best
    capacities: tuple[Capacity, ...]
    costs: tuple[LifetimeCost, LifetimeCost]


@dataclass(frozen=True)
class Design:
    """One link with bounds on its expected performance. A figure is None where it is undefined."""

    id: str
    name: str
    technology: str | None
    voltage_kv: float | None
    platforms: int | None
    circuits: int | None
    owner: str
    capacity_mw: float
    capex_m: float
    transfer_value_m: float
    availability: Interval
    income_factor: Interval
    npv_m: Interval | None  # the OFTO's
    roi: Interval | None  # the owner's
    annual_roi: Interval | None
    energy_gwh: Interval
    lifetime_cost_m: Interval
    cost_per_mwh: Interval | None
    developer_roi: Interval | None
    dropped_probability: float  # of the rare states left out of the income
    standard_error: float | None  # of the income factor, where it had to be simulated
    _workings: _Workings = field(repr=False, compare=False)

    def bill_of_materials(self) -> list[dict[str, Any]]:
        """Items whose `capex_m` sums to the design's."""
        error = self._workings.inputs.finance.capex_error
        return [item._asdict() for item in capex.bill_of_materials(system_of(self), error)]

    def cash_flow(self) -> list[dict[str, Any]]:
        """The OFTO's expected cash flow, a row for each year of the worst case and of the best."""
        finance = self._workings.inputs.finance
        return [
            {"case": case, **row}
            for case, accounts in zip(CASES, self._workings.accounts, strict=True)
            for row in ofto.cash_flow(accounts, finance)
            if self.npv_m
        ]

    def cost_breakdown(self) -> dict[str, Interval]:
        """The items of the lifetime cost, each as (in the best case, in the worst)."""
        dear, cheap = self._workings.costs
        return {name: Interval(*ends) for name, *ends in zip(dear._fields, cheap, dear, strict=True)}

    def to_dict(self) -> dict[str, Any]:
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.compare}
        items = [{k: v for k, v in item.items() if k != "source"} for item in self.bill_of_materials()]
        record: dict[str, Any] = plain(values | {"cost_breakdown": self.cost_breakdown(), "bill_of_materials": items})
        return record


def system_of(design: Design) -> System:
    return design._workings.system()


def inputs_of(design: Design) -> Inputs:
    return design._workings.inputs


def accounts_of(design: Design) -> tuple[Accounts, ...]:
    return design._workings.accounts


def capacities_of(design: Design) -> tuple[Capacity, ...]:
    return design._workings.capacities


def gain(design: Design, metric: str) -> Interval | None:
    """The metric, signed so that more is better."""
    bounds: Interval | None = getattr(design, METRICS[metric].key)
    return bounds if bounds is None or METRICS[metric].higher_is_better else bounds.scaled(-1)


def appraise(build: Callable[[], System], inputs: Inputs, owner: str) -> Design:
    system, finance, developer = build(), inputs.finance, inputs.developer
    mw, years = system.capacity_mw, finance.years
    capex_m = capex.capex_m(system, finance.capex_error)
    threshold, published = ofto.floor_availability(finance), finance.income == "published"
    runs = [performance_of(system, rates, threshold, published, inputs.seed) for rates in (worst, best)]
    factor = Interval.spanning(*(ofto.income_factor(r.capacity.availability, r.year, finance) for r in runs))
    repairs = ofto.unplanned_opex_m(system, finance.vessel_m_per_day)
    # The worst case takes the low end of what earns and the high end of what costs.
    accounts = tuple(
        Accounts(
            capex_m,
            factor[earns] * ofto.base_revenue_m(capex_m, finance),
            finance.planned_opex[costs] * capex_m,
            repairs[costs],
            finance.interest_rate[costs],
        )
        for earns, costs in ((0, 1), (1, 0))
    )
    losses = losses_of(system)
    years_of_energy = [
        (books, deliver(mw, run.capacity, losses, output), case)
        for case, (books, run) in enumerate(zip(accounts, runs, strict=True))
        for output in inputs.outputs(mw)
    ]
    price = finance.energy_price_per_mwh
    costs = [lifetime_cost(books, d, price[1 - case], finance) for books, d, case in years_of_energy]
    delivered = [d.delivered_gwh for _, d, _ in years_of_energy]
    roi = per_mwh = whole_roi = None
    if capex_m:
        roi = Interval.spanning(*(ofto.roi(a.income_m - a.opex_m, capex_m, years) for a in accounts))
    if min(delivered) > 0:
        per_mwh = Interval.spanning(
            *(cost_per_mwh(sum(cost), gwh, finance) for cost, gwh in zip(costs, delivered, strict=True))
        )
    if capex_m:
        whole_roi = Interval.spanning(
            *(
                developer_roi(
                    books,
                    energy_value_m(d.delivered_gwh, price[case]),
                    mw * farm_capex,
                    mw * developer.farm_opex_m_per_mw_year[1 - case],
                    years,
                )
                for books, d, case in years_of_energy
                for farm_capex in set(developer.farm_capex_m_per_mw)
            )
        )
    identity, npv_m = system.identity, Interval.spanning(*(ofto.npv_m(a, finance) for a in accounts))
    if owner == "developer":
        identity, roi = replace(identity, id=f"{identity.id}-developer", name=f"{identity.name}; developer-owned"), whole_roi
    return Design(
        **vars(identity),
        owner=owner,
        capacity_mw=mw,
        capex_m=capex_m,
        transfer_value_m=ofto.transfer_value_m(capex_m, finance),
        availability=Interval.spanning(*(run.capacity.availability for run in runs)),
        income_factor=factor,
        npv_m=None if owner == "developer" else npv_m,
        roi=roi,
        annual_roi=roi and Interval(*(ofto.annual_roi(end, years) for end in roi)),
        energy_gwh=Interval.spanning(*delivered),
        lifetime_cost_m=Interval.spanning(*map(sum, costs)),
        cost_per_mwh=per_mwh,
        developer_roi=whole_roi,
        dropped_probability=max(run.year.dropped for run in runs),
        standard_error=_standard_error(runs, finance.incentive_slope),
        _workings=_Workings(build, inputs, accounts, tuple(run.capacity for run in runs), (max(costs, key=sum), min(costs, key=sum))),
    )


def _standard_error(runs: list[Performance], slope: float) -> float | None:
    errors = [run.standard_error for run in runs if run.standard_error is not None]
    return slope * max(errors) if errors else None
