"""Bound one system's availability, energy and money. Every design, of any origin, comes here."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from dots.economics import capex, ofto
from dots.economics.ofto import Accounts
from dots.interval import Interval
from dots.reliability.capacity import Capacity
from dots.settings.values import plain
from dots.studies.corners import CASES, Corner, corners
from dots.studies.inputs import Inputs
from dots.studies.metrics import METRICS
from dots.topology.system import System

BOUNDED = ("income_factor", *(metric.key for metric in METRICS.values()))


class _Workings(NamedTuple):
    # The graph is built again on request: keeping one for each of many designs takes much memory.
    system: Callable[[], System]
    inputs: Inputs
    corners: tuple[Corner, ...]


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
            for case, accounts in zip(CASES, accounts_of(self), strict=True)
            for row in ofto.cash_flow(accounts, finance)
            if self.npv_m
        ]

    def cost_breakdown(self) -> dict[str, Interval]:
        """The items of the lifetime cost, each as (in the best case, in the worst)."""
        cheap, *_, dear = sorted((corner.cost for corner in self._workings.corners), key=sum)
        return {
            name: Interval(*ends) for name, *ends in zip(dear._fields, cheap, dear, strict=True)
        }

    def to_dict(self) -> dict[str, Any]:
        values = {f.name: getattr(self, f.name) for f in fields(self) if f.compare}
        items = [
            {k: v for k, v in item.items() if k != "source"} for item in self.bill_of_materials()
        ]
        record: dict[str, Any] = plain(
            values | {"cost_breakdown": self.cost_breakdown(), "bill_of_materials": items}
        )
        return record


def system_of(design: Design) -> System:
    return design._workings.system()


def inputs_of(design: Design) -> Inputs:
    return design._workings.inputs


def accounts_of(design: Design) -> tuple[Accounts, Accounts]:
    """In the worst case and in the best."""
    first, *_, last = design._workings.corners
    return first.accounts, last.accounts


def capacities_of(design: Design) -> tuple[Capacity, Capacity]:
    """In the worst case and in the best."""
    first, *_, last = design._workings.corners
    return first.performance.capacity, last.performance.capacity


def gain(design: Design, metric: str) -> Interval | None:
    """The metric, signed so that more is better."""
    bounds: Interval | None = getattr(design, METRICS[metric].key)
    return bounds if bounds is None or METRICS[metric].higher_is_better else bounds.scaled(-1)


def appraise(build: Callable[[], System], inputs: Inputs, owner: str) -> Design:
    system, finance = build(), inputs.finance
    found = tuple(corners(system, inputs))
    bounds: dict[str, Any] = {}
    for name in BOUNDED:
        values = [corner.figures[name] for corner in found if name in corner.figures]
        bounds[name] = Interval.spanning(*values) if len(values) == len(found) else None
    identity, capex_m = system.identity, found[0].accounts.capex_m
    if owner == "developer":
        name = f"{identity.name}; developer-owned"
        identity = replace(identity, id=f"{identity.id}-developer", name=name)
        bounds |= {"npv_m": None, "roi": bounds["developer_roi"]}
    if roi := bounds["roi"]:
        bounds["annual_roi"] = Interval(*(ofto.annual_roi(end, finance.years) for end in roi))
    runs = [corner.performance for corner in found]
    errors = [run.standard_error for run in runs if run.standard_error is not None]
    return Design(
        **vars(identity),
        **bounds,
        owner=owner,
        capacity_mw=system.capacity_mw,
        capex_m=capex_m,
        transfer_value_m=ofto.transfer_value_m(capex_m, finance),
        dropped_probability=max(run.year.dropped for run in runs),
        standard_error=finance.incentive_slope * max(errors) if errors else None,
        _workings=_Workings(build, inputs, found),
    )
