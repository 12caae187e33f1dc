"""Chapters on other cases, through the command and in a sweep."""

import json
import os

import pandas as pd
import pytest
from scipy import stats

from cases import CASES
from command import piperel, run
from piperel.runner import RunError
from piperel.runner.chapters import all_chapters

pytestmark = pytest.mark.slow


def test_a_dry_line_over_a_hill_has_no_hydrate(tmp_path):
    (tmp_path / "route.csv").write_text("KP (km);Height (ft)\n10;0\n22,5;1000\n40;0\n")
    results = run(
        "hydrate_profile", tmp_path / "out", elevation=tmp_path / "route.csv", water_mg_m3=40, samples=200
    )
    assert (results["onset_km"], results["outlet_probability"]) == ("none", 0)
    profile = pd.read_csv(tmp_path / "out" / "profile.csv")
    assert (profile.distance_km.max(), profile.height_m.max()) == pytest.approx((30, 304.8))
    assert "No hydrate forms" in (tmp_path / "out" / "report.html").read_text("utf-8")


def test_the_share_of_long_spans_is_a_normal_tail(tmp_path):
    results = run("free_span", tmp_path, allowable_span_m=20, span_mean_m=12, span_sd_m=4)
    assert results["pf_span"] == pytest.approx(stats.norm.sf(2))


@pytest.mark.parametrize("name", all_chapters())
def test_a_warm_kernel_gives_the_results_of_a_run_in_any_order_and_after_a_failure(name, rerun, warm):
    cases = CASES[name]
    own = cases.changed | {"case_file": rerun.folder / "parameters.yml"}  # which knows what was confirmed
    default = warm.run(name)
    with pytest.raises(RunError) as refused:
        warm.run(name, **cases.refused)
    changed = warm.run(name, **own)
    assert warm.run(name) == default

    assert changed.pop("headline") in rerun.out
    assert changed == json.loads((rerun.folder / "results.json").read_text("utf-8"))
    assert default | {"headline": ""} != changed | {"headline": ""}
    assert all(words in str(refused.value) for words in [*cases.refused, cases.refusal])
    assert "\n" not in str(refused.value) and refused.value.names[0] in cases.refused
    assert "blocking" not in [notice["level"] for notice in default["notices"]]


def test_a_pdf_without_a_browser_says_what_to_install(tmp_path):
    done = piperel("build", "--pdf", cwd=tmp_path, env=os.environ | {"PIPEREL_BROWSER": "no-such-browser"})
    assert done.returncode and "apt install chromium" in done.stderr
    assert not list(tmp_path.iterdir())
