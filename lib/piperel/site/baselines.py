"""Refresh the executed notebooks that nbval compares with: `python -m piperel.site.baselines [CHAPTER]...`"""

import re
import sys

import nbformat
from nbformat import NotebookNode

from piperel._paths import BOOK_ROOT
from piperel.runner import RunError
from piperel.runner.chapters import all_chapters, get_chapter
from piperel.runner.progress import progress_display
from piperel.site.execute import execute_all
from piperel.site.launch import Repository
from piperel.site.numbering import renumber
from piperel.site.parameter_cell import with_parameter_cell


def as_baseline(notebook: NotebookNode) -> NotebookNode:
    """Without images, or anything else that changes from one machine to the next."""
    notebook.metadata.language_info = {"name": "python"}
    for cell in notebook.cells:
        if not cell.metadata.get("tags"):
            cell.metadata.pop("tags", None)
        for output in cell.get("outputs", []):
            if "data" in output:
                output.data.pop("image/png", None)
                if "text/html" in output.data:
                    output.data["text/html"] = re.sub(
                        'data:image/png;base64,[^"]*', "picture", output.data["text/html"]
                    )
                output.metadata = {}
    return notebook


def start_with(silent: NotebookNode, notebook: NotebookNode) -> None:
    """Put a cell that prints nothing before all others, as if it had been executed with them."""
    notebook.cells.insert(0, silent)
    for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), 1):
        for part in [cell, *cell.outputs]:
            if "execution_count" in part:
                part.execution_count = count


def refresh(names: list[str]) -> None:
    chapters = [get_chapter(name) for name in names or all_chapters()]
    repository = Repository.of_book(BOOK_ROOT)
    for chapter in chapters:
        try:
            numbered = renumber(with_parameter_cell(chapter.source.read_text("utf-8")))
        except RunError as error:
            raise RunError(f"{chapter.name}: {error}") from None
        chapter.source.write_text(numbered, "utf-8", newline="\n")
    with progress_display() as progress:
        notebooks = execute_all(chapters, progress)
    for chapter in chapters:
        if repository:  # Colab opens these very files
            start_with(repository.install_cell(), notebooks[chapter.name])
        text = nbformat.writes(as_baseline(notebooks[chapter.name])) + "\n"
        chapter.source.with_suffix(".ipynb").write_text(text, "utf-8", newline="\n")


if __name__ == "__main__":
    try:
        refresh(sys.argv[1:])
    except RunError as error:
        sys.exit(f"Error: {error}")
