"""`piperel run`: one chapter on the user's case."""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from piperel._notices import Notice
from piperel.runner.case_checksums import as_comments
from piperel.runner.cells import BOOK_ONLY_TAGS, count_code_cells, read_notebook
from piperel.runner.chapters import Chapter
from piperel.runner.kernel import Kernel
from piperel.runner.outcome import Answer, read_answer, read_notices, read_results, shown
from piperel.runner.page import render_report
from piperel.runner.parameters import case_text, input_files
from piperel.runner.progress import progress_display, status_display
from piperel.runner.publish import check_target, checksum, publish
from piperel.runner.scratch import Scratch


@dataclass(frozen=True)
class Rerun:
    answer: Answer | None
    notices: list[Notice]
    results: dict[str, Any]
    kept: list[Path]  # where files that the user had edited went
    checksums: dict[str, str]  # of the files that were read, by parameter


def run(chapter: Chapter, values: Mapping[str, Any], given: Collection[str], target: Path) -> Rerun:
    """Write the case's output into `target`. Of the `values`, the user has set those that are `given`."""
    files = input_files(chapter, values)
    # Before the work too, so that nobody waits for a refusal.
    names = ["report.html", "results.json", "parameters.yml", f"{chapter.name}.ipynb"]
    check_target(target, [*names, *chapter.tables(values)], files.values())
    notebook = read_notebook(chapter, without=BOOK_ONLY_TAGS)
    with Scratch() as folder, progress_display() as progress:
        task = progress.add_task(chapter.name, total=count_code_cells(notebook) + bool(values))
        with Kernel(folder) as kernel:
            executed = kernel.execute(
                notebook, values, lambda: progress.advance(task), status=status_display(progress)
            )
        # Only now, so that a file that is too large is refused without being read.
        checksums = {name: checksum(path) for name, path in files.items()}
        results = write_output(chapter, executed, values, given, checksums, folder)
        notices = shown(read_notices(executed.cells), values)
        kept = publish(folder, target, files.values())
        return Rerun(read_answer(executed), notices, results, kept, checksums)


def write_output(
    chapter: Chapter,
    executed: NotebookNode,
    values: Mapping[str, Any],
    given: Collection[str],
    checksums: Mapping[str, str],
    folder: Path,
) -> dict[str, Any]:
    """Add the report, the notebook and the case to what the chapter has left in `folder`. Returns the results."""
    results = read_results(executed, folder)
    (folder / "results.json").write_text(json.dumps(results, indent=2) + "\n", "utf-8")
    nbformat.write(executed, folder / f"{chapter.name}.ipynb")
    (folder / "parameters.yml").write_text(case_text(chapter, values) + as_comments(checksums), "utf-8")
    page = render_report(chapter, executed, values, given, checksums)
    (folder / "report.html").write_text(page, "utf-8")
    return results
