"""`design` and `evaluate`: gather the candidates, bound each, and choose."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from dots.errors import InputError, NoDesignError
from dots.fields import Location, Many
from dots.files.locations import locate
from dots.files.system_export import system_text
from dots.files.text import write_file
from dots.files.toml import read_toml
from dots.progress import track
from dots.settings.link import Decision, Site
from dots.settings.values import DESIGN, EVALUATE, SECTIONS
from dots.studies.appraisal import Design, appraise, inputs_of, system_of
from dots.studies.choice import compare
from dots.studies.comparison import Comparison
from dots.studies.inputs import Case, Inputs
from dots.studies.metrics import METRICS
from dots.topology.generate import generate, why_none
from dots.topology.system import System

FilePath = str | os.PathLike[str]


def design(case: Case = None, **settings: Any) -> Comparison:
    """List the links for a site, bound each, and choose. Settings go by name, over the case's."""
    inputs = Inputs.load(case, settings, DESIGN)
    return compare(appraise_all(inputs, generated=True), inputs, METRICS, DESIGN)


def evaluate(
    *systems: FilePath | Sequence[FilePath], case: Case = None, **settings: Any
) -> Comparison:
    """Bound and compare system files. One of them may instead be a case."""
    names = [
        name
        for each in (*systems, settings.get("systems") or ())
        for name in Many(Location()).parse(each)
    ]
    if case is None and (case := next(filter(_is_case, names), None)):
        names.remove(case)
    inputs = Inputs.load(case, settings | {"systems": names or None}, EVALUATE)
    if not inputs.systems:
        raise InputError(
            "There is nothing to evaluate. Give a system file, or a case that lists systems."
        )
    return compare(appraise_all(inputs, generated=False), inputs, METRICS, EVALUATE)


def _is_case(name: str) -> bool:
    table = read_toml(locate(name, "system", "case"))
    return not {"paths", "components"} & table.keys() and bool(
        {*SECTIONS, "systems"} & table.keys()
    )


def save_system(design: Design, path: FilePath, *, force: bool = False) -> None:
    """Write a design as a system file, which `evaluate` gives the same figures for."""
    write_file(
        Path(path), system_text(system_of(design), inputs_of(design).catalogue.currency), force
    )


def generates(inputs: Inputs) -> bool:
    """Whether a study should list designs for a site, or only take the systems that it is given."""
    return inputs.settings[Site].distance_km is not None or not inputs.systems


def appraise_all(inputs: Inputs, generated: bool) -> list[Design]:
    builds: list[Callable[[], System]] = [partial(_same, system) for system in inputs.systems]
    if generated:
        brief, technologies = (
            inputs.brief,
            tuple(dict.fromkeys(inputs.settings[Decision].technology)),
        )
        builds += [partial(layout.build, brief) for layout in generate(brief, technologies)]
        if not builds:
            site = f"{brief.site.capacity_mw:g} MW at {brief.site.distance_km:g} km"
            raise NoDesignError(
                f"No design for {site} meets the rules.\n{why_none(brief, technologies)}"
            )
    inputs.settings.require("owner")
    tasks = list(product(builds, dict.fromkeys(inputs.developer.owner)))
    return [appraise(build, inputs, owner) for build, owner in track(tasks, len(tasks), "Designs")]


def _same(system: System) -> System:
    return system
