"""`/runs/compare`: finished runs side by side, and their plans dig by dig."""

import io
from dataclasses import replace

from flask import Blueprint, Response, abort, render_template, request, send_file

from piperel.compare import csv_file, rows
from piperel.compare.digs import compare_digs
from piperel.compare.saved import SavedRun, read_run
from piperel.serve.run import Run, State
from piperel.serve.run_pages import find_run, latest, not_cached
from piperel.serve.server_state import state

pages = Blueprint("compare", __name__, url_prefix="/runs")

_MOST_ROWS = 500


@pages.get("/compare")
def side_by_side() -> str:
    runs = _asked()
    saved = list(map(_saved, runs))
    units = rows.units_of(saved)
    plans = [(run, each) for run, each in zip(runs, saved, strict=True) if each.plan]
    # The earliest is what the others are variations of.
    digs = [(plans[0][0], run, compare_digs(plans[0][1], each, units)) for run, each in plans[1:]]
    return render_template(
        "compare.html",
        runs=runs,
        mixed=len({run.form.chapter for run in runs}) > 1 and len(plans) < len(runs),
        digs=digs,
        most_rows=_MOST_ROWS,
        key_figures=rows.key_figures(saved),
        inputs=rows.inputs(saved, units),
        results=rows.results(saved),
    )


@pages.get("/compare.csv")
def download() -> Response:
    runs = _asked()
    saved = list(map(_saved, runs)) if len(runs) == 2 else []
    if not saved or not all(each.plan for each in saved):
        abort(404, "Excavations are compared between two finished runs of inspection or growth.")
    content = csv_file.of_digs(compare_digs(saved[0], saved[1], rows.units_of(saved)))
    name = f"changes-run-{runs[0].number}-to-{runs[1].number}.csv"
    return not_cached(send_file(io.BytesIO(content), "text/csv", as_attachment=True, download_name=name))


def _asked() -> list[Run]:
    asked = [find_run(key) for key in dict.fromkeys(request.args.getlist("run"))]
    finished = [run for run in asked if run.state is State.DONE]
    return sorted(finished if asked else latest(state().runs.all()), key=lambda run: run.number)


def _saved(run: Run) -> SavedRun:
    """As `piperel compare` reads it, with what only the form knows."""
    checksums = {kind: upload.checksum for kind, upload in run.form.files.items()}
    return replace(read_run(run.folder), checksums=checksums, typed=run.form.typed | run.given.as_typed)
