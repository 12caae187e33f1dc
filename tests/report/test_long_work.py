import csv
import json

import nbformat
import numpy as np
import pandas as pd
import pytest

from command import run
from long_line import write_listing
from piperel import report
from piperel.runner.kernel import Kernel


def test_a_saved_table_reads_back_and_holds_no_formula(tmp_path, monkeypatch):
    monkeypatch.setenv("PIPEREL_OUTPUT", str(tmp_path))
    rows = {
        "=head": ['a, "b"\nc', "x;=1+1", None],
        "kind": pd.Categorical(["@a", "b", "b"]),
        "x": [0.1 + 0.2, np.nan, -2.0],
        "year": pd.array([1, None, -3], "Int64"),
        "ok": [True, False, True],
    }
    report.save_table("t", rows)
    with (tmp_path / "t.csv").open(newline="") as file:
        assert list(csv.reader(file)) == [
            ["'=head", "kind", "x", "year", "ok"],
            ['a, "b"\nc', "'@a", "0.3", "1", "True"],
            ["x;'=1+1", "b", "", "", "False"],
            ["", "b", "-2", "-3", "True"],
        ]


@pytest.mark.slow
def test_progress_reaches_the_runner_while_the_cell_runs(tmp_path):
    source = f"""
import os, time
from piperel import report
with report.show_progress("Counted") as tell:
    tell(3, 7)
    for _ in range(1200):
        time.sleep(0.05 * (not os.path.exists({str(tmp_path / "seen")!r})))
"""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    notebook.metadata.kernelspec = {"name": "python3", "language": "python", "display_name": ""}

    def status(told):
        if told:
            (tmp_path / "seen").write_text(json.dumps(told))

    with Kernel() as kernel:
        executed = kernel.execute(notebook, {}, status=status)
    assert json.loads((tmp_path / "seen").read_text()) == ["Counted", 3, 7]
    assert executed.cells[0].outputs == []


@pytest.mark.slow
def test_a_crowded_line_keeps_every_row_and_is_drawn_in_cells(tmp_path):
    listing = write_listing(tmp_path / "long.csv", 5000)
    assert run("inspection", tmp_path / "out", listing=listing)["anomalies"] == 5000
    given = pd.read_csv(listing).query("Event == 'Metal loss'")
    assert pd.read_csv(tmp_path / "out" / "anomalies.csv").length_mm.tolist() == given["Length [mm]"].tolist()
    page = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert "standing water. The line is long, so each cell shows its worst" in page
