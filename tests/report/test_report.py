import json
import re

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from piperel import report
from piperel.report import Claim, sliders, text


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("PIPEREL_OUTPUT", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    ("published", "computed", "verdict"),
    [
        ("0.25", 0.2549, "reproduced"),
        ("0.250", 0.2549, "differs"),
        ("1.2e-3", 1.24e-3, "reproduced"),
        ("1.2e-3", 1.26e-3, "differs"),
        ("40", 40.6, "differs"),
    ],
)
def test_the_printed_digits_set_the_tolerance(published, computed, verdict):
    assert Claim.value("x", "p. 1", published, computed, cause="why").verdict == verdict


def test_a_table_differs_if_one_value_does():
    claim = Claim.table("x", "p. 1", ["1.0", "2.0"], [1, 2.2], cause="why")
    assert (claim.verdict, claim.computed, claim.reason) == ("differs", "1 agree", "why")


def test_an_inferred_input_is_labelled():
    assert "Not an independent check" in Claim.value("x", "p. 1", "1", 1, inferred="the wall").reason


@pytest.mark.parametrize(
    ("computed", "options", "message"),
    [(2, {}, "no cause"), (np.nan, {"cause": "why"}, "finite"), (2, {"margin": 5}, "margin_from")],
)
def test_a_claim_cannot_pass_unexplained(computed, options, message):
    with pytest.raises(ValueError, match=message):
        Claim.value("x", "p. 1", "1", computed, **options)


def test_results_add_up_to_one_flat_object(folder):
    report.results(pf=np.array([0.5, 1]), count=np.int64(3))
    report.results(mode="leak")
    assert json.loads((folder / "results.json").read_text()) == {"pf": [0.5, 1], "count": 3, "mode": "leak"}
    for bad in (np.nan, None, [[1]]):
        with pytest.raises(ValueError, match="max_pf"):
            report.results(max_pf=bad)


def test_text_cannot_become_a_formula_and_numbers_stay_numbers(folder):
    report.save_table("t", {"comment": ["=1+1", " @SUM(A1)", "-2", "a=b"], "x_m": [-1.5, 0, 1, 2]})
    saved = pd.read_csv(folder / "t.csv")
    assert saved.comment.tolist() == ["'=1+1", "' @SUM(A1)", "'-2", "a=b"]
    assert saved.x_m.tolist() == [-1.5, 0, 1, 2]


def test_tables_and_boxes_escape_text(monkeypatch):
    shown = []
    monkeypatch.setattr(text, "display", lambda data, **_: shown.append(data["text/html"]))
    hostile = "<script>$x$"
    report.table({hostile: [hostile]}, hostile)
    report.warning(hostile)
    assert all("<script>" not in page and "$x$" not in page and "&lt;script&gt;" in page for page in shown)
    assert len(shown) == 2


def test_a_slider_draws_each_value_once_and_keeps_text_as_text(monkeypatch):
    shown = []
    monkeypatch.setattr(sliders, "display", lambda bundle, raw: shown.append(bundle["text/html"]))
    fig = Figure(figsize=(2, 1))
    ax = fig.subplots()

    def draw(height):
        assert not ax.lines  # the last frame's line is gone
        ax.axhline(height)
        return f'"<b>{height}'

    report.slider(fig, "Height", [0.2, 0.5, 0.8], draw, "A line.", alt="A level line.")
    assert len(set(re.findall(r'src="([^"]+)"', shown[0]))) == 4
    assert "<b>" not in shown[0] and ">&quot;&lt;b&gt;0.5</output>" in shown[0]


def test_an_unseen_notebook_draws_no_picture_but_computes_all(monkeypatch):
    monkeypatch.setenv("PIPEREL_UNSEEN", "1")
    fig, computed = Figure(), []
    fig.canvas.mpl_connect("draw_event", lambda _: pytest.fail("a picture was drawn"))
    report.figure(fig, "A line.", alt="A level line.")
    report.slider(fig, "Height", [1, 2], computed.append, "A line.", alt="A level line.")
    assert computed == [1, 2]


@pytest.mark.parametrize(("computed", "standing"), [(1.5, "fitted"), (1.7, "differs")])
def test_a_match_on_fitted_inputs_is_counted_apart(computed, standing):
    finding = report.Finding("A slip", "none", "It changes nothing.")
    claim = report.Claim.value(
        "A", "p. 1", "1.5", computed, inferred="the load", cause="A slip.", finding=finding
    )
    assert (claim.standing, claim.finding) == (standing, finding if standing == "differs" else None)
