"""One site of a sweep. Workers import this, so it keeps clear of pandas."""

import pickle
from functools import lru_cache
from typing import Any

from dots.errors import NoDesignError
from dots.interval import ends
from dots.progress import showing
from dots.studies.choice import compare
from dots.studies.design import appraise_all
from dots.studies.inputs import Inputs
from dots.studies.metrics import METRICS

Row = dict[str, Any]


@lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> Inputs:
    """Unpacking once in each worker lets its caches serve every site."""
    inputs: Inputs = pickle.loads(packed)
    return inputs


def verdict_at(packed: bytes, site: tuple[float, float]) -> Row:
    """`packed` is the pickled inputs, and `site` a capacity and a distance."""
    place = {"capacity_mw": site[0], "distance_km": site[1]}
    inputs = _unpacked(packed).updated(place)
    key = METRICS[inputs.settings.values["metric"]].key
    try:
        with showing(False):
            result = compare(appraise_all(inputs, generated=True), inputs)
    except NoDesignError as error:
        blank = dict.fromkeys(("id", "name", "technology", "capex_m")) | ends(key, None)
        counts = {"hvac_designs": 0, "hvdc_designs": 0, "undominated": 0}
        return (
            place
            | {"verdict": "no design"}
            | blank
            | counts
            | {"reason": " ".join(str(error).split())}
        )
    pick = result.designs[0]
    current = {design.id: (design.technology or "")[:4] for design in result.designs}
    rivals = result.chosen if result.criterion == "maximality" else result.interval_dominance
    currents = {current[each] for each in rivals}
    return place | {
        "verdict": currents.pop() if len(currents) == 1 else "undecided",
        "id": pick.id,
        "name": pick.name,
        "technology": pick.technology,
        "capex_m": pick.capex_m,
        **ends(key, getattr(pick, key)),
        **{f"{each}_designs": list(current.values()).count(each) for each in ("hvac", "hvdc")},
        "undominated": len(rivals),
        "reason": None,
    }
