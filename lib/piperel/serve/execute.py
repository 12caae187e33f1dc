"""A run in a warm kernel: first the answer alone, and then all that `piperel run` does."""

import shutil
from collections.abc import Callable
from typing import Any

import nbformat
from nbformat import NotebookNode
from papermill.translators import translate_parameters

from piperel.runner import RunError
from piperel.runner.cells import BOOK_ONLY_TAGS, count_code_cells, read_for_results, read_notebook, tags
from piperel.runner.jobs import describe_library
from piperel.runner.kernel import Kernel
from piperel.runner.outcome import read_answer, read_notices, shown
from piperel.runner.page import render_report
from piperel.runner.run import write_output
from piperel.runner.warm import WarmKernels
from piperel.serve.run import Run

_IMPORTS = "import scipy.stats\nfrom piperel import assess, inputs, reliability, report"
# With larger files the answer is most of the work, and is not worth finding twice.
_ANSWER_FIRST_BELOW_BYTES = 500_000


def warm_up(kernels: WarmKernels, stopped: Callable[[], bool]) -> None:
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(_IMPORTS)])
    notebook.metadata.kernelspec = {"display_name": "Python 3", "language": "python", "name": "python3"}
    with kernels.borrow(_code()) as kernel:
        for _ in range(2):  # a kernel tidies up after its first notebook, which takes a while too
            if not stopped():
                kernel.execute(notebook, {}, stopped=stopped)


def execute(run: Run, kernels: WarmKernels) -> None:
    """Leave the output in the run's folder."""
    chapter, files = run.form.chapter, run.form.files
    checksums = {kind: upload.checksum for kind, upload in files.items()}
    # What is saved names files as their user has them, since the uploads do not last.
    saved = run.values | run.places
    run.progress = "Starting", 0, 1
    with kernels.borrow(_code()) as kernel:
        try:
            if sum(upload.size for upload in files.values()) < _ANSWER_FIRST_BELOW_BYTES:
                executed = _one_pass(run, kernel, read_for_results(chapter), "Working out the answer")
                if read_answer(executed):
                    run.first_page = render_report(chapter, executed, saved, run.given, checksums)
                    run.has_news.set()
            what = "Drawing and cross-checking" if run.first_page else "Running the chapter"
            executed = _one_pass(run, kernel, read_notebook(chapter, without=BOOK_ONLY_TAGS), what)
            for cell in executed.cells:
                if files and "injected-parameters" in tags(cell):
                    cell.source = translate_parameters("python3", "python", saved)
            run.results = write_output(chapter, executed, saved, run.given, checksums, kernel.folder)
            run.answer, run.notices = read_answer(executed), shown(read_notices(executed.cells), run.values)
            shutil.copytree(kernel.folder, run.folder)
        finally:
            shutil.rmtree(kernel.folder, ignore_errors=True)  # or the next run would inherit a table


def _one_pass(run: Run, kernel: Kernel, notebook: NotebookNode, what: str) -> NotebookNode:
    if not run.is_active:
        raise RunError("it was cancelled")
    done, total = 0, count_code_cells(notebook) + bool(run.values)

    def show(status: list[Any]) -> None:
        inside = (
            "{}: {:,} of {:,}".format(*status)
            if status
            else f"{what}: step {min(done + 1, total)} of {total}"
        )
        run.progress = inside, done, total

    def advance() -> None:
        nonlocal done
        done += 1
        show([])

    show([])
    return kernel.execute(notebook, run.values, advance, status=show, stopped=lambda: not run.is_active)


def _code() -> tuple[str, ...]:
    """A kernel holds the modules that it has imported, so it must not serve once they have changed."""
    return tuple(describe_library().values())
