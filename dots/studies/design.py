"""`design` and `evaluate`: gather the candidates, bound each, and choose."""

import os
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from dots.decision import selection
from dots.errors import InputError, NoDesignError, warn
from dots.fields import Location, Many
from dots.files.locations import locate
from dots.files.system import system_text
from dots.files.text import write_file
from dots.files.toml import read_toml
from dots.interval import Interval
from dots.progress import track
from dots.settings.link import Decision, Site
from dots.settings.values import DESIGN, EVALUATE, SECTIONS
from dots.studies.appraisal import Design, appraise, gain, inputs_of, system_of
from dots.studies.comparison import Comparison
from dots.studies.inputs import Case, Inputs
from dots.studies.limits import exclusions, limits_on, why_none_allowed
from dots.studies.metrics import METRICS
from dots.topology.generate import generate, why_none
from dots.topology.system import System

FilePath = str | os.PathLike[str]


def design(case: Case = None, **settings: Any) -> Comparison:
    """List the links for a site, bound each, and choose. Settings go by name, over the case's."""
    inputs = Inputs.load(case, settings, DESIGN)
    return compare(appraise_all(inputs, generated=True), inputs, METRICS, DESIGN)


def evaluate(*systems: FilePath | Sequence[FilePath], case: Case = None, **settings: Any) -> Comparison:
    """Bound and compare system files. One of them may instead be a case."""
    names = [name for each in (*systems, settings.get("systems") or ()) for name in Many(Location()).parse(each)]
    if case is None and (case := next(filter(_is_case, names), None)):
        names.remove(case)
    inputs = Inputs.load(case, settings | {"systems": names or None}, EVALUATE)
    if not inputs.systems:
        raise InputError("There is nothing to evaluate. Give a system file, or a case that lists systems.")
    return compare(appraise_all(inputs, generated=False), inputs, METRICS, EVALUATE)


def _is_case(name: str) -> bool:
    table = read_toml(locate(name, "system", "case"))
    return not {"paths", "components"} & table.keys() and bool({*SECTIONS, "systems"} & table.keys())


def save_system(design: Design, path: FilePath, *, force: bool = False) -> None:
    """Write a design as a system file, which `evaluate` gives the same figures for."""
    write_file(Path(path), system_text(system_of(design), inputs_of(design).catalogue.currency), force)


def generates(inputs: Inputs) -> bool:
    """Whether a study should list designs for a site, or only take the systems that it is given."""
    return inputs.settings[Site].distance_km is not None or not inputs.systems


def appraise_all(inputs: Inputs, generated: bool) -> list[Design]:
    builds: list[Callable[[], System]] = [partial(_same, system) for system in inputs.systems]
    if generated:
        brief, technologies = inputs.brief, tuple(dict.fromkeys(inputs.settings[Decision].technology))
        builds += [partial(layout.build, brief) for layout in generate(brief, technologies)]
        if not builds:
            site = f"{brief.site.capacity_mw:g} MW at {brief.site.distance_km:g} km"
            raise NoDesignError(f"No design for {site} meets the rules.\n{why_none(brief, technologies)}")
    return [appraise(build, inputs) for build in track(builds, len(builds), "Designs")]


def _same(system: System) -> System:
    return system


def within_limits(designs: Sequence[Design], decision: Decision) -> list[Design]:
    limits = limits_on(designs, decision)
    if not (allowed := selection.allowed(len(designs), limits)):
        raise NoDesignError(why_none_allowed(designs, limits, decision))
    return [designs[i] for i in allowed]


def gains_of(designs: Sequence[Design], metric: str) -> list[Interval]:
    gains = [gain(design, metric) for design in designs]
    if None in gains:
        raise InputError(
            f"{METRICS[metric].label} is undefined for {designs[gains.index(None)].id}, which has "
            "no CAPEX or delivers nothing. Give its components a capex_m, or choose another --metric."
        )
    return [each for each in gains if each]


def compare(
    designs: Sequence[Design], inputs: Inputs, metrics: Iterable[str] = (), sections: Iterable[type] = ()
) -> Comparison:
    """Choose on the settings' metric, and find the Γ-maximin pick on each of `metrics` too."""
    decision = inputs.settings[Decision]
    allowed = within_limits(designs, decision)
    _warn_of_sampling(allowed)
    limits, gains = limits_on(designs, decision), gains_of(designs, decision.metric)
    picks = {
        metric: selection.gamma_maximin(gains_of(designs, metric), limits)
        for metric in dict.fromkeys((*metrics, decision.metric))
        if all(gain(each, metric) for each in designs)
    }
    safest = picks[decision.metric]
    kept = {
        "gamma-maximin": safest,
        "gamma-maximax": selection.gamma_maximax(gains, limits),
        "interval-dominance": selection.undominated(gains, max(gains[i].lower for i in safest), limits),
    }
    regret: dict[str, float] = {}
    end = 1 if decision.criterion == "gamma-maximax" else 0
    scores = {each.id: float(f"{bounds[end]:.10g}") for each, bounds in zip(designs, gains, strict=True)}
    ranked = sorted(allowed, key=lambda each: (-scores[each.id], each.capex_m, each.id))
    rank = {each.id: n for n, each in enumerate(ranked)}

    def ids(positions: list[int]) -> tuple[str, ...]:
        return tuple(sorted((designs[i].id for i in positions), key=rank.__getitem__))

    return Comparison(
        designs=tuple(ranked),
        metric=decision.metric,
        criterion=decision.criterion,
        chosen=ids(kept[decision.criterion]),
        gamma_maximin=ids(safest),
        gamma_maximax=ids(kept["gamma-maximax"]),
        interval_dominance=ids(kept["interval-dominance"]),
        picks={metric: ids(positions) for metric, positions in picks.items()},
        max_regret=regret,
        excluded=exclusions(limits),
        inputs=inputs.record(sections),
    )


def _warn_of_sampling(designs: Sequence[Design]) -> None:
    if errors := [each.standard_error for each in designs if each.standard_error is not None]:
        warn(
            f"{len(errors)} of {len(designs)} designs could not be solved exactly and were simulated. "
            f"The standard error of the income factor is at most {max(errors):.1g}."
        )
