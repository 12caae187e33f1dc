"""A copy of the book with its chapters executed, in the form that Sphinx needs."""

import shutil
from collections.abc import Mapping
from copy import deepcopy
from html import escape
from pathlib import Path

import nbformat
import yaml
from nbformat import NotebookNode

from piperel._paths import BOOK_ROOT
from piperel.runner.chapters import Chapter, get_chapter
from piperel.runner.parameters import as_text

_PRINTED_TAGS = {"hide-input": "remove-input"}  # paper cannot unfold anything
_PARAMETERS_SHOWN = 10


def stage(notebooks: Mapping[str, NotebookNode], copy: Path, *, printed: bool = False) -> None:
    unwanted = shutil.ignore_patterns(".*", "__pycache__")
    shutil.copytree(BOOK_ROOT / "book", copy / "book", ignore=unwanted, copy_function=shutil.copyfile)
    shutil.copyfile(BOOK_ROOT / "_toc.yml", copy / "_toc.yml")
    config = yaml.safe_load((BOOK_ROOT / "_config.yml").read_text("utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    (copy / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
    (copy / "notebooks").mkdir()
    for name, executed in notebooks.items():
        notebook = deepcopy(executed)
        for cell in notebook.cells:
            if cell.cell_type == "code":
                _prepare(cell, get_chapter(name), printed)
        nbformat.write(notebook, copy / "notebooks" / f"{name}.ipynb")


def _prepare(cell: NotebookNode, chapter: Chapter, printed: bool) -> None:
    if "parameters" in cell.metadata.tags:
        cell.metadata.tags.append("hide-input")
        cell.outputs = [
            nbformat.v4.new_output("display_data", {"text/html": _parameter_tables(chapter, printed)})
        ]
    if printed:
        cell.metadata.tags = [_PRINTED_TAGS.get(tag, tag) for tag in cell.metadata.tags]
    # MyST-NB takes alt text and the labels of folded cells from the cell's metadata alone.
    cell.metadata.mystnb = {"code_prompt_show": "Show the code", "code_prompt_hide": "Hide the code"}
    for output in cell.outputs:
        if "image/png" in output.get("data", {}):
            cell.metadata.mystnb["image"] = {"alt": output.data["text/plain"]}


def _parameter_tables(chapter: Chapter, printed: bool) -> str:
    """The first few parameters, and the rest folded away."""
    rows = [
        f"<tr><td><code>{p.name}</code></td><td>{escape(as_text(p.default))}</td><td>{escape(p.described)}</td></tr>"
        for p in chapter.parameters.values()
    ]

    def table(rows: list[str]) -> str:
        head = "<thead><tr><th>Parameter</th><th>Default</th><th>Meaning</th></tr></thead>"
        body = f"<tbody>{''.join(rows)}</tbody>"
        return f'<div class="pr-table pr-parameters" tabindex="0"><table>{head}{body}</table></div>'

    if printed or len(rows) < 1.5 * _PARAMETERS_SHOWN:
        return table(rows)
    first, rest = rows[:_PARAMETERS_SHOWN], rows[_PARAMETERS_SHOWN:]
    return f"{table(first)}<details><summary>{len(rest)} more parameters</summary>{table(rest)}</details>"
