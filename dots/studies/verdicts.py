"""The verdict of a link study or of a farm, as some of its settings change."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from dots.errors import NoDesignError
from dots.interval import Interval, ends
from dots.progress import showing
from dots.settings.farm import Farm
from dots.settings.link import Decision
from dots.studies.choice import compare
from dots.studies.design import appraise_all, generates
from dots.studies.inputs import Inputs
from dots.studies.metrics import FOLLOWED, METRICS, Metric

_FARM_VERDICTS = ("pays", "may pay", "does not pay")


class Verdict(NamedTuple):
    id: str
    name: str
    technology: str | None
    rivals: str  # the kinds of option that interval dominance keeps
    undominated: int
    bounds: Mapping[str, Interval | None]  # of the metric, for every option


@dataclass(frozen=True)
class Judge:
    inputs: Inputs

    @cached_property
    def is_farm(self) -> bool:
        return self.inputs.settings.given(Farm)

    @cached_property
    def metric_name(self) -> str:
        return "irr" if self.is_farm else self.inputs.settings[Decision].metric

    @property
    def metric(self) -> Metric:
        return FOLLOWED[self.metric_name]

    @cached_property
    def base(self) -> Verdict:
        return self._verdict(self.inputs)

    def __call__(self, changes: Mapping[str, Any]) -> Verdict:
        try:
            with showing(False):
                return self._verdict(self.inputs.updated(changes))
        except NoDesignError:
            return Verdict("no design", "no design", None, "no design", 0, {})

    def _verdict(self, inputs: Inputs) -> Verdict:
        return _of_farm(inputs) if self.is_farm else _of_link(inputs)

    def row(self, verdict: Verdict) -> dict[str, Any]:
        """The pick there, and how the first pick fares there."""
        row = verdict._asdict()
        bounds = row.pop("bounds")
        row["flipped"] = verdict.id != self.base.id
        return (
            row
            | ends(self.metric.key, bounds.get(verdict.id))
            | ends("base_pick", bounds.get(self.base.id))
        )


def _of_link(inputs: Inputs) -> Verdict:
    result = compare(appraise_all(inputs, generates(inputs)), inputs)
    pick, rivals = result.designs[0], set(result.interval_dominance)
    owners = len(inputs.developer.owner) > 1
    kinds = {
        f"{d.owner} " * owners + (d.technology or d.id) for d in result.designs if d.id in rivals
    }
    bounds = {design.id: getattr(design, METRICS[result.metric].key) for design in result.designs}
    return Verdict(
        pick.id, pick.name, pick.technology, ", ".join(sorted(kinds)), len(rivals), bounds
    )


def _of_farm(inputs: Inputs) -> Verdict:
    from dots.studies.farm import returns  # it brings in scipy, which link studies do without
    from dots.studies.farm_inputs import scenarios

    result = returns(scenarios(inputs).projects)
    word = _FARM_VERDICTS[sum(end < 0 for end in result["npv_m"] or ())]
    return Verdict(
        word, f"The farm {word}", None, word, 1, dict.fromkeys(_FARM_VERDICTS, result["irr"])
    )
