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


@functools.lru_cache(maxsize=64)
def _weights(output: Output) -> Array:
    return output.on_grid(LEVELS.size)


def _mean_flow(capacity: Capacity, power: int = 1) -> Array:
    return np.asarray(capacity.probability @ capacity.flow**power / capacity.probability.sum())


def delivered_by_level(capacity_mw: float, capacity: Capacity, losses: Losses) -> Array:
    """What arrives on average at each of `LEVELS`, over the capacity. It is negative in a calm."""
    lost = losses.idle_mw / capacity_mw + losses.per_mw2 * capacity_mw * _mean_flow(capacity, 2)
    return _mean_flow(capacity) - lost


def deliver(capacity_mw: float, capacity: Capacity, losses: Losses, output: Output) -> Delivery:
    """Failures are taken to be independent of the wind."""
    weights = _weights(output)
    made = float(weights @ LEVELS)
    intact = min(float((capacity.flow @ weights).max()), made)
    carried = min(float(_mean_flow(capacity) @ weights), intact)
    arrived = min(
        max(float(delivered_by_level(capacity_mw, capacity, losses) @ weights), 0), carried
    )
    gwh = capacity_mw * HOURS_PER_YEAR / 1e3
    return Delivery(
        *(gwh * each for each in (arrived, made - intact, intact - carried, carried - arrived))
    )
