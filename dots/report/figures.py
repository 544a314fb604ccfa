"""Figures of a comparison and of the studies of a link."""

from collections import defaultdict

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from dots.report.catalogue import Found, Rows
from dots.report.comparison import bounds_of, worst_and_best
from dots.report.document import Units, cell, headline, is_missing
from dots.report.drawing import BLUE, GREEN, GREY, ORANGE, PALETTE, RED, TECHNOLOGIES, canvas, legend_below, shortened, tile
from dots.report.studies import letters
from dots.studies.comparison import Comparison
from dots.studies.metrics import METRICS, Metric

_MOST_LABELLED = 30
_OWN = ("Other system", GREEN)


def intervals(result: Comparison) -> Figure:
    metric, designs, units = METRICS[result.metric], result.designs, Units.of(result.inputs)
    labelled = len(designs) <= _MOST_LABELLED
    figure, (axes,) = canvas(f"Bounds on expected {metric.label}", 1.8 + 0.27 * len(designs) if labelled else 5.5)
    kinds, kept = [TECHNOLOGIES.get(d.technology or "", _OWN) for d in designs], set(result.interval_dominance)
    low, high = np.array([bounds_of(d, result.metric) for d in designs]).T * metric.scale
    ranks = np.arange(1, len(designs) + 1)
    colours = [(colour, 1.0 if d.id in kept else 0.35) for d, (_, colour) in zip(designs, kinds, strict=True)]
    axes.hlines(ranks, low, high, colors=colours, linewidth=7 if labelled else max(220 / len(designs), 0.5))
    # A design with no uncertainty has no length to draw.
    axes.scatter(low[high - low < 1e-9], ranks[high - low < 1e-9], color="black", marker="|")
    assured = worst_and_best(result.find(result.gamma_maximin[0]), result.metric)[0]
    line = axes.axvline(assured * metric.scale, color="black", linestyle="--", linewidth=1, label=f"Γ-maximin: {units.figure(metric, assured)}")
    if labelled:
        axes.set_yticks(ranks, [shortened(f"#{n} {d.name}", 76) for n, d in enumerate(designs, start=1)], fontsize=8)
    else:
        axes.set_ylabel("Rank")
    axes.set(xlabel=units.heading(metric), ylim=(len(designs) + 0.8, 0.2))
    axes.grid(axis="x", alpha=0.3)
    key = [Patch(color=colour, label=name) for name, colour in dict.fromkeys(kinds)]
    legend_below(figure, [*key, *[Patch(color=GREY, alpha=0.35, label="Pale: dominated")] * (len(kept) < len(designs)), line], 5)
    return figure


def tornado(rows: Rows, found: Found) -> Figure:
    """Follows the first pick's worst case, which is what Γ-maximin ranks on."""
    metric, units = Metric(**found["metric"]), Units.of(found["inputs"])
    end = "base_pick_lower" if metric.higher_is_better else "base_pick_upper"
    # Another capacity has other designs, so there the figure is that of its own pick.
    own = end.replace("base_pick", metric.key)
    base = (found["base"][end] or 0) * metric.scale
    points = defaultdict(list)
    for row in rows:
        if not is_missing(value := row[own] if is_missing(row[end]) else row[end]):
            points[row["setting"]].append((value * metric.scale, cell(row["value"]), row["flipped"]))
    order = sorted(points, key=lambda name: np.ptp([base, *(point[0] for point in points[name])]))
    ranged = found["base"]["base_pick_lower"] != found["base"]["base_pick_upper"]
    figure, (axes,) = canvas(f"What moves the {metric.label}", 1.9 + 0.45 * len(order))
    for y, name in enumerate(order):
        least, most = min(points[name]), max(points[name])
        for (x, label, _), side in ((least, -1), (most, 1)):
            if (x - base) * side > 1e-9:
                axes.barh(y, x - base, 0.55, base, color=BLUE if (side > 0) == metric.higher_is_better else ORANGE)
                axes.annotate(shortened(label, 24), (x, y), (7 * side, 0), textcoords="offset points", ha="left" if side > 0 else "right", va="center", fontsize=8)
        flipped = [x for x, _, changed in points[name] if changed]
        axes.scatter(flipped, [y] * len(flipped), color="black", marker="D", s=18, zorder=3)
    line = axes.axvline(base, color="black", linewidth=1, label="As given")
    axes.set_yticks(range(len(order)), order)
    axes.use_sticky_edges = False
    axes.margins(x=0.14)
    axes.set_xlabel(units.heading(metric) + ", at worst" * ranged)
    key = [Patch(color=ORANGE, label="Worse"), Patch(color=BLUE, label="Better"), line]
    flips = Line2D([], [], color="black", marker="D", markersize=4, linestyle="", label="The verdict differs here")
    legend_below(figure, key + [flips] * any(row["flipped"] for row in rows))
    return figure


def decision_map(rows: Rows, found: Found) -> Figure:
    (down, across), tags = found["varied"], letters(rows)
    figure, (axes,) = canvas(f"The pick on {found['metric']['label']}", 5 + 0.2 * min(len(tags), 12))
    xs, ys = ([*dict.fromkeys(cell(row[name]) for row in rows)] for name in (across, down))
    at = {(cell(row[across]), cell(row[down])): row for row in rows}
    colours = [PALETTE[n % len(PALETTE)] for n in range(len(tags))]
    tile(axes, [shortened(x, 12) for x in xs], [shortened(y, 20) for y in ys], [list(tags).index(at[x, y]["id"]) for y in ys for x in xs], colours)
    for (x, y), row in at.items():
        corner = (xs.index(x), ys.index(y))
        if "," in row["rivals"]:
            axes.add_patch(Rectangle(corner, 1, 1, facecolor=(1, 1, 1, 0.55), edgecolor="white", hatch="//", linewidth=0))
        if len(at) <= 400:
            axes.text(corner[0] + 0.5, corner[1] + 0.5, tags[row["id"]][0], ha="center", va="center", fontsize=9)
    axes.set(xlabel=across, ylabel=down)
    key = [Patch(color=c, label=shortened(f"{tag}: {name}", 110)) for (tag, name), c in zip(tags.values(), colours, strict=True)]
    unsure = Patch(facecolor=(GREY, 0.45), edgecolor="white", hatch="//", label="Hatched: another kind of option is undominated too")
    legend_below(figure, [*key[:12], unsure], 1)
    return figure


def luck(rows: Rows, found: Found) -> Figure:
    names = list({row["id"]: row["name"] for row in rows}.items())[:8]
    figure, panels = canvas("Whole-life NPV by the luck of the years", 1.6 + 1.8 * len(names), len(names), sharex=True)
    colours = {"worst": ORANGE, "best": BLUE}
    for axes, (key, name) in zip(panels, names, strict=True):
        for each in (h for h in found["histograms"] if h["id"] == key):
            axes.stairs(each["share"] / np.diff(each["edges"]), each["edges"], fill=True, color=colours[each["case"]], alpha=0.6)
        for row in (r for r in rows if (r["id"], r["quantity"]) == (key, "npv_m")):
            axes.axvline(row["exact"], color="black", linestyle="--", linewidth=1)
        axes.set_title(shortened(name, 110), loc="left", fontsize=10)
        axes.set(yticks=[], ylabel="Likelihood")
    panels[-1].set_xlabel(Units.of(found["inputs"]).heading(METRICS["npv"]))
    key_ = [Patch(color=colour, alpha=0.6, label=f"At the {case} rates") for case, colour in colours.items()]
    legend_below(figure, [*key_, Line2D([], [], color="black", linestyle="--", linewidth=1, label="Exact bounds on the mean")])
    return figure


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
    figure, (axes,) = canvas(f"HVAC or HVDC, on {METRICS[inputs['metric']].label}", min(2.2 + 0.25 * len(inputs["capacities_mw"]), 6.5))
    xs, ys = ([f"{value:g}" for value in inputs[name]] for name in ("distances_km", "capacities_mw"))
    tile(axes, xs, ys, codes, [colour for _, colour in kinds.values()])
    lone = [n for n, row in enumerate(rows) if bool(row["hvac_designs"]) != bool(row["hvdc_designs"])]
    dots = axes.scatter([n % len(xs) + 0.5 for n in lone], [n // len(xs) + 0.5 for n in lone], s=7, color="white", edgecolors="black", linewidths=0.4, label="The other has no design")
    axes.set(xlabel="Distance offshore, km", ylabel="Capacity, MW")
    key = [Patch(color=colour, label=name) for n, (name, colour) in enumerate(kinds.values()) if n in codes]
    legend_below(figure, key + [dots] * bool(lone), 3)
    return figure


def portfolio(rows: Rows, found: Found) -> Figure:
    metric, units = METRICS[found["inputs"]["metric"]], Units.of(found["inputs"])
    figure, (left, right) = canvas("The portfolio, and what its limits cost", 2 + 0.32 * max(len(rows), len(found["limits"])), columns=2)
    kinds = [TECHNOLOGIES[row["technology"]] for row in rows]
    low, high = ([row[f"{metric.key}_{end}"] for row in rows] for end in ("lower", "upper"))
    left.hlines(range(len(rows)), low, high, colors=[colour for _, colour in kinds], linewidth=8)
    left.set_yticks(range(len(rows)), [shortened(f"{r['farm']}: {headline(r['name'])}", 48) for r in rows], fontsize=8)
    left.set(xlabel=units.heading(metric), ylim=(len(rows) - 0.4, -0.6))
    left.grid(axis="x", alpha=0.3)
    limits = found["limits"]
    right.bar_label(right.barh(range(len(limits)), [each["cost"] for each in limits], 0.5, color=RED), fmt="%.1f", padding=3, fontsize=8)
    right.set_yticks(range(len(limits)), [shortened(each["name"], 30) for each in limits], fontsize=8)
    right.set(xlabel=f"Gain if lifted, {units.unit(metric)}", visible=bool(limits), xlim=(0, 1.2 * max([1, *(e["cost"] for e in limits)])))
    right.invert_yaxis()
    legend_below(figure, [Patch(color=colour, label=name) for name, colour in dict.fromkeys(kinds)])
    return figure


def factors(rows: Rows, found: Found) -> Figure | None:
    symbol, cables = Units.of(found["inputs"]).symbol, found["cables"]
    if rows:
        figure, (axes,) = canvas("Evaluated cost, at worst", 1.8 + 0.5 * len(rows))
        start = np.zeros(len(rows))
        items = {"capex_m": "CAPEX", "no_load_cost_m": "No-load loss", "load_cost_m": "Load loss", "outage_cost_m_upper": "Outages"}
        for (name, label), colour in zip(items.items(), PALETTE, strict=False):
            axes.barh(range(len(rows)), [row[name] for row in rows], 0.6, start, color=colour, label=label)
            start = start + [row[name] for row in rows]
        axes.set_yticks(range(len(rows)), [shortened(row["name"]) for row in rows])
        axes.set_xlabel(f"{symbol}m")
        axes.invert_yaxis()
        legend_below(figure)
        return figure
    if not cables:
        return None
    figure, (axes,) = canvas("Economic range of each cable", 1.8 + 0.24 * len(cables))
    axes.barh(range(len(cables)), [c["limit_a"] for c in cables], 0.6, color=(GREY, 0.35))
    for y, cable in enumerate(cables):
        axes.broken_barh([(low, high - low) for low, high in cable["economic_ranges_a"]], (y - 0.3, 0.6), color=BLUE)
    axes.set_yticks(range(len(cables)), [shortened(c["id"]) for c in cables], fontsize=8)
    axes.set(xlabel="Full-load current, A", ylim=(len(cables) - 0.4, -0.6))
    legend_below(figure, [Patch(color=(GREY, 0.35), label="Within its thermal limit"), Patch(color=BLUE, label="Cheapest at its voltage")])
    return figure
