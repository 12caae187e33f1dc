"""The built book under `piperel serve`."""

import csv

import pytest

from piperel.runner.chapters import all_chapters
from server import PIPE, Server, download, drop, press, write_workbook

BUTTON = "Rerun on your own case"


@pytest.fixture(scope="module")
def served(site, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("served"), "--port", 0, "--no-browser", "--site", site) as server:
        yield server


def test_each_chapter_has_the_button_only_when_it_is_served(served, site):
    for name in all_chapters():
        (button,) = served.get(f"/notebooks/{name}.html").page.find_all("a", string=BUTTON)
        assert button["href"] == f"/rerun/{name}"
        assert BUTTON not in (site / "notebooks" / f"{name}.html").read_text("utf-8")


def test_the_books_own_scripts_work_behind_the_guards(served, open_served):
    page = open_served(served, "/notebooks/corrosion.html")
    page.wait_for_selector("mjx-container")
    slider, said = page.locator(".pr-slider input").first, page.locator(".pr-slider output").first
    before = said.inner_text()
    slider.press("ArrowRight")
    assert said.inner_text() != before
    page.goto(f"{served.base}/search.html?q=hydrate")
    page.wait_for_selector("#search-results li p.context")


def test_from_the_books_page_to_a_dig_list(served, open_served, tmp_path):
    page = open_served(served)
    page.wait_for_url("**/book/welcome.html")
    page.get_by_role("link", name="Inspection", exact=True).first.click()
    page.get_by_role("link", name=BUTTON).click()
    page.wait_for_url("**/rerun/inspection")
    with page.expect_event("load"):
        drop(page, write_workbook(tmp_path / "runs.xlsx"))
    assert "several sheets" in page.inner_text("#refusal-listing")
    page.select_option("[name=sheet]", "2023")
    for name, text in PIPE.items():
        page.fill(f"[name={name}]", text)
    press(page, "Read the file again")
    assert "3 anomalies" in page.inner_text(".verdict")
    press(page, "Run")
    page.wait_for_selector("body.done")
    (dig,) = csv.DictReader(download(page, "dig_list.csv").read_text("utf-8").splitlines())
    assert (float(dig["distance_m"]), float(dig["due_year"])) == (150, 0)
