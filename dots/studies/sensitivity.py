"""`sensitivity`: how the verdict moves as settings vary, one at a time or two together."""

from collections.abc import Callable, Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import pandas as pd

from dots.errors import InputError, NoDesignError
from dots.fields import Number, Range
from dots.interval import Interval
from dots.progress import showing, track
from dots.settings.farm import Farm
from dots.settings.link import Decision
from dots.settings.studies import Sensitivity
from dots.settings.values import DESIGN, FARM, FIELDS, SENSITIVITY
from dots.studies.choice import compare
from dots.studies.design import appraise_all, generates
from dots.studies.frames import ends, frame_of
from dots.studies.inputs import Case, Inputs
from dots.studies.metrics import IRR, METRICS
from dots.studies.variations import combinations, label, variations

_HALVINGS = 10
_MOST_FLIPS = 4  # between two neighbouring values


class _Verdict(NamedTuple):
    id: str
    name: str
    technology: str | None
    rivals: str  # the kinds of option that interval dominance keeps
    undominated: int
    bounds: Mapping[str, Interval | None]  # of the metric, for every option


_Judge = Callable[[Mapping[str, Any]], _Verdict]


def sensitivity(case: Case = None, **settings: Any) -> pd.DataFrame:
    """A row for each value tried. `attrs` holds the base verdict and where it flips."""
    inputs = Inputs.load(case, settings, SENSITIVITY)
    terms, is_farm = inputs.settings[Sensitivity], inputs.settings.given(Farm)
    if not terms.vary:
        raise InputError("There is nothing to vary. Give --vary, such as --vary interest_rate=0.01,0.03,0.05.")
    sections = FARM if is_farm else DESIGN
    varied = variations(terms.vary, inputs, sections)
    if "metric" in varied:
        raise InputError("Cannot vary the metric, since the rows would not compare. Run once for each.")
    metric = IRR if is_farm else METRICS[inputs.settings[Decision].metric]
    verdict_of = _farm_verdict if is_farm else _link_verdict

    def judge(changes: Mapping[str, Any]) -> _Verdict:
        try:
            with showing(False):
                return verdict_of(inputs.updated(changes))
        except NoDesignError:
            return _Verdict("no design", "no design", None, "no design", 0, {})

    base = verdict_of(inputs)
    own = "" if is_farm else base.id

    def row(verdict: _Verdict) -> dict[str, Any]:
        return (
            {name: getattr(verdict, name) for name in ("id", "name", "technology", "rivals", "undominated")}
            | {"flipped": verdict.id != base.id}
            | ends(metric.key, verdict.bounds.get("" if is_farm else verdict.id))
            | ends("base_pick", verdict.bounds.get(own))
        )

    findings = {"metric": metric._asdict(), "base": row(base), "varied": list(varied), "inputs": inputs.record(sections)}
    if terms.decision_map:
        if len(varied) != 2:
            raise InputError(f"A decision map varies two settings, not {len(varied)}. Give --vary twice.")
        points = combinations(varied)
        rows = [{n: label(v) for n, v in at.items()} | row(judge(at)) for at in track(points, len(points), "Points")]
        return frame_of("decision-map", rows, **findings)

    rows, flips, worst = [], [], {}
    sign = 1 if metric.higher_is_better else -1
    for name, values in track(varied.items(), len(varied), "Settings"):
        verdicts = [judge({name: value}) for value in track(values, len(values), name)]
        rows += [{"setting": name, "value": label(v)} | row(each) for v, each in zip(values, verdicts, strict=True)]
        flips += _flips(name, dict(zip(map(label, values), verdicts, strict=True)), judge)
        # Only values that leave the first pick standing say how bad things can get for it.
        scored = [(b.scaled(sign).lower, n) for n, v in enumerate(verdicts) if (b := v.bounds.get(own))]
        start = base.bounds[own]
        if scored and start and min(scored)[0] < start.scaled(sign).lower:
            worst[name] = values[min(scored)[1]]
    if len(varied) > 1:
        rows.append({"setting": "worst case", "value": None} | row(judge(worst)))
    return frame_of("sensitivity", rows, **findings, flips=flips, worst_case={n: label(v) for n, v in worst.items()})


def _link_verdict(inputs: Inputs) -> _Verdict:
    result = compare(appraise_all(inputs, generates(inputs)), inputs)
    pick, key, rivals = result.designs[0], METRICS[result.metric].key, set(result.interval_dominance)
    owners = len(inputs.developer.owner) > 1
    kinds = {f"{d.owner} " * owners + (d.technology or d.id) for d in result.designs if d.id in rivals}
    bounds = {design.id: getattr(design, key) for design in result.designs}
    return _Verdict(pick.id, pick.name, pick.technology, ", ".join(sorted(kinds)), len(rivals), bounds)


def _farm_verdict(inputs: Inputs) -> _Verdict:
    from dots.studies.farm import returns  # it brings in scipy, which link studies do without
    from dots.studies.farm_inputs import scenarios

    result = returns(scenarios(inputs).projects)
    npv = result["npv_m"]
    assert npv
    word = "pays" if npv.lower >= 0 else "does not pay" if npv.upper < 0 else "may pay"
    return _Verdict(word, f"The farm {word}", None, word, 1, {"": result["irr"]})


def _flips(name: str, verdicts: Mapping[Any, _Verdict], judge: _Judge) -> Iterator[dict[str, Any]]:
    """Bisect between neighbouring numbers whose verdicts differ."""
    field = FIELDS[name].type
    number = field.end if isinstance(field, Range) else field
    whole = isinstance(number, Number) and number.whole

    def same(a: _Verdict, b: _Verdict) -> bool:
        # Every capacity has designs of its own, so only a change of technology counts there.
        return (a.technology, a.id) == (b.technology, b.id) or (name == "capacity_mw" and a.technology == b.technology is not None)

    numbers = sorted(value for value in verdicts if isinstance(value, int | float) and not isinstance(value, bool))
    for start, stop in pairwise(numbers):
        low, before = start, verdicts[start]
        for _ in range(_MOST_FLIPS):
            high, after = stop, verdicts[stop]
            if same(before, after):
                break
            for _ in range(_HALVINGS):
                middle = (low + high) // 2 if whole else (low + high) / 2
                if middle == low:
                    break
                found = judge({name: middle})
                low, high, after = (middle, high, after) if same(before, found) else (low, middle, found)
            yield {"setting": name, "between": [low, high], "from": before.id, "to": after.id, "to_name": after.name}
            low, before = high, after
