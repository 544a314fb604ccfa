"""How an intact system shares the power among its components, and so what it loses."""

from typing import NamedTuple

import networkx as nx

from dots.topology.reduction import END, PARALLEL, SERIES, START, Group, Shape, shape_of
from dots.topology.system import System

_SLICES = 16
_UNITS_PER_MW = 1000  # the network simplex needs whole numbers


class Losses(NamedTuple):
    """At a flow of F MW, the loss in MW is `idle_mw + per_mw2 * F**2`."""

    idle_mw: float
    per_mw2: float


def losses_of(system: System) -> Losses:
    components, sources = system.components, system.sources

    def fold(shape: Shape) -> tuple[float, float]:
        """What a shape can carry, and its loss per MW squared."""
        if isinstance(shape, str):
            if shape in sources:
                return sources[shape], 0.0
            return min(components[shape].mw, system.capacity_mw), components[shape].loss_per_mw2
        if not shape.members:
            return system.capacity_mw, 0.0
        mws, losses = zip(*map(fold, shape.members), strict=True)
        if shape.kind == SERIES:
            return min(mws), sum(losses)
        total, flows = (sum(mws), mws) if shape.kind == PARALLEL else _spread(shape, mws)
        return total, sum(k * (flow / total) ** 2 for k, flow in zip(losses, flows, strict=True))

    lossy = any(component.loss_per_mw2 for component in components.values())
    idle_mw = sum(component.idle_loss_mw for component in components.values())
    return Losses(idle_mw, fold(shape_of(system))[1] if lossy else 0.0)


def _spread(mesh: Group, mws: tuple[float, ...]) -> tuple[float, tuple[float, ...]]:
    """A maximum flow that loads the links as evenly as it can: each further slice costs more."""
    graph: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    for (a, b), mw in zip(mesh.links, mws, strict=True):
        size = max(round(mw * _UNITS_PER_MW / _SLICES), 1)
        graph.add_edges_from((a, b, {"capacity": size, "weight": n + 1}) for n in range(_SLICES))
    graph.add_edge(END, START, weight=-_SLICES * len(mws) - 1)  # a reward for each unit delivered
    _, flow = nx.network_simplex(graph)
    return (
        flow[END][START][0] / _UNITS_PER_MW,
        tuple(sum(flow[a][b].values()) / _UNITS_PER_MW for a, b in mesh.links),
    )
