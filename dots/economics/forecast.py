"""Forecast a mean market price from monthly history with an ARMA model."""

import warnings
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from dots.errors import InputError, warn
from dots.interval import Interval
from dots.topology.flow import Array

_ORDERS = ((0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2))  # p + q <= 2, as in Hansen and Handegård
_STEADY_ROOT = 1.02  # a shock then halves within three years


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
        # A trend drives the fit to the edge of stability, where its far forecast means nothing.
        steady = [
            order for order, fit in fits.items() if np.all(np.abs(fit.arroots) > _STEADY_ROOT)
        ]
        ranked = sorted(fits, key=lambda each: np.nan_to_num(fits[each].aic, nan=np.inf))
        order = next(each for each in ranked if each in steady)
        fit = fits[order]
        mean = float(fit.forecast(last)[first - 1 :].mean())
        response, level_error = fit.impulse_responses(last - 1), float(fit.bse[0])
    if order != ranked[0]:
        warn(
            "The price history has a trend, which an ARMA model cannot follow, so the forecast "
            "returns to the history's mean and its band is too narrow. Consider giving a range."
        )
    # Each shock lives on in the later months, and so moves their mean.
    effect = np.convolve(response, np.ones(last - first + 1))[:last] / (last - first + 1)
    error = float(np.sqrt(fit.params[-1] * (effect @ effect) + level_error**2))
    reach = NormalDist().inv_cdf((1 + confidence) / 2) * error
    return Forecast(order, mean, Interval(max(mean - reach, 0.0), max(mean + reach, 0.0)))
