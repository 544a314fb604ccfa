"""`simulate`: the luck of the years, with the rates held at their worst and at their best."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from dots.decision.risk import lower_tail_mean
from dots.economics import ofto
from dots.economics.discounting import annuity
from dots.errors import InputError
from dots.progress import track
from dots.reliability.blocks import best, worst
from dots.reliability.simulation import events_per_year
from dots.reliability.simulation import simulate as simulate_lives
from dots.settings.studies import Luck
from dots.settings.values import SIMULATE
from dots.studies.appraisal import Design, accounts_of, system_of
from dots.studies.choice import compare
from dots.studies.corners import CASES
from dots.studies.design import appraise_all, generates
from dots.studies.frames import frame_of
from dots.studies.inputs import Case, Inputs
from dots.topology.flow import Array

_BATCHES = 20
_BINS = 60
_MAX_EVENTS = 20_000_000


def simulate(case: Case = None, **settings: Any) -> pd.DataFrame:
    """Whole-life NPV and yearly availability: a row for each design, case and quantity."""
    inputs = Inputs.load(case, settings, SIMULATE).updated({"owner": "third-party"})
    luck, generated = inputs.settings[Luck], generates(inputs)
    result = compare(appraise_all(inputs, generated), inputs, ["cost"])
    own = [system.identity.id for system in inputs.systems]
    picks = [
        result.chosen[0],
        result.picks["cost"][0],
        *(d.id for d in result.designs if d.id in own),
    ]
    designs = {design.id: design for design in map(result.find, luck.designs or picks)}
    rows, histograms = [], []
    for design in track(designs.values(), len(designs), "Simulating"):
        for case_name, quantity, exact, samples in _samples(design, inputs, luck.samples):
            labels = {"id": design.id, "name": design.name, "case": case_name, "quantity": quantity}
            # A year below the target is one with a penalty, which is the loss in availability.
            loss_below = 0.0 if quantity == "npv_m" else inputs.finance.availability_target
            rows.append(labels | {"exact": exact} | _statistics(samples, loss_below, luck.tail))
            if quantity == "npv_m":
                counts, edges = np.histogram(samples, _BINS)
                histograms.append(
                    labels | {"edges": edges.tolist(), "share": (counts / samples.size).tolist()}
                )
    return frame_of("simulate", rows, histograms=histograms, inputs=inputs.record(SIMULATE))


def _samples(design: Design, inputs: Inputs, lives: int) -> Iterator[tuple[str, str, float, Array]]:
    system, finance = system_of(design), inputs.finance
    if lives * finance.years * (1 + events_per_year(system, worst)) > _MAX_EVENTS:
        raise InputError(
            f"{lives:,} lives of {design.id} hold too many failures to simulate. Lower --samples."
        )
    discount = (1 + finance.discount_rate) ** -np.arange(1.0, finance.years + 1)
    assert design.npv_m
    for end, (rates, books) in enumerate(zip((worst, best), accounts_of(design), strict=True)):
        run = simulate_lives(system, rates, lives, finance.years, inputs.seed)
        income = ofto.base_revenue_m(design.capex_m, finance) * ofto.realised_income_factor(
            run.availability, finance
        )
        repairs = run.repair_cost_m + run.vessel_days * finance.vessel_m_per_day[1 - end]
        expected = (books.income_m - books.unplanned_opex_m) * annuity(
            finance.years, finance.discount_rate
        )
        certain = ofto.npv_m(books, finance) - expected  # the loan and the planned OPEX
        yield CASES[end], "npv_m", design.npv_m[end], (income - repairs) @ discount + certain
        yield CASES[end], "availability", design.availability[end], run.availability


def _statistics(samples: Array, loss_below: float, tail: float) -> dict[str, float]:
    """Standard errors come from batches of whole lives, which are independent of each other."""
    measures: dict[str, Callable[[Array], Any]] = {
        "mean": np.mean,
        "p10": lambda x: np.quantile(x, 0.1),
        "p50": np.median,
        "p90": lambda x: np.quantile(x, 0.9),
        "chance_of_loss": lambda x: np.mean(x < loss_below),
        "cvar": lambda x: lower_tail_mean(x, tail),
    }
    row = {}
    for name, measure in measures.items():
        batches = [measure(batch) for batch in np.array_split(samples, _BATCHES)]
        if name == "mean":  # every life can be a batch of its own
            batches = samples.reshape(len(samples), -1).mean(axis=1).tolist()
        row[name] = float(measure(samples))
        row[f"{name}_standard_error"] = float(np.std(batches, ddof=1) / np.sqrt(len(batches)))
    return row
