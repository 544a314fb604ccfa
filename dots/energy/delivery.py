"""A year's energy, from what the turbines could make to what reaches the grid."""

import functools
from typing import NamedTuple

import numpy as np

from dots.constants import HOURS_PER_YEAR
from dots.energy.wind import Output
from dots.reliability.capacity import LEVELS, Capacity
from dots.topology.flow import Array
from dots.topology.loading import Losses


class Delivery(NamedTuple):
    delivered_gwh: float
    curtailed_gwh: float  # too much for the link even when it is intact
    outage_gwh: float
    loss_gwh: float

    @property
    def lost_gwh(self) -> float:
        return self.curtailed_gwh + self.outage_gwh + self.loss_gwh


@functools.lru_cache(maxsize=64)
def _weights(output: Output) -> Array:
    return output.on_grid(LEVELS.size)


def deliver(capacity_mw: float, capacity: Capacity, losses: Losses, output: Output) -> Delivery:
    """Failures are taken to be independent of the wind."""
    weights, flow = _weights(output), capacity.flow
    probability = capacity.probability / capacity.probability.sum()
    made = float(weights @ LEVELS)
    intact = min(float((flow @ weights).max()), made)
    carried = min(float(probability @ flow @ weights), intact)
    squared = float(probability @ np.square(flow) @ weights)
    lost = min(losses.idle_mw / capacity_mw + losses.per_mw2 * capacity_mw * squared, carried)
    gwh = capacity_mw * HOURS_PER_YEAR / 1e3
    return Delivery(gwh * (carried - lost), gwh * (made - intact), gwh * (intact - carried), gwh * lost)
