"""Any result as plain data, as a document or as a figure."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from dots.errors import InputError
from dots.report.document import Document, Found, Rows, is_missing
from dots.report.documents import DOCUMENTS
from dots.report.documents.comparison import comparison_document
from dots.report.text import compact
from dots.settings.values import FIELDS
from dots.studies.comparison import Comparison, rows_of

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

Result: TypeAlias = "Comparison | pd.DataFrame"


def found_in(frame: "pd.DataFrame") -> Found:
    if getattr(frame, "attrs", {}).get("study") not in DOCUMENTS:
        raise InputError(
            "This is not the result of a dots study. Give what a dots function returned."
        )
    return {str(name): value for name, value in frame.attrs.items()}


def records(result: Result) -> Rows:
    if isinstance(result, Comparison):
        return rows_of(result)
    return [
        {str(k): None if is_missing(v) else v for k, v in row.items()}
        for row in result.to_dict("records")
    ]


def json_text(data: Mapping[str, Any]) -> str:
    return json.dumps(data, indent=2, allow_nan=False) + "\n"


def data_of(result: Result) -> dict[str, Any]:
    return (
        result.to_dict()
        if isinstance(result, Comparison)
        else found_in(result) | {"rows": records(result)}
    )


def document_of(result: Result, everything: bool = False) -> Document:
    if isinstance(result, Comparison):
        return comparison_document(result, everything)
    found = found_in(result)
    return DOCUMENTS[found["study"]](records(result), found)


def figure_of(result: Result) -> "Figure | None":
    from dots.report.figures import FIGURES
    from dots.report.figures.comparison import intervals
    from dots.report.figures.drawing import finished

    if isinstance(result, Comparison):
        return finished(intervals(result))
    found = found_in(result)
    draw = FIGURES.get(found["study"])
    figure = draw(records(result), found) if draw else None
    return figure and finished(figure)


def assumptions(inputs: Mapping[str, Any]) -> Rows:
    """Each setting that has a value, with its source."""
    return [
        {
            "setting": name,
            "value": compact(value),
            "meaning": FIELDS[name].help if name in inputs["sources"] else "",
            "source": inputs["sources"].get(name, ""),
        }
        for name, value in inputs.items()
        if name != "sources" and value not in (None, [])
    ]
