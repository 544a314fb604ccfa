"""Read a case file: settings, in sections."""

from pathlib import Path
from typing import Any

from dots.errors import InputError, suggest
from dots.fields import Location, Many, Text, fields_of, parse_values, shown
from dots.files.locations import beside
from dots.files.toml import read_toml, within
from dots.settings.values import FIELDS, SECTIONS, Settings, defaults


def read_case(path: Path) -> Settings:
    table = read_toml(path)
    with within(path):
        if "paths" in table:
            raise InputError("this is a system file, not a case. Give it to dots evaluate.")
        values = parse_values(FIELDS, flatten(table))
        for name, value in values.items():
            if FIELDS[name].type == Location():
                values[name] = beside(path, value)
            elif FIELDS[name].type == Many(Location()):
                values[name] = tuple(beside(path, each) for each in value)
        return defaults().updated(values, f"case {path.name}")


def flatten(table: dict[str, Any]) -> dict[str, Any]:
    """Settings by name. Each may stand in its own section, or above the first section."""
    values: dict[str, Any] = {}
    for key, value in table.items():
        is_section = isinstance(value, dict) and key not in FIELDS
        if key == "name":
            with within("name"):
                Text().parse(value)
            continue
        if is_section and key not in SECTIONS:
            raise InputError(f"unknown section {shown(key)}. {suggest(key, SECTIONS)}")
        for name, each in (value if is_section else {key: value}).items():
            if is_section and name in FIELDS and name not in fields_of(SECTIONS[key]):
                home = next(
                    title for title, section in SECTIONS.items() if name in fields_of(section)
                )
                raise InputError(f"{name} is under [{key}]. Move it to [{home}].")
            if name in values:
                raise InputError(f"{name} is given twice. Keep one.")
            values[name] = each
    return values
