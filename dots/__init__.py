"""Design the link from an offshore wind farm to the grid, with bounds in place of guesses."""

import importlib
from typing import TYPE_CHECKING, Any

from dots.constants import VERSION as __version__
from dots.errors import DotsError, DotsWarning, InputError, NoDesignError
from dots.interval import Interval

if TYPE_CHECKING:
    from dots.studies.appraisal import Design
    from dots.studies.comparison import Comparison
    from dots.studies.design import design, evaluate, save_system

# Imported on first use, so that `dots --help` does not wait for numpy and Pyomo.
_HOMES = {
    "Comparison": "studies.comparison",
    "Design": "studies.appraisal",
    "design": "studies.design",
    "evaluate": "studies.design",
    "save_system": "studies.design",
}

__all__ = [
    "Comparison",
    "Design",
    "DotsError",
    "DotsWarning",
    "InputError",
    "Interval",
    "NoDesignError",
    "__version__",
    "design",
    "evaluate",
    "save_system",
]


def __dir__() -> list[str]:
    return list(__all__)


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _HOMES:
            raise AttributeError(f"module 'dots' has no attribute {name!r}")
        return getattr(importlib.import_module(f"dots.{_HOMES[name]}"), name)
