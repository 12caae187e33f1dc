"""A report on a very safe case shows no probability as a bare 0."""

import re

import pytest
from bs4 import BeautifulSoup

from cases import as_pairs
from piperel.runner.cells import BOOK_ONLY_TAGS, read_notebook
from piperel.runner.chapters import all_chapters, get_chapter
from piperel.runner.kernel import Kernel
from piperel.runner.outcome import in_brief
from piperel.runner.parameters import resolve
from piperel.runner.run import write_output

pytestmark = pytest.mark.slow

SAFE = {
    "distributions": {"limit": 500},
    "sampling": {"wall_mm": 20},
    "form": {"wall_mm": 40},
    "rare_events": {"depth_mm": 1, "pressure_mpa": 4},
    "updating": {"wall_mm": 40, "depth_mean_mm": 0.3, "depth_mm": 0.5},
    "lifetime": {"wall_mm": 30, "years": 3},
    "decisions": {"target_pf": 1e-10, "detection_probability": 1},
    "surrogates": {"span_m": 5, "span_sd_m": 0.2},
    "corrosion": {"depth_mm": "1,2"},
    "inspection": {"pressure_mpa": 1, "years": 0},
    "growth": {"pressure_mpa": 1, "years": 0, "years_between": 30, "service_unchanged": True},
    "free_span": {"allowable_span_m": 3, "span_mean_m": 1, "span_sd_m": 0.1},
    "span_fatigue": {"span_m": 5},
    "wall_sizing": {"check_wall_mm": 60},
    "hydrate_profile": {"water_mg_m3": 20, "samples": 200},
    "hydrate_paths": {"temperature_c": 60},
    "winterization": {"operating_temperature_c": 80, "length_m": 10, "insulation_mm": 100},
}
ZERO = r"0(\.0+)?( ?%)?"
NO_MORE = r"(?![\d.,]\d| or 1| ?[°a-z]*[CKm]\b|\d)"  # digits, or a unit
IN_A_SENTENCE = rf"(?i)(probabilit\w+|PoHF|chance)\b[^.;:\n]{{0,80}}\b(is|of|are|to) {ZERO}{NO_MORE}"
OF_A_PROBABILITY = r"(?i)(?<!not a )probab|pohf|\bpf\b|leak|rupture|either|chance|form|sampl|integrat|test"


def test_every_chapter_with_a_probability_has_a_case():
    assert all_chapters().keys() - SAFE.keys() == {"development_length"}


@pytest.fixture(scope="module")
def kernel():
    with Kernel() as started:
        yield started


@pytest.mark.xdist_group("zeros")
@pytest.mark.parametrize("name", SAFE)
def test_no_probability_is_a_bare_zero(name, kernel):
    chapter = get_chapter(name)
    values = resolve(chapter, as_pairs(SAFE[name]), None)
    executed = kernel.execute(read_notebook(chapter, without=BOOK_ONLY_TAGS), values)
    results = write_output(chapter, executed, values, SAFE[name], {}, kernel.folder)
    printed = "\n".join(f"{key}: {in_brief(key, value)}" for key, value in results.items())
    assert not re.findall(r"(?m)^\w*(?:pf|pohf|probability)\w*: \[?0\]?$", printed)

    page = BeautifulSoup((kernel.folder / "report.html").read_text("utf-8"), "html.parser")
    page.select_one("#inputs").decompose()
    bare = [found[0] for found in re.finditer(IN_A_SENTENCE, page.select_one("main").get_text(" "))]
    labelled = [(item.get_text(), item.strong.get_text()) for item in page.select("#answer li:has(strong)")]
    for table in page.select("table"):
        titles = [cell.get_text() for cell in table.select("thead th")]
        for row in table.select("tbody tr"):
            cells = [cell.get_text() for cell in row.select("td, th")]
            labelled += [
                (f"{title} {cells[0]}", cell) for title, cell in zip(titles[1:], cells[1:], strict=False)
            ]
    bare += [
        label
        for label, value in labelled
        if re.search(OF_A_PROBABILITY, label) and re.fullmatch(ZERO, value.strip())
    ]
    assert not bare
