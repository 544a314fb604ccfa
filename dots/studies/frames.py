"""The shape that the tabular studies share: a DataFrame, with its findings in `attrs`."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from dots.interval import Interval
from dots.settings.values import plain


def frame_of(study: str, rows: Sequence[Mapping[str, Any]], **findings: Any) -> pd.DataFrame:
    frame = pd.DataFrame(list(rows))
    frame.attrs.update(plain({"study": study, **findings}))
    return frame


def ends(name: str, bounds: Interval | None) -> dict[str, float | None]:
    """An interval as two columns."""
    lower, upper = bounds or (None, None)
    return {f"{name}_lower": lower, f"{name}_upper": upper}
