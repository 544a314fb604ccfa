"""Everything that a study works from: its settings, and the files that they name."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from dots.catalogue.catalogue import Catalogue, with_rates
from dots.catalogue.review import likely_slips
from dots.constants import VERSION
from dots.energy import wind as winds
from dots.energy.wind import Output, PowerCurve
from dots.errors import InputError, warn
from dots.fields import Location, parse_values
from dots.files.case import read_case
from dots.files.catalogue import read_catalogue
from dots.files.locations import locate
from dots.files.system import read_system
from dots.files.wind import read_power_curve, read_series
from dots.settings.link import Developer, Finance, Parts, Rules, Sampling, Site, Uncertainty, Wind
from dots.settings.values import Settings, defaults, fields_named
from dots.topology.brief import Brief
from dots.topology.system import System

Case = str | os.PathLike[str] | None

_MAX_WARNINGS = 5  # `dots catalogue check` lists the rest
_WIND_STEPS = 5  # energy need not rise with the wind, since the turbines cut out


@dataclass(frozen=True, eq=False)
class Inputs:
    settings: Settings
    # What has been read so far, shared with every variation on these inputs.
    read: dict[Any, Any] = field(default_factory=dict)

    @classmethod
    def load(cls, case: Case, given: Mapping[str, object], names: Sequence[str]) -> "Inputs":
        """The defaults, then the case, then whatever is given that is not None."""
        settings = defaults() if case is None else read_case(locate(Location().parse(case), "case"))
        given = {name: value for name, value in given.items() if value is not None}
        return cls(settings.updated(parse_values(fields_named(names), given)))

    def updated(self, changes: Mapping[str, object]) -> "Inputs":
        return Inputs(self.settings.updated(changes), self.read)

    @cached_property
    def finance(self) -> Finance:
        return self.settings[Finance]

    @cached_property
    def developer(self) -> Developer:
        return self.settings[Developer]

    @cached_property
    def seed(self) -> int:
        return self.settings[Sampling].seed

    @cached_property
    def catalogue(self) -> Catalogue:
        """As read, without the case's failure rates."""
        names = self.settings[Parts].catalogue
        if names not in self.read:
            loaded = read_catalogue(names)
            for doubt in islice(likely_slips(loaded.catalogue), _MAX_WARNINGS):
                warn(f"{loaded.place_of(doubt)}: {doubt.message}")
            self.read[names] = loaded.catalogue
        catalogue: Catalogue = self.read[names]
        return catalogue

    @cached_property
    def brief(self) -> Brief:
        self.settings.require("capacity_mw", "distance_km")
        rates = self.settings[Uncertainty]
        rated = replace(
            self.catalogue, parts=tuple(with_rates(p, rates) for p in self.catalogue.parts)
        )
        return Brief(
            self.settings[Site], self.settings[Rules], rated, self.settings[Parts].frequency_hz
        )

    @cached_property
    def systems(self) -> tuple[System, ...]:
        """The user's own systems, with the case's failure rates."""
        parts, rates = self.settings[Parts], self.settings[Uncertainty]
        if parts not in self.read:
            paths = dict.fromkeys(locate(name, "system") for name in parts.systems)
            self.read[parts] = [
                read_system(path, self.catalogue, parts.frequency_hz) for path in paths
            ]
        systems: list[System] = self.read[parts]
        ids = [system.identity.id for system in systems]
        if twice := next((each for each in ids if ids.count(each) > 1), None):
            raise InputError(
                f"Two system files are called {twice!r}, which is their id. Rename one."
            )
        if rates == Uncertainty():
            return tuple(systems)
        for system in systems:
            if not any(each.needs_vessel for each in system.components.values()):
                warn(
                    f"{system.identity.id}: the cable rate settings change nothing here. Give its "
                    'sea cables a length_km and a kind, such as "ac-sea-cable".'
                )
        return tuple(s.with_components(lambda each: with_rates(each, rates)) for s in systems)

    @cached_property
    def power_curve(self) -> PowerCurve:
        wind = self.settings[Wind]
        if wind.power_curve:
            return read_power_curve(locate(wind.power_curve, "table"))
        return winds.cubic_curve(wind.cut_in_ms, wind.rated_ms, wind.cut_out_ms)

    @cached_property
    def wind_given_as(self) -> tuple[str, str]:
        """The settings that give the wind's strength and its spread."""
        ways = (
            ("wind_mean_ms", "weibull_scale_ms", "capacity_factor", "wind_series"),
            ("wind_sd_ms", "weibull_shape"),
        )
        used = [self.settings.last_set(*names) or {names[0]} for names in ways]
        for names in used:
            if len(names) > 1:
                raise InputError(f"{' and '.join(sorted(names))} each describe the wind. Give one.")
        return min(used[0]), min(used[1])

    def weibull_shape(self, mean_ms: float) -> float:
        wind = self.settings[Wind]
        if self.wind_given_as[1] == "weibull_shape" and wind.weibull_shape:
            return wind.weibull_shape
        return float(np.clip(winds.weibull_shape(mean_ms, wind.wind_sd_ms), 0.3, 100))

    def outputs(self, capacity_mw: float) -> tuple[Output, ...]:
        """The farm's output under each wind that the settings allow."""
        key = (self._wind, self.wind_given_as, self._wind.wind_series and capacity_mw)
        if key not in self.read:
            self.read[key] = tuple(self._outputs(capacity_mw))
        outputs: tuple[Output, ...] = self.read[key]
        return outputs

    @cached_property
    def _wind(self) -> Wind:
        return self.settings[Wind]

    def _outputs(self, capacity_mw: float) -> list[Output]:
        wind, curve, strength = self._wind, self.power_curve, self.wind_given_as[0]
        shape = self.weibull_shape(wind.wind_mean_ms.at(0.5))
        if strength == "wind_series" and wind.wind_series:
            return [read_series(locate(wind.wind_series, "table"), curve, capacity_mw)]
        if strength == "capacity_factor" and wind.capacity_factor:
            factors = dict.fromkeys(wind.capacity_factor)
            return [winds.output_with_capacity_factor(curve, shape, factor) for factor in factors]
        if strength == "weibull_scale_ms" and wind.weibull_scale_ms:
            return [winds.weibull_output(curve, shape, wind.weibull_scale_ms)]
        means = dict.fromkeys(
            wind.wind_mean_ms.at(n / (_WIND_STEPS - 1)) for n in range(_WIND_STEPS)
        )
        shapes = {mean: self.weibull_shape(mean) for mean in means}
        return [
            winds.weibull_output(curve, k, winds.weibull_scale(mean, k))
            for mean, k in shapes.items()
        ]

    def record(self, names: Sequence[str]) -> dict[str, Any]:
        """Every assumption behind a result, as plain data."""
        money = {"currency": self.catalogue.currency, "price_year": self.catalogue.price_year}
        made_with = {"dots_version": VERSION, "catalogue_hash": self.catalogue.digest}
        return made_with | money | self.settings.listed(names)
