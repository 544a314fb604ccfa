"""`sweep`: the verdict at every site of a grid, and where HVAC gives way to HVDC."""

import hashlib
import json
import pickle
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from itertools import dropwhile, product, takewhile
from pathlib import Path
from typing import Any

import pandas as pd

from dots.constants import MAX_STUDY_POINTS
from dots.errors import InputError
from dots.fields import Number
from dots.files.journal import journal
from dots.files.toml import within
from dots.progress import track
from dots.settings.studies import Sweep
from dots.settings.values import DESIGN, SWEEP
from dots.studies.design import FilePath
from dots.studies.frames import frame_of
from dots.studies.inputs import Case, Inputs
from dots.studies.site import Row, verdict_at
from dots.studies.workers import run_all


def sweep(
    case: Case = None,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    checkpoint: FilePath | None = None,
    **settings: Any,
) -> pd.DataFrame:
    """A row for each site. `capacity_mw` and `distance_km` take lists, or `first:last:step`."""
    axes = {"capacity_mw": "capacities_mw", "distance_km": "distances_km"}
    given = {axes.get(name, name): value for name, value in settings.items() if value is not None}
    inputs = Inputs.load(case, given, SWEEP)
    values = inputs.settings.values
    inputs = inputs.updated(
        {many: values[one] for one, many in axes.items() if one in values and many not in values}
    )
    inputs.settings.require(*axes.values())
    if inputs.systems:
        raise InputError(
            "A system file is for one site, so a sweep cannot use it. Take systems out of the case."
        )
    with within("jobs"):
        jobs = None if jobs is None else int(Number(1, 1024, whole=True).parse(jobs))
    grid = inputs.settings[Sweep]
    if len(grid.capacities_mw) * len(grid.distances_km) > MAX_STUDY_POINTS:
        raise InputError(
            f"The sweep is past the limit of {MAX_STUDY_POINTS:,} sites. Widen the steps."
        )
    sites = list(product(grid.capacities_mw, grid.distances_km))

    # Read every file now, so that workers need none and a changed file starts a new checkpoint.
    winds = [
        (o.capacity_factor, o.loss_factor) for mw in grid.capacities_mw for o in inputs.outputs(mw)
    ]
    assumptions = {k: v for k, v in inputs.record(DESIGN).items() if k not in ("sources", *axes)}
    key = hashlib.sha256(json.dumps([assumptions, list(dict.fromkeys(winds))]).encode()).hexdigest()
    work = partial(verdict_at, pickle.dumps(Inputs(inputs.settings, inputs.read)))
    with journal(key, None if checkpoint is None else Path(checkpoint)) as log:
        done = {(row["capacity_mw"], row["distance_km"]) for row in log.rows}
        todo = [site for site in sites if site not in done]
        with closing(run_all(work, todo, jobs, scheduler)) as rows:
            for row in track(rows, len(todo), "Sites"):
                log.add(row)
    by_site = {(row["capacity_mw"], row["distance_km"]): row for row in log.rows}
    return frame_of(
        "sweep",
        [by_site[site] for site in sites],
        break_even=[
            _break_even([by_site[mw, km] for km in grid.distances_km]) for mw in grid.capacities_mw
        ],
        resumed=len(sites) - len(todo),
        inputs=inputs.record(SWEEP),
    )


def _break_even(rows: Sequence[Row]) -> Row:
    """HVAC surely wins up to the lower end and HVDC from the upper. An end off the grid is None."""
    rows, capacity_mw = [row for row in rows if row["id"]], rows[0]["capacity_mw"]
    contested = any(row["hvac_designs"] for row in rows) and any(
        row["hvdc_designs"] for row in rows
    )
    near = list(takewhile(lambda row: row["verdict"] == "hvac", rows))
    far = list(takewhile(lambda row: row["verdict"] == "hvdc", reversed(rows)))
    switch = next(dropwhile(lambda row: row["technology"] == "hvac", rows), None)
    return {
        "capacity_mw": capacity_mw,
        "contested": contested,
        "distance_km": [
            each[-1]["distance_km"] if each and contested else None for each in (near, far)
        ],
        "first_hvdc_pick_km": switch["distance_km"] if switch and contested else None,
    }
