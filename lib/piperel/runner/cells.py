"""Which of a chapter's cells serve what: the book, a rerun, or the results alone. Their tags say so."""

from collections.abc import Set

import jupytext
from nbformat import NotebookNode

from piperel.runner.chapters import Chapter

BOOK_ONLY_TAGS = {"source-check", "exercise", "solution"}  # not about the user's case
SHOWING_TAGS = {"lesson", "figure"}  # no result or warning of the case comes from these
SWEEP_SKIPS = BOOK_ONLY_TAGS | SHOWING_TAGS | {"cross-check"}


def tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def read_notebook(chapter: Chapter, *, without: Set[str] = frozenset()) -> NotebookNode:
    """The chapter's cells, less those that have one of these tags."""
    notebook = jupytext.read(chapter.source)
    notebook.metadata.pop("jupytext", None)  # a copy is paired with nothing
    notebook.metadata.kernelspec = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook.cells = [cell for cell in notebook.cells if not tags(cell) & without]
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        for key in ("tables", "cases"):  # for the runner and for `make baselines` alone
            cell.metadata.pop(key, None)
    return notebook


def read_for_results(chapter: Chapter) -> NotebookNode:
    """Only the code that the results and warnings come from."""
    notebook = read_notebook(chapter, without=SWEEP_SKIPS)
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return notebook


def count_code_cells(notebook: NotebookNode) -> int:
    return sum(cell.cell_type == "code" for cell in notebook.cells)
