"""The technology map."""

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from dots.report.document import Found, Rows
from dots.report.figures.drawing import (
    BLUE,
    GREY,
    ORANGE,
    canvas,
    legend_below,
    tile,
)
from dots.studies.metrics import METRICS


def technology_map(rows: Rows, found: Found) -> Figure:
    inputs = found["inputs"]
    kinds = {
        ("hvac", True): ("HVAC surely wins", ORANGE),
        ("undecided", True): ("Undecided; the pick is HVAC", "#f7e3b5"),
        ("undecided", False): ("Undecided; the pick is HVDC", "#bfdcee"),
        ("hvdc", False): ("HVDC surely wins", BLUE),
        ("no design", False): ("No design", GREY),
    }
    codes = [list(kinds).index((row["verdict"], row["technology"] == "hvac")) for row in rows]
    figure, (axes,) = canvas(
        f"HVAC or HVDC, on {METRICS[inputs['metric']].label}",
        min(2.2 + 0.25 * len(inputs["capacities_mw"]), 6.5),
    )
    xs, ys = (
        [f"{value:g}" for value in inputs[name]] for name in ("distances_km", "capacities_mw")
    )
    tile(axes, xs, ys, codes, [colour for _, colour in kinds.values()])
    lone = [
        n for n, row in enumerate(rows) if bool(row["hvac_designs"]) != bool(row["hvdc_designs"])
    ]
    dots = axes.scatter(
        [n % len(xs) + 0.5 for n in lone],
        [n // len(xs) + 0.5 for n in lone],
        s=7,
        color="white",
        edgecolors="black",
        linewidths=0.4,
        label="The other has no design",
    )
    axes.set(xlabel="Distance offshore, km", ylabel="Capacity, MW")
    key = [
        Patch(color=colour, label=name)
        for n, (name, colour) in enumerate(kinds.values())
        if n in codes
    ]
    legend_below(figure, key + [dots] * bool(lone), 3)
    return figure
