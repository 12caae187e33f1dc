"""Chapters on other cases, through the command and in a sweep."""

import json
import os

import pandas as pd
import pytest
from scipy import stats

from cases import CASES, as_pairs
from command import piperel, run
from piperel.runner.chapters import all_chapters
from piperel.runner.jobs import Job, describe_code, run_here
from piperel.runner.parameters import input_files, resolve
from piperel.runner.publish import checksum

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
def test_a_warm_kernel_gives_the_results_of_a_run_in_any_order_and_after_a_failure(name, rerun):
    chapter, cases = rerun.chapter, CASES[name]

    def job(parameters):
        values = resolve(chapter, as_pairs(parameters), None)
        files = input_files(chapter, values)
        names, checksums = (
            {n: path.name for n, path in files.items()},
            {n: checksum(p) for n, p in files.items()},
        )
        return Job(name, values, names, checksums, describe_code(chapter))

    order = [{}, cases.changed, cases.refused, cases.changed, {}]
    jobs = [job(parameters) for parameters in order]
    outcomes = {id(done): outcome for done, outcome in run_here(jobs, at_once=1)}
    default, changed, refused, changed_again, default_again = (outcomes[id(each)] for each in jobs)

    assert changed == changed_again == json.loads((rerun.folder / "results.json").read_text("utf-8"))
    assert default == default_again != changed
    assert isinstance(default, dict)
    assert all(words in refused for words in [*cases.refused, cases.refusal]) and "\n" not in refused


def test_a_pdf_without_a_browser_says_what_to_install(tmp_path):
    done = piperel("build", "--pdf", cwd=tmp_path, env=os.environ | {"PIPEREL_BROWSER": "no-such-browser"})
    assert done.returncode and "apt install chromium" in done.stderr
    assert not list(tmp_path.iterdir())
