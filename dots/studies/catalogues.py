"""Catalogue upkeep: list, show, check, compare and export."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from dots.catalogue.catalogue import Catalogue
from dots.catalogue.parts import Part
from dots.catalogue.review import Doubt, likely_slips
from dots.electrical.cable import capability, charging_current_a, route_of
from dots.errors import InputError, NoDesignError, suggest
from dots.fields import Location, Many
from dots.files.catalogue import read_catalogue
from dots.files.catalogue_export import catalogue_rows, part_cells, write_catalogue
from dots.files.locations import shipped
from dots.settings.link import Parts, Rules, Site
from dots.settings.values import DESIGN, defaults
from dots.studies.choice import compare
from dots.studies.design import FilePath, appraise_all
from dots.studies.frames import frame_of
from dots.studies.inputs import Case, Inputs
from dots.studies.metrics import METRICS
from dots.topology.usable import unusable, unused_additions

_LENGTHS_KM = (25, 50, 75, 100, 150, 200, 250, 300, 400, 500)


def _names(layers: object) -> tuple[str, ...]:
    return Many(Location()).parse(layers) or defaults()[Parts].catalogue


def _summary(catalogue: Catalogue) -> dict[str, Any]:
    money = {"currency": catalogue.currency, "price_year": catalogue.price_year}
    return {
        "catalogue": catalogue.name,
        **money,
        "parts": len(catalogue.parts),
        "catalogue_hash": catalogue.digest,
    }


def list_catalogues() -> pd.DataFrame:
    """The catalogues that ship with dots."""
    return frame_of(
        "catalogues", [_summary(read_catalogue([n]).catalogue) for n in shipped("catalogue")]
    )


def show_catalogue(
    *layers: FilePath, part: str | None = None, frequency_hz: float | None = None
) -> pd.DataFrame:
    """A row for each part, or for one. For one AC cable, `attrs` has its capability by length."""
    inputs = Inputs.load(None, {"catalogue": layers or None, "frequency_hz": frequency_hz}, DESIGN)
    catalogue, hz = inputs.catalogue, inputs.settings[Parts].frequency_hz
    if part is not None and part not in catalogue.by_id:
        raise InputError(f"{catalogue.name} has no part {part!r}. {suggest(part, catalogue.by_id)}")
    rows = [row for row in catalogue_rows(catalogue) if part in (None, row["id"])]
    lengths = _LENGTHS_KM if part and catalogue.by_id[part].has_ac_data else ()
    by_length = [_capability(catalogue.by_id[part or ""], km, hz) for km in lengths]
    return frame_of("catalogue", rows, **_summary(catalogue), frequency_hz=hz, capability=by_length)


def _capability(cable: Part, length_km: float, frequency_hz: float) -> dict[str, float | None]:
    ends, mid = (
        capability(route_of(((cable, length_km),), each), frequency_hz) for each in (False, True)
    )
    return {
        "length_km": length_km,
        "charging_current_a": charging_current_a(cable, length_km, frequency_hz),
        "deliverable_mw": ends.deliverable_mw if ends else None,
        "reactors_mvar": sum(ends.reactors_mvar) if ends else None,
        "mid_route_deliverable_mw": mid.deliverable_mw if mid else None,
    }


def check_catalogue(*layers: FilePath) -> pd.DataFrame:
    """A row for each warning. Faults raise one `InputError` that lists them all."""
    first, *others = _names(layers)
    loaded = read_catalogue([first, *others])
    doubts = _doubts(loaded.catalogue)
    if others and first in shipped("catalogue"):  # its own warnings would bury the user's
        known = _doubts(read_catalogue([first]).catalogue)
        doubts = [doubt for doubt in doubts if doubt not in known]
    rows = [{"part": d.part, "place": loaded.place_of(d), "warning": d.message} for d in doubts]
    return frame_of("check", rows, **_summary(loaded.catalogue))


def _doubts(catalogue: Catalogue) -> list[Doubt]:
    return [*likely_slips(catalogue), *unusable(catalogue, defaults()[Rules])]


def export_catalogue(*layers: FilePath, to: FilePath, force: bool = False) -> list[Path]:
    """Write a workbook (.xlsx), one table (.csv) or a folder of tables. Returns the files."""
    return write_catalogue(read_catalogue(_names(layers)).catalogue, Path(to), force)


def diff_catalogues(
    old: FilePath | list[FilePath],
    new: FilePath | list[FilePath],
    case: Case = None,
    **settings: Any,
) -> pd.DataFrame:
    """A row for each change. Given a site, `attrs` also says whether the verdict changes."""
    inputs = Inputs.load(case, settings, DESIGN)
    sides = {"old": inputs.updated({"catalogue": old}), "new": inputs.updated({"catalogue": new})}
    before, after = (side.catalogue for side in sides.values())
    if before.currency != after.currency:
        raise InputError(
            f"{before.name} is in {before.currency} and {after.name} in {after.currency}. "
            "Convert one; dots never mixes currencies."
        )
    findings: dict[str, Any] = {
        "old": _summary(before),
        "new": _summary(after),
        "currency": after.currency,
    }
    site = inputs.settings[Site]
    if site.capacity_mw or site.distance_km:
        verdicts = {name: _verdict(side) for name, side in sides.items()}
        changes = [
            {
                "metric": metric,
                "old": verdicts["old"].get(metric),
                "new": verdicts["new"].get(metric),
            }
            for metric in verdicts["old"] | verdicts["new"]
        ]
        picks = [{m: pick["id"] for m, pick in verdict.items()} for verdict in verdicts.values()]
        findings |= {"verdict_changes": picks[0] != picks[1], "verdicts": changes}
        findings["notes"] = list(unused_additions(sides["new"].brief))
        findings["inputs"] = sides["new"].record(DESIGN)
    return frame_of("diff", list(_changes(before, after)), **findings)


def _verdict(inputs: Inputs) -> dict[str, dict[str, Any]]:
    """The Γ-maximin pick on lifetime cost and on the chosen metric."""
    try:
        result = compare(appraise_all(inputs, generated=True), inputs, ["cost"])
    except NoDesignError:
        return {}
    picks = {metric: result.find(ids[0]) for metric, ids in result.picks.items()}
    return {
        m: {"id": d.id, "name": d.name, "bounds": getattr(d, METRICS[m].key)}
        for m, d in picks.items()
    }


def _changes(before: Catalogue, after: Catalogue) -> Iterator[dict[str, Any]]:
    for key in sorted(before.by_id | after.by_id):
        old, new = (part_cells(c.by_id[key]) if key in c.by_id else {} for c in (before, after))
        if not (old and new):
            yield {
                "part": key,
                "change": "added" if new else "withdrawn",
                "column": None,
                "old": None,
                "new": None,
            }
            continue
        for column in old | new:
            if old.get(column) != new.get(column):
                yield {
                    "part": key,
                    "change": "changed",
                    "column": column,
                    "old": old.get(column),
                    "new": new.get(column),
                }
