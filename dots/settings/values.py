"""The resolved settings of one run, each with where it came from."""

import dataclasses
import functools
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib import resources
from typing import Any, TypeVar

from dots.errors import InputError
from dots.fields import Field, fields_of, parse_values
from dots.settings.farm import Farm, Link, Overplant
from dots.settings.link import Decision, Developer, Finance, Parts, Rules, Sampling, Site, Uncertainty, Wind
from dots.settings.studies import Factors, Luck, Portfolio, Rates, Sensitivity, Sweep

T = TypeVar("T")

# The sections that each study reads.
EVALUATE: tuple[type, ...] = (Parts, Uncertainty, Finance, Wind, Developer, Decision, Sampling)
DESIGN: tuple[type, ...] = (Site, Rules, *EVALUATE)
RATES: tuple[type, ...] = (Rates, Parts)
FACTORS: tuple[type, ...] = (Factors, Site, Parts, Finance, Wind)
SIMULATE: tuple[type, ...] = (Luck, *DESIGN)
SWEEP: tuple[type, ...] = (Sweep, *DESIGN)
PORTFOLIO: tuple[type, ...] = (Portfolio, *DESIGN)
FARM: tuple[type, ...] = (Farm, Link, *DESIGN)
OVERPLANT: tuple[type, ...] = (Overplant, Link, Luck, *DESIGN)
SENSITIVITY: tuple[type, ...] = (Sensitivity, *DESIGN, Farm, Link)

SECTIONS: dict[str, type] = {
    section.__name__.lower(): section
    for section in (*DESIGN, Rates, Factors, Sensitivity, Luck, Sweep, Portfolio, Farm, Link, Overplant)
}

DEFAULT = "default"
GIVEN = "given for this run"


def fields_in(sections: Iterable[type]) -> dict[str, Field]:
    return {name: field for section in sections for name, field in fields_of(section).items()}


FIELDS = fields_in(SECTIONS.values())


def flag_of(name: str) -> str:
    return FIELDS[name].flag or "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Settings:
    values: Mapping[str, Any]
    sources: Mapping[str, str]
    rounds: tuple[frozenset[str], ...] = ()  # the names set by the case, then by the caller, ...

    def __getitem__(self, section: type[T]) -> T:
        return section(**{name: self.values.get(name) for name in fields_of(section)})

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

    def listed(self, sections: Iterable[type]) -> dict[str, Any]:
        """The values of some sections as plain data, with their sources under `sources`."""
        names = fields_in(sections)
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
