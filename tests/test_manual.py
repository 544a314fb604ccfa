import re

import pytest

from validation import reference
from validation.__main__ import PAGES, filled
from validation.examples import run_page

STALE = "run `python -m validation`"


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_the_examples_run_and_what_the_page_shows_is_current(path):
    text = path.read_text("utf-8")
    assert run_page(filled(text, dict(reference.generated()))) == text, STALE
    for target in re.findall(r"\]\(([^)#]+)", text):
        assert (path.parent / target).exists(), target
