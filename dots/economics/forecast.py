"""Forecast a mean market price from monthly history with an ARMA model."""

import warnings
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from dots.errors import InputError
from dots.interval import Interval
from dots.topology.flow import Array

_ORDERS = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))  # p + q <= 2, as in Hansen and Handegård


class Forecast(NamedTuple):
    order: tuple[int, int]
    mean_per_mwh: float
    band_per_mwh: Interval


def forecast_mean(prices: Array, first: int, last: int, confidence: float) -> Forecast:
    """The mean of months `first` to `last`, where month 1 follows the history.

    The order is chosen by AIC. The band covers the shocks to come and the error in the fitted mean.
    """
    try:
        from statsmodels.tsa.arima.model import ARIMA
    except ImportError:
        raise InputError(
            "price_history needs statsmodels. Install dots with its forecast extra."
        ) from None
    if not np.ptp(prices):
        return Forecast((0, 0), float(prices[0]), Interval.spanning(prices[0]))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # orders that fit badly complain, and then lose on AIC
        fits = {
            order: ARIMA(prices, order=(order[0], 0, order[1]), trend="c").fit()
            for order in _ORDERS
        }
        order = min(fits, key=lambda each: np.nan_to_num(fits[each].aic, nan=np.inf))
        fit = fits[order]
        mean = float(fit.forecast(last)[first - 1 :].mean())
        response, level_error = fit.impulse_responses(last - 1), float(fit.bse[0])
    # Each shock lives on in the later months, and so moves their mean.
    effect = np.convolve(response, np.ones(last - first + 1))[:last] / (last - first + 1)
    error = float(np.sqrt(fit.params[-1] * (effect @ effect) + level_error**2))
    reach = NormalDist().inv_cdf((1 + confidence) / 2) * error
    return Forecast(order, mean, Interval(max(mean - reach, 0.0), max(mean + reach, 0.0)))
