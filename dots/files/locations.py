"""Find the catalogues, cases and examples that ship with dots."""

from pathlib import Path

from dots.errors import InputError, suggest

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the data inside the package; a checkout holds it beside the package.
_ROOT = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent
_PATTERNS = {
    "catalogue": "catalogues/*/",
    "case": "cases/*.toml",
    "system": "cases/systems/*.toml",
    "table": "cases/tables/*.csv",
    "starter": "cases/starters/*.toml",
}


def shipped(what: str) -> dict[str, Path]:
    return {path.stem: path for path in sorted(_ROOT.glob(_PATTERNS[what]))}


def exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # a name too long for the file system, say
        return False


def locate(name: str, *what: str) -> Path:
    """The path `name` if there is one, else the shipped `what` of that name."""
    path = Path(name).expanduser() if name.startswith("~/") else Path(name)
    known = {key: each for kind in reversed(what) for key, each in shipped(kind).items()}
    if exists(path) and not (name in known and path.is_dir() and "catalogue" not in what):
        return path
    if name in known:
        return known[name]
    hint = "Check the path." if path.suffix or len(path.parts) > 1 else suggest(name, sorted(known))
    raise InputError(f"{name}: no such file, and no shipped {what[0]} of that name. {hint}")


def beside(file: Path, name: str) -> str:
    """`name` as written inside `file`: a path from there, or else a name that is not a file's."""
    path = file.parent / name.replace("\\", "/")
    is_path = exists(path) or "/" in name or path.suffix in (".toml", ".csv", ".xlsx")
    return str(path) if is_path and not name.startswith("~/") else name
