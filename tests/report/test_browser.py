import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

import dots
from tests.support import SMALL, write

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
pytestmark = pytest.mark.skipif(
    not BROWSER, reason="no Chromium on PATH, so the report is not tested in a browser"
)


@pytest.fixture(scope="module")
def browser():
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=quiet)


@pytest.fixture
def opened(browser):
    page, trouble = browser.new_page(), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on(
        "request",
        lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url),
    )

    def open_report(result):
        dots.save(result, "report.html")
        page.goto(Path("report.html").resolve().as_uri())
        return page

    yield open_report
    page.close()
    assert trouble == []


def test_sorting_filtering_and_choosing_a_design(opened):
    result = dots.design("thesis-3")
    page = opened(result)
    rows = page.locator("#designs tbody tr:visible")
    assert page.evaluate("document.querySelector('img').naturalWidth") > 0
    assert result.designs[0].id in page.inner_text("#detail")
    for pick in (min, max):
        page.get_by_role("button", name="CAPEX").click()
        assert (
            rows.first.get_attribute("data-id") == pick(result.designs, key=lambda d: d.capex_m).id
        )
    page.check("#undominated")
    assert rows.count() == len(result.interval_dominance)
    page.uncheck("#undominated")
    page.fill("#filter", "HVAC 3x400 p1x1200")
    assert (rows.count(), page.inner_text("#count")) == (1, "1 of 44 shown.")
    rows.first.click()
    detail = page.inner_text("#detail")
    assert all(
        words in detail
        for words in ("ac-platform-1200", "Bill of materials", "OFTO cash flow", "Downtime")
    )
    assert (page.locator("#detail .cable").count(), page.locator("#detail .busbar").count()) == (
        6,
        0,
    )


def test_hostile_names_stay_text(opened):
    name = "</template></script><img src=x onerror=alert(1)><b>x</b>"
    write("layer.csv", f"id,kind,rating_mw,capex_m,source\n{name},ac-platform,700,900,{name}\n")
    write(
        "s.toml",
        f'name = "{name}"\ncapacity_mw = 700\ntechnology = "hvac"\n'
        f'paths = [["wind", "{name}", "grid"]]\n[components]\n"{name}" = {{ rating_mw = 700 }}',
    )
    page = opened(dots.design(**SMALL, catalogue=["uk-2015", "layer.csv"], systems="s.toml"))
    for row in page.locator("#designs tbody tr", has_text=name).all():
        row.click()
        assert name in page.inner_text("#detail")
        assert (page.locator("b").count(), page.locator("img").count()) == (0, 1)
    assert page.locator("#designs tbody tr", has_text=name).count() == 2


def test_an_interlink_is_drawn_between_its_busbars(opened):
    page = opened(dots.evaluate("with-interlink"))
    west, east = (
        page.locator(".busbar", has_text=f"{side}_bus").bounding_box() for side in ("west", "east")
    )
    tie = page.locator("g", has_text="interlink").bounding_box()
    assert west["y"] + west["height"] < tie["y"] + tie["height"] / 2 < east["y"]


def test_a_studys_report_lists_its_assumptions_with_their_sources(opened):
    text = opened(dots.farm("dudgeon-2014")).inner_text("body")
    assert all(
        words in text
        for words in ("The farm pays", "Hansen and Handegård 2022, 6.4", "case dudgeon-2014.toml")
    )
