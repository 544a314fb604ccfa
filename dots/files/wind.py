"""Read wind series and power curves."""

import re
from pathlib import Path

import numpy as np

from dots.constants import MAX_FILE_MB
from dots.energy.wind import Output, PowerCurve, series_output
from dots.errors import InputError
from dots.fields import Number
from dots.files.tables import Layout, read_table
from dots.files.text import decode, read_bytes

_SPEED = {"wind_speed": "wind_speed_ms", "speed": "wind_speed_ms", "speed_ms": "wind_speed_ms"}
_POWER = {"power_mw": "output_mw", "power_kw": "output_kw", "power": "output"}
SERIES = Layout(
    numbers=["wind_speed_ms", "output", "output_mw", "electricity"],
    aliases=_SPEED | {"power_mw": "output_mw", "capacity_factor": "output", "offshore": "output"},
    others=["time"],
    open=True,
)
CURVE = Layout(
    numbers=["wind_speed_ms", "output", "output_mw", "output_kw"], aliases=_SPEED | _POWER
)


def read_series(path: Path, curve: PowerCurve, capacity_mw: float) -> Output:
    """Evenly spaced readings. A column of output is preferred to one of wind speed."""
    table = read_table(path, SERIES)
    if "output" in table.columns:
        return series_output(table.column("output", Number(0, 1)))
    if "output_mw" in table.columns:
        return series_output(table.column("output_mw", Number(0, capacity_mw)) / capacity_mw)
    if "electricity" in table.columns:
        capacity_kw = _ninja_capacity_kw(path)
        return series_output(
            np.minimum(table.column("electricity", Number(0, capacity_kw * 1.001)) / capacity_kw, 1)
        )
    if "wind_speed_ms" in table.columns:
        return series_output(curve.at(table.column("wind_speed_ms", Number(0, 100))))
    raise InputError(f"{table.place}: name one column wind_speed_ms, output or output_mw.")


def _ninja_capacity_kw(path: Path) -> float:
    """Renewables.ninja gives kW, for the capacity in the comment above the header; 1 by default."""
    data = read_bytes(path, MAX_FILE_MB)
    top = "" if data.startswith(b"PK") else decode(data, path)[:5000]
    found = re.search(r'capacity"*\s*:\s*"*(\d+(?:\.\d+)?)', top)
    return (float(found[1]) if found else 0.0) or 1.0


def read_power_curve(path: Path) -> PowerCurve:
    """Output in any unit, since it is scaled to its own peak."""
    table = read_table(path, CURVE)
    outputs = [name for name in table.columns if name.startswith("output")]
    if "wind_speed_ms" not in table.columns or len(outputs) != 1:
        raise InputError(f"{table.place}: give a wind_speed_ms column and one output column.")
    speed, output = (
        table.column("wind_speed_ms", Number(0, 100)),
        table.column(outputs[0], Number(0, 1e7)),
    )
    if speed.size < 2 or not output.any():
        raise InputError(f"{table.place}: give at least two rows, with some output.")
    for row, step in zip(list(table.rows)[1:], np.diff(speed), strict=True):
        if step <= 0:
            raise InputError(f"{table.at(row, 'wind_speed_ms')}: speeds must rise. Sort the rows.")
    return PowerCurve(speed, output / output.max())
