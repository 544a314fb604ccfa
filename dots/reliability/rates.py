"""Failure and repair intervals from an outage log, by a robust Bayesian gamma model.

Failures are Poisson and repair times exponential, so gamma priors are conjugate. The prior's
strength is fixed and its mean ranges over an interval, which gives a set of posteriors.
"""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from dots.interval import Interval

# Reports round their dates, so the two halves of a split outage may miss or overlap by this much.
_SLACK = timedelta(days=3)


class Outage(NamedTuple):
    start: datetime
    days: float
    asset: tuple[str, ...]  # site and circuit, so far as the log gives them

    @property
    def end(self) -> datetime:
        return self.start + timedelta(days=self.days)


def join_split(outages: Iterable[Outage]) -> list[Outage]:
    """Join an outage that runs up to a new reporting year to the entry that continues it.

    Reporting years differ, but all start on the first of a month.
    """
    joined: list[Outage] = []
    latest: dict[tuple[str, ...], list[int]] = {}
    for outage in sorted(outages):
        earlier = latest.setdefault(outage.asset, [])
        for position in reversed(earlier if outage.start.day == 1 else []):
            before = joined[position]
            # A short trip just before the first of the month was over, not cut off.
            slack = min(_SLACK, timedelta(days=max(before.days, 1)))
            if (
                before.start.date() < outage.start.date()
                and abs(before.end - outage.start) <= slack
            ):
                joined[position] = before._replace(days=before.days + outage.days)
                break
        else:
            earlier.append(len(joined))
            joined.append(outage)
    return joined


def failure_rate(
    failures: int, exposure: float, prior: Interval, strength: float, credibility: float = 0
) -> Interval:
    """Bounds on failures per unit of exposure. `strength` is in the same unit."""
    low, high = (strength * mean + failures for mean in prior)
    least, most = _spread(low, credibility)[0], _spread(high, credibility)[1]
    return Interval(low * least, high * most).scaled(1 / (strength + exposure))


def repair_days(
    days: list[float], prior: Interval, strength: float, credibility: float = 0
) -> Interval:
    """Bounds on one over the repair rate. `strength` is a number of repairs."""
    count = strength + len(days)
    if not count:
        return prior
    low, high = ((strength * mean + sum(days)) / count for mean in prior)
    least, most = _spread(count, credibility)
    return Interval(low / most, high / max(least, 1e-9))


def _spread(shape: float, credibility: float) -> Interval:
    """The central interval of a gamma variable over its mean, widened to hold the mean itself."""
    if not (credibility and shape):
        return Interval(1.0, 1.0)
    from scipy.special import gammaincinv

    tails = ((1 - credibility) / 2, (1 + credibility) / 2)
    return Interval.spanning(1.0, *(float(gammaincinv(shape, tail)) / shape for tail in tails))
