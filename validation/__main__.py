"""Rewrite the generated tables in docs/. Each stands between a pair of marker comments."""

import re
from pathlib import Path

from validation import page, reference

DOCS = Path(__file__).parents[1] / "docs"


def filled(text: str, tables: dict[str, str]) -> str:
    def fill(found: re.Match[str]) -> str:
        name = found[1]
        return f"<!-- {name} -->\n\n{tables[name]}\n<!-- end -->" if name in tables else found[0]

    return re.sub(r"<!-- ([\w-]+) -->\n.*?<!-- end -->", fill, text, flags=re.DOTALL)


if __name__ == "__main__":
    tables = dict([*reference.generated(), *page.generated()])
    for path in sorted(DOCS.glob("*.md")):
        path.write_text(filled(path.read_text(encoding="utf-8"), tables), encoding="utf-8")
