"""Save any result, in the form that a file's ending names."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from dots.errors import InputError
from dots.files.export import Rows, write_csv, write_workbook
from dots.files.text import check_writable, write_file
from dots.report.text import compact
from dots.report.views import (
    Result,
    assumptions,
    data_of,
    document_of,
    figure_of,
    json_text,
    records,
)
from dots.studies.comparison import Comparison
from dots.studies.design import FilePath

if TYPE_CHECKING:
    from matplotlib.figure import Figure

REPORTS, FIGURES, EXPORTS = (".html", ".htm"), (".png", ".svg", ".pdf"), (".xlsx", ".csv", ".json")
_MAX_DETAILED = 1_000


def check_target(path: Path, endings: tuple[str, ...], force: bool) -> None:
    if path.suffix.lower() not in endings:
        raise InputError(f"{path}: give a name that ends in {' or '.join(endings)}.")
    check_writable(path, force)


def plot(result: Result) -> "Figure":
    """The result's figure, for a notebook or for further editing."""
    if figure := figure_of(result):
        return figure
    raise InputError("This result has no figure. Save it as .html, .xlsx, .csv or .json.")


def save(result: Result, path: FilePath, *, force: bool = False) -> None:
    """A report (.html), a figure (.png, .svg, .pdf) or data (.xlsx, .csv, .json)."""
    path = Path(path)
    check_target(path, (*REPORTS, *FIGURES, *EXPORTS), force)
    ending = path.suffix.lower()
    if ending in REPORTS:
        from dots.report.html import html_of

        write_file(path, html_of(result), force)
    elif ending in FIGURES:
        from dots.report.figures.drawing import save_figure

        write_file(path, lambda draft: save_figure(plot(result), draft, ending[1:]), force)
    elif ending == ".xlsx":
        write_workbook(path, _sheets(result), force)
    elif ending == ".csv":
        write_csv(path, records(result), force)
    else:
        write_file(path, json_text(data_of(result)), force)


def _sheets(result: Result) -> dict[str, Rows]:
    document = document_of(result)
    sheets: dict[str, Rows] = {
        "verdict": [{"verdict": line} for line in (document.title, *document.verdict)]
    }
    if isinstance(result, Comparison):
        inputs: Mapping[str, Any] = result.inputs
        sheets["designs"] = records(result)
        sheets["bill of materials"] = [
            {"id": d.id} | item
            for d in result.designs[:_MAX_DETAILED]
            for item in d.bill_of_materials()
        ]
        picks = dict.fromkeys((result.chosen[0], *(ids[0] for ids in result.picks.values())))
        sheets["cash flow of the picks"] = [
            {"id": key} | row for key in picks for row in result.find(key).cash_flow()
        ]
    else:
        found = data_of(result)
        inputs = found.pop("inputs", {})
        found.pop("histograms", None)
        tables = {
            name: v
            for name, v in found.items()
            if isinstance(v, list) and v and isinstance(v[0], dict)
        }
        rest = [
            {"finding": name, "value": compact(v)}
            for name, v in found.items()
            if name not in tables
        ]
        sheets |= {"findings": rest, "rows": tables.pop("rows", []), **tables}
    return {
        name: rows for name, rows in (sheets | {"assumptions": assumptions(inputs)}).items() if rows
    }
