"""Lay out a single-line diagram from a system's graph. The HTML template draws it."""

from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

import networkx as nx

from dots.topology.system import GRID, System

_COLUMN, _ROW, _MARGIN = 128, 62, 56
_SYMBOLS = ("transformer", "converter", "cable")


class Node(NamedTuple):
    x: float
    y: float
    symbol: str  # wind, grid, busbar, tie, box, or one of _SYMBOLS
    name: str
    detail: str
    reach: tuple[float, float]  # top and bottom of a busbar


class Diagram(NamedTuple):
    width: float
    height: float
    nodes: list[Node]
    wires: list[str]  # SVG paths


def diagram_of(system: System) -> Diagram:
    graph = system.graph.subgraph(name for name in system.graph if system.graph.degree(name))
    ties = {
        name: list(graph.succ[name])
        for name in system.components
        if name in graph
        and len(graph.succ[name]) == 2
        and set(graph.succ[name]) == set(graph.pred[name])
    }
    ties = {name: ends for name, ends in ties.items() if not set(ends) & set(ties)}
    order = {name: n for n, name in enumerate(system.graph)}
    flow = graph.subgraph(name for name in graph if name not in ties)
    columns = _columns(flow)
    height = _ROW * max(map(len, columns)) + _ROW * bool(ties)
    at: dict[str, tuple[float, float]] = {}
    for n, names in enumerate(columns):
        pull = {
            name: fmean([at[p][1] for p in flow.pred[name] if p in at] or [0]) for name in names
        }
        for row, name in enumerate(sorted(names, key=lambda name: (pull[name], order[name]))):
            at[name] = (_MARGIN + n * _COLUMN, 20 + height * (row + 0.5) / len(names))
    for name, (a, b) in ties.items():
        at[name] = ((at[a][0] + at[b][0]) / 2, (at[a][1] + at[b][1]) / 2)

    busbars = {name for name, component in system.components.items() if component.is_busbar}
    wires = [f"M{at[a][0]:g},{at[a][1]:g}L{at[b][0]:g},{at[b][1]:g}" for a, b in ties.values()]
    levels = defaultdict(list)
    for a, b in sorted(flow.edges, key=lambda edge: (order[edge[0]], order[edge[1]])):
        (x0, y0), (x1, y1) = at[a], at[b]
        if abs(x1 - x0) > _COLUMN and y0 == y1:  # bow over whatever lies between
            wires.append(f"M{x0:g},{y0:g}Q{(x0 + x1) / 2:g},{y0 + _ROW * 1.2:g} {x1:g},{y1:g}")
            continue
        # A wire meets a busbar at its own height; otherwise it slants, so that none seem joined.
        if b in busbars:
            levels[b].append(y1 := y0)
        elif a in busbars:
            levels[a].append(y0 := y1)
        lead = 0.3 * _COLUMN if x1 > x0 else 0
        wires.append(f"M{x0:g},{y0:g}H{x0 + lead:g}L{x1 - lead:g},{y1:g}H{x1:g}")
    nodes = []
    for name, (x, y) in at.items():
        heights = [y, *levels[name]]
        symbol, detail = _symbol(system, name)
        nodes.append(
            Node(
                x,
                y,
                "tie" if name in ties else symbol,
                name,
                detail,
                (min(heights) - 10, max(heights) + 10),
            )
        )
    return Diagram(2 * _MARGIN + _COLUMN * (len(columns) - 1), height + 36, nodes, wires)


def _columns(flow: "nx.DiGraph[str]") -> list[list[str]]:
    """Components by their distance along the flow. Edges that would close a loop are set aside."""
    forward: nx.DiGraph[str] = nx.DiGraph()
    forward.add_nodes_from(flow)
    finished = {name: n for n, name in enumerate(nx.dfs_postorder_nodes(flow))}
    forward.add_edges_from((a, b) for a, b in flow.edges if finished[a] > finished[b])
    return [list(generation) for generation in nx.topological_generations(forward)]


def _symbol(system: System, name: str) -> tuple[str, str]:
    if name in system.sources:
        return "wind", f"{system.sources[name]:.0f} MW"
    if name == GRID:
        return "grid", ""
    component = system.components[name]
    if component.is_busbar:
        return "busbar", ""
    figures = [f"{component.mw:.0f} MW"] * bool(component.rating_mw) + [
        f"{component.length_km:g} km"
    ] * bool(component.length_km)
    return next(
        (symbol for symbol in _SYMBOLS if component.kind.endswith(symbol)), "box"
    ), ", ".join(figures)
