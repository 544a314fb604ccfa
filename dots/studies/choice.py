"""Apply the limits and the criteria to appraised designs."""

from collections.abc import Iterable, Iterator, Sequence

from dots.decision import selection, shared
from dots.errors import InputError, NoDesignError
from dots.interval import Interval
from dots.progress import track
from dots.settings.link import TECHNOLOGIES, Decision
from dots.studies.appraisal import Design, gain
from dots.studies.comparison import Comparison
from dots.studies.inputs import Inputs
from dots.studies.limits import exclusions, limits_on, why_none_allowed
from dots.studies.metrics import METRICS
from dots.studies.unknowns import gain_surface
from dots.topology.usable import unused_additions

_MAX_RIVALS = 2_000


def within_limits(designs: Sequence[Design], decision: Decision) -> list[Design]:
    limits = limits_on(designs, decision)
    if not (allowed := selection.allowed(len(designs), limits)):
        raise NoDesignError(why_none_allowed(designs, limits, decision))
    return [designs[i] for i in allowed]


def gains_of(designs: Sequence[Design], metric: str) -> list[Interval]:
    gains = [gain(design, metric) for design in designs]
    if None in gains:
        lacking = designs[gains.index(None)]
        why = (
            "a developer owns it" if lacking.npv_m is None else "it needs a capex_m and some energy"
        )
        raise InputError(
            f"{METRICS[metric].label} is undefined for {lacking.id}: {why}. Choose another "
            "--metric."
        )
    return [each for each in gains if each]


def compare(
    designs: Sequence[Design],
    inputs: Inputs,
    metrics: Iterable[str] = (),
    names: Sequence[str] = (),
) -> Comparison:
    """Choose on the settings' metric, and find the Γ-maximin pick on each of `metrics` too.

    `names` are the settings to record as the result's inputs.
    """
    decision = inputs.settings[Decision]
    allowed = within_limits(designs, decision)
    limits, gains = limits_on(designs, decision), gains_of(designs, decision.metric)
    picks = {
        metric: selection.gamma_maximin(gains_of(designs, metric), limits)
        for metric in dict.fromkeys((*metrics, decision.metric))
        if all(gain(each, metric) for each in designs)
    }
    safest = picks[decision.metric]
    assured = max(gains[i].lower for i in safest)
    rivals = selection.undominated(gains, assured, limits)
    # Studies that compare many times record no inputs, and skip the solve that they never read.
    is_hopeful = names or decision.criterion == "gamma-maximax"
    kept = {
        "gamma-maximin": safest,
        "gamma-maximax": selection.gamma_maximax(gains, limits) if is_hopeful else [],
        "interval-dominance": rivals,
    }
    regret: dict[str, float] = {}
    if decision.criterion not in kept:
        # A dominated design can be neither maximal nor the least regretted, so it needs no search.
        maximal, regrets = _with_shared_unknowns(
            [designs[i] for i in rivals], decision.metric, assured
        )
        kept["maximality"] = [rivals[i] for i in maximal]
        kept["minimax-regret"] = [
            rivals[i] for i in selection.best([-each for each in regrets], ())
        ]
        regret = {designs[i].id: each for i, each in zip(rivals, regrets, strict=True)}

    chosen = {designs[i].id for i in kept[decision.criterion]}
    end = 1 if decision.criterion == "gamma-maximax" else 0
    scores = {
        each.id: float(f"{bounds[end]:.10g}") for each, bounds in zip(designs, gains, strict=True)
    }
    ranked = sorted(allowed, key=lambda d: (d.id not in chosen, -scores[d.id], d.capex_m, d.id))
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
        interval_dominance=ids(rivals),
        picks={metric: ids(positions) for metric, positions in picks.items()},
        max_regret=regret,
        excluded=exclusions(limits),
        notes=tuple(_notes(designs, inputs, "distance_km" in names)),
        inputs=inputs.record(names),
    )


def _with_shared_unknowns(
    designs: list[Design], metric: str, scale: float
) -> tuple[list[int], list[float]]:
    if len(designs) > _MAX_RIVALS:
        raise InputError(
            f"{len(designs):,} designs are undominated, and this criterion compares at most "
            f"{_MAX_RIVALS:,}. Set a limit such as --budget, or use interval-dominance."
        )
    advantage = shared.advantages(
        [gain_surface(d, metric) for d in track(designs, len(designs), "Shared rates")]
    )
    return shared.maximal(advantage, scale), shared.max_regret(advantage)


def _notes(designs: Sequence[Design], inputs: Inputs, generated: bool) -> Iterator[str]:
    decision = inputs.settings[Decision]
    if generated:
        yield from unused_additions(inputs.brief, decision.technology)
    if errors := [each.standard_error for each in designs if each.standard_error is not None]:
        yield (
            f"{len(errors)} of {len(designs)} designs had to be simulated; the standard error of "
            f"the income factor is at most {max(errors):.1g}."
        )
    if unpriced := [each.id for each in designs if not each.capex_m]:
        yield f"No CAPEX is given for {', '.join(unpriced)}, so the money figures leave it out."
    if len({each.capacity_mw for each in designs}) > 1:
        yield "These designs serve farms of different capacity, so their totals do not compare."
    wanted = decision.technology or TECHNOLOGIES
    if generated and (absent := [t for t in wanted if all(d.technology != t for d in designs)]):
        yield f"No {' or '.join(absent)} design meets the rules; --technology {absent[0]} says why."
