"""Which components cause the downtime."""

from collections.abc import Mapping, Sequence
from functools import partial

from dots.progress import track
from dots.reliability.blocks import TooManyStatesError, block_of, worst
from dots.reliability.capacity import capacity_of
from dots.topology.system import Component, System


def downtime(system: System, groups: Mapping[str, Sequence[str]]) -> dict[str, float]:
    """The availability gained, at the worst rates, if a group of identical components never failed.

    Empty for a system too large to solve exactly.
    """

    def rates(perfect: Component | None, component: Component) -> tuple[float, float]:
        return (0.0, 1.0) if component == perfect else worst(component)

    def availability(perfect: Component | None) -> float:
        return capacity_of(block_of(system, partial(rates, perfect))).availability

    first = {label: system.components[names[0]] for label, names in groups.items()}
    try:
        base = availability(None)
        gains = {
            label: max(availability(c) - base, 0)
            for label, c in track(first.items(), len(first), "Causes of downtime")
            if c.failure_rate.upper
        }
    except TooManyStatesError:
        return {}
    return dict(sorted(gains.items(), key=lambda item: -item[1]))
