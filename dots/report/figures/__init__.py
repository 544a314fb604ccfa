"""Each kind of result as a figure. Importing this imports matplotlib, which is slow."""

from collections.abc import Callable

from matplotlib.figure import Figure

from dots.report.document import Found, Rows
from dots.report.figures import factors, farm, luck, overplant, portfolio, sensitivity, sweep

FIGURES: dict[str, Callable[[Rows, Found], Figure | None]] = {
    "factors": factors.factors,
    "sensitivity": sensitivity.tornado,
    "decision-map": sensitivity.decision_map,
    "simulate": luck.luck,
    "sweep": sweep.technology_map,
    "portfolio": portfolio.portfolio,
    "farm": farm.farm,
    "overplant": overplant.overplant,
    "overplant-grid": overplant.overplant_grid,
}
