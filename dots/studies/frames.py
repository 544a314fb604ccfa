"""The shape that the tabular studies share: a DataFrame, with its findings in `attrs`."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from dots.settings.values import plain


def frame_of(study: str, rows: Sequence[Mapping[str, Any]], **findings: Any) -> pd.DataFrame:
    frame = pd.DataFrame(list(rows))
    frame.attrs.update(plain({"study": study, **findings}))
    return frame
