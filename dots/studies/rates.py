"""`rates`: from an outage log to intervals, and to a catalogue layer that holds them."""

from pathlib import Path
from typing import Any

import pandas as pd

from dots.constants import FORMAT
from dots.errors import InputError, warn
from dots.fields import REPAIR_DAYS, Location
from dots.files.export import write_csv
from dots.files.locations import locate
from dots.files.records import read_outages
from dots.files.toml import within
from dots.interval import Interval
from dots.reliability.rates import failure_rate, join_split, repair_days
from dots.settings.studies import Rates
from dots.settings.values import RATES
from dots.studies.design import FilePath
from dots.studies.frames import frame_of
from dots.studies.inputs import Case, Inputs


def rates(
    log: FilePath | None = None,
    *,
    case: Case = None,
    layer: FilePath | None = None,
    force: bool = False,
    **settings: Any,
) -> pd.DataFrame:
    """Bounds on the failure rate and the repair time. `layer` names a CSV file to write them to."""
    if log and locate(Location().parse(log), "table", "case").suffix == ".toml":
        log, case = None, log
    inputs = Inputs.load(case, settings | ({"outages": log} if log else {}), RATES)
    inputs.settings.require("outages", "exposure_km_years")
    s = inputs.settings[Rates]
    parts = [part for part in inputs.catalogue.of_kind(s.cable_kind) if part.repair_days]
    if not parts:
        raise InputError(
            f"{inputs.catalogue.name} has no {s.cable_kind} that fails. Choose another "
            "--cable-kind."
        )
    prior_rate = s.prior_failures_per_km_year or Interval.spanning(
        *(x for p in parts for x in p.failures_per_km_year)
    )
    prior_days = s.prior_repair_days or Interval.spanning(
        *(x for p in parts for x in p.repair_days or ())
    )

    path = locate(s.outages, "table")
    entries = read_outages(path, s.date_order)
    joined = join_split(entries)
    days = [outage.days for outage in joined if outage.days >= s.min_outage_days]
    rate = failure_rate(len(days), s.exposure_km_years, prior_rate, s.prior_km_years, s.credibility)
    repair = repair_days(days, prior_days, s.prior_repairs, s.credibility)
    if not rate.upper:
        warn(
            "With no failures and no prior, the failure rate is zero. Give --prior-km-years "
            "above 0."
        )
    if layer is not None:
        if Path(layer).suffix.lower() != ".csv":
            raise InputError(f"{layer}: a layer is a table. Give a name that ends in .csv.")
        with within(f"{layer}: the repair time cannot go in a catalogue"):
            REPAIR_DAYS.parse(repair)
        evidence = (
            f"Rates derived from {len(days)} failures in {s.exposure_km_years:g} km-years "
            f"({path.name})."
        )
        cells = {"failures_per_km_year_low": rate.lower, "failures_per_km_year_high": rate.upper}
        cells |= {"repair_days_low": repair.lower, "repair_days_high": repair.upper}
        rows = [
            {"id": p.id, **cells, "format": FORMAT, "source": f"{evidence} Otherwise: {p.source}"}
            for p in parts
        ]
        write_csv(Path(layer), rows, force)

    def row(
        quantity: str, prior: Interval, observed: float | None, posterior: Interval
    ) -> dict[str, Any]:
        before = {"prior_lower": prior.lower, "prior_upper": prior.upper}
        return {"quantity": quantity, **before, "observed": observed, **posterior._asdict()}

    return frame_of(
        "rates",
        [
            row("failures_per_km_year", prior_rate, len(days) / s.exposure_km_years, rate),
            row("repair_days", prior_days, sum(days) / len(days) if days else None, repair),
        ],
        failures_per_km_year=rate,
        repair_days=repair,
        entries=len(entries),
        joined=len(entries) - len(joined),
        left_out=len(joined) - len(days),
        failures=len(days),
        inputs=inputs.record(RATES),
    )
