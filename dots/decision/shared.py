"""Criteria for options whose gains depend on the same unknowns: maximality and minimax regret."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dots.decision.selection import tolerance
from dots.decision.surface import Array, on_grid

_GRID_POINTS = 20_000
_MOST_PER_AXIS = 41


class Gain(NamedTuple):
    unknowns: tuple[str, ...]  # sorted; one for each axis of `values`
    values: Array  # at the nodes of `dots.decision.surface`


def advantages(gains: Sequence[Gain]) -> Array:
    """The most by which option i can beat option j, over every value of the unknowns.

    The search is over a dense grid, since a difference need not be greatest at a corner.
    """
    most_axes = max(len(gain.unknowns) for gain in gains)
    points = min(int(_GRID_POINTS ** (1 / max(most_axes, 1))), _MOST_PER_AXIS)
    families: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for position, gain in enumerate(gains):
        families[gain.unknowns].append(position)
    grids = {
        key: np.array([on_grid(gains[i].values, points) for i in members])
        for key, members in families.items()
    }

    def private(own: tuple[str, ...], other: tuple[str, ...]) -> tuple[int, ...]:
        return tuple(axis for axis, name in enumerate(own, start=1) if name not in other)

    result = np.empty((len(gains), len(gains)))
    for ours, winners in families.items():
        for theirs, losers in families.items():
            # An unknown that only one side depends on is free to take that side's extreme.
            high = grids[ours].max(axis=private(ours, theirs)).reshape(len(winners), -1)
            low = grids[theirs].min(axis=private(theirs, ours)).reshape(len(losers), -1)
            for winner, row in zip(winners, high, strict=True):
                result[winner, losers] = (row - low).max(axis=1)
    return result


def maximal(advantage: Array, scale: float) -> list[int]:
    """The options that no other beats at every value. `scale` is the size of the gains."""
    return np.flatnonzero((advantage >= -tolerance(scale)).all(axis=1)).tolist()


def max_regret(advantage: Array) -> list[float]:
    """For each option, the most that choosing it could cost against the best in hindsight."""
    return [float(each) for each in advantage.max(axis=0)]
