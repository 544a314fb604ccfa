"""Values as text that is safe to print. This imports nothing heavy, since `--help` uses it."""

import re
from typing import Any

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_ASCII = {
    "Γ": "Gamma",
    "λ": "lambda",
    "×": "x",
    "█": "#",
    "·": ".",
    "£": "GBP ",
    "€": "EUR ",
    "å": "a",
    "à": "a",
}


def printable(text: str, encoding: str | None) -> str:
    """Text that cannot steer the terminal, in characters that it can show."""
    text = _CONTROL.sub(lambda found: repr(found[0])[1:-1], text)
    encoding = encoding or "utf-8"
    lacking = {
        c: plain for c, plain in _ASCII.items() if c in text and not c.encode(encoding, "ignore")
    }
    text = text.translate(str.maketrans(lacking))
    return text.encode(encoding, "backslashreplace").decode(encoding)


def compact(value: Any) -> Any:
    """Plain data as a user would type it."""
    if isinstance(value, dict) and list(value) == ["0"]:  # one value for every year
        return compact(value["0"])
    if isinstance(value, dict):
        return (
            "{"
            + ", ".join(
                f"{key} = {compact(each)}" for key, each in value.items() if each is not None
            )
            + "}"
        )
    if not isinstance(value, list):
        return int(value) if isinstance(value, float) and value.is_integer() else value
    items = [compact(each) for each in value]
    is_single = len(items) == 1 or (len(items) == 2 and items[0] == items[1])
    return items[0] if is_single else "[" + ", ".join(map(str, items)) + "]"
