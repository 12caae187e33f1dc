"""What every chapter must be like. nbval checks the outputs."""

import jupytext
import nbformat
import papermill
import pytest

from piperel.runner.cells import BOOK_ONLY_TAGS
from piperel.runner.chapters import all_chapters

pytestmark = pytest.mark.parametrize("chapter", all_chapters().values(), ids=all_chapters())


def cells(notebook):
    return [(cell.cell_type, cell.source, cell.metadata.get("tags", [])) for cell in notebook.cells]


def test_the_pair_is_in_step(chapter):
    baseline = nbformat.read(chapter.source.with_suffix(".ipynb"), 4)
    assert cells(baseline) == cells(jupytext.read(chapter.source)), "run `make baselines`"


def test_the_baseline_is_executed_and_holds_no_images(chapter):
    # nbval passes any cell that has no execution count.
    code = [
        cell
        for cell in nbformat.read(chapter.source.with_suffix(".ipynb"), 4).cells
        if cell.cell_type == "code"
    ]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1)), "run `make baselines`"
    outputs = [output for cell in code for output in cell.outputs]
    assert outputs and "image/png" not in str(outputs)
    assert not any(o.output_type == "execute_result" and set(o.data) == {"text/plain"} for o in outputs), (
        "a stray value"
    )
    assert not any(output.get("name") == "stderr" for output in outputs)


def test_papermill_sees_every_parameter(chapter):
    assert list(papermill.inspect_notebook(chapter.source.with_suffix(".ipynb"))) == list(chapter.parameters)


def test_the_source_check_and_the_exercises_are_tagged(chapter):
    part, solutions = "", 0
    for kind, source, tags in cells(jupytext.read(chapter.source)):
        if kind == "markdown" and source.startswith("## "):
            part = source.splitlines()[0]
        if part in ("## Against the source", "## Exercises"):
            assert BOOK_ONLY_TAGS & set(tags), source
        solutions += {"solution", "hide-cell"} <= set(tags)
    assert solutions >= 3
