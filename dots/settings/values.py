"""The resolved settings of one run, each with where it came from."""

import dataclasses
import functools
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import resources
from typing import Any, TypeVar

from dots.errors import InputError
from dots.fields import Field, fields_of, parse_values
from dots.settings.farm import Farm, Link, Overplant
from dots.settings.link import (
    Decision,
    Developer,
    Finance,
    Parts,
    Rules,
    Sampling,
    Site,
    Uncertainty,
    Wind,
)
from dots.settings.studies import Factors, Luck, Portfolio, Rates, Sensitivity, Sweep

T = TypeVar("T")

SECTIONS: dict[str, type] = {
    section.__name__.lower(): section
    for section in (
        *(Rates, Factors, Sensitivity, Luck, Sweep, Portfolio, Overplant),
        *(
            Site,
            Decision,
            Parts,
            Rules,
            Uncertainty,
            Finance,
            Wind,
            Developer,
            Sampling,
            Farm,
            Link,
        ),
    )
}
FIELDS = {name: field for each in SECTIONS.values() for name, field in fields_of(each).items()}


def names_in(*members: type | str, but: Sequence[str] = ()) -> tuple[str, ...]:
    """The names of some settings and of whole sections."""
    groups = ([each] if isinstance(each, str) else fields_of(each) for each in members)
    return tuple(name for group in groups for name in group if name not in but)


# The settings that bear on each study.
EVALUATE = names_in(Parts, Uncertainty, Finance, Wind, Developer, Decision, Sampling)
DESIGN = names_in(Site, Rules, *EVALUATE)
RATES = names_in(Rates, "catalogue")
FACTORS = names_in(Factors, "capacity_mw", "catalogue", "years", "energy_price_per_mwh", Wind)
SIMULATE = names_in(Luck, *DESIGN, but=["owner"])
SWEEP = names_in(Sweep, *DESIGN, but=["capacity_mw", "distance_km", "systems"])
PORTFOLIO = names_in(Portfolio, *SWEEP, but=names_in(Sweep, Developer))
FARM = names_in(Farm, Link, *DESIGN, but=["systems", "metric", "criterion"])
OVERPLANT = names_in(
    Overplant, "samples", "tail", *FARM, but=names_in(Farm, "owner", "farm_capex_m_per_mw")
)
SENSITIVITY = names_in(Sensitivity, *DESIGN, Farm, Link)

DEFAULT = "default"
GIVEN = "given for this run"


def fields_named(names: Sequence[str]) -> dict[str, Field]:
    return {name: FIELDS[name] for name in names}


def flag_of(name: str) -> str:
    return FIELDS[name].flag or "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Settings:
    values: Mapping[str, Any]
    sources: Mapping[str, str]
    rounds: tuple[frozenset[str], ...] = ()  # the names set by the case, then by the caller, ...

    def __getitem__(self, section: type[T]) -> T:
        shape: type = section
        return section(**{name: self.values.get(name) for name in fields_of(shape)})

    def updated(self, changes: Mapping[str, object], source: str = GIVEN) -> "Settings":
        """These settings with `changes` checked and laid over them."""
        parsed = parse_values(FIELDS, changes)
        return Settings(
            {**self.values, **parsed},
            {**self.sources, **dict.fromkeys(parsed, source)},
            (*self.rounds, frozenset(parsed)),
        )

    def last_set(self, *names: str) -> set[str]:
        """Of several ways to say one thing, those that were used last."""
        return next((set(names) & r for r in reversed(self.rounds) if set(names) & r), set())

    def given(self, section: type) -> bool:
        """Whether the case or the caller set anything in `section`."""
        return bool(self.last_set(*fields_of(section)))

    def require(self, *names: str) -> None:
        if missing := [name for name in names if self.values.get(name) in (None, ())]:
            flags = " and ".join(flag_of(name) for name in missing)
            raise InputError(f"Missing {' and '.join(missing)}. Give {flags}, or a case that does.")

    def listed(self, names: Sequence[str]) -> dict[str, Any]:
        """Some settings as plain data, with their sources under `sources`."""
        values = {name: plain(self.values.get(name)) for name in names}
        return values | {"sources": {n: self.sources[n] for n in names if n in self.sources}}


def plain(value: Any) -> Any:
    """`value` in JSON's types."""
    if dataclasses.is_dataclass(value):
        value = {f.name: getattr(value, f.name) for f in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    return [plain(each) for each in value] if isinstance(value, tuple | list) else value


@functools.cache
def defaults() -> Settings:
    text = resources.files("dots.settings").joinpath("defaults.toml").read_text(encoding="utf-8")
    table = tomllib.loads(text)
    return Settings(
        parse_values(FIELDS, {name: value for name, (value, _) in table.items()}),
        {name: f"{DEFAULT}: {source}" for name, (_, source) in table.items()},
    )
