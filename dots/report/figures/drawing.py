"""What the figures share: colours, canvases and saving."""

import io
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.text import Text

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, PINK, SKY, RED, YELLOW, GREY = PALETTE = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#cc79a7",
    "#56b4e9",
    "#d55e00",
    "#f0e442",
    "#8a95a1",
)
TECHNOLOGIES = {
    "hvac": ("HVAC", ORANGE),
    "hvdc-monopole": ("HVDC monopole", GREEN),
    "hvdc-bipole": ("HVDC bipole", BLUE),
}


class _Picture(Figure):
    """A figure that shows itself in a notebook, though pyplot was never imported."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        save_figure(self, picture, "png")
        return picture.getvalue()


def canvas(
    title: str, height: float = 4.5, rows: int = 1, columns: int = 1, **options: Any
) -> tuple[Figure, list[Axes]]:
    figure = _Picture(figsize=(9.5, height), layout="constrained")
    figure.suptitle(title, x=0.01, ha="left", fontweight="bold")
    axes = list(figure.subplots(rows, columns, squeeze=False, **options).flat)
    for each in axes:
        each.spines[["top", "right"]].set_visible(False)
        each.set_axisbelow(True)
    return figure, axes


def legend_below(figure: Figure, handles: Sequence[Any] | None = None, columns: int = 4) -> None:
    figure.legend(
        handles=handles, loc="outside lower center", ncols=columns, frameon=False, fontsize=9
    )


def tile(
    axes: Axes, xs: Sequence[str], ys: Sequence[str], codes: Sequence[int], colours: Sequence[str]
) -> None:
    """A map of categories. `codes` index `colours`, row by row."""
    grid = np.reshape(codes, (len(ys), len(xs)))
    lines = 0.6 if grid.size <= 2_000 else 0
    axes.pcolormesh(
        grid,
        cmap=ListedColormap(colours),
        vmin=-0.5,
        vmax=len(colours) - 0.5,
        edgecolors="white",
        linewidth=lines,
    )
    for axis, labels in ((axes.xaxis, xs), (axes.yaxis, ys)):
        every = -(-len(labels) // 20)
        axis.set_ticks(np.arange(len(labels))[::every] + 0.5, labels[::every])


def shortened(text: str, length: int = 62) -> str:
    text = "".join(c if c.isprintable() else " " for c in text)
    return text if len(text) <= length else text[: length - 1] + "…"


def finished(figure: Figure) -> Figure:
    """Users' names may hold dollar signs, which must not be read as mathematics."""
    for text in figure.findobj(Text):
        text.set_parse_math(False)
    return figure


def save_figure(figure: Figure, target: Path | IO[bytes], kind: str) -> None:
    # With no date and fixed ids, the same result gives the same file.
    metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with rc_context({"svg.hashsalt": "dots"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(target, format=kind, dpi=150, metadata=metadata)
