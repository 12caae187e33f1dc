"""What each chapter's page offers besides its text: notebooks to download, and links to the API that it uses."""

import ast
import json
import re
from functools import cache
from html import escape
from itertools import groupby

import nbformat
from docutils import nodes
from nbformat import NotebookNode
from sphinx.application import Sphinx

from piperel.runner.cells import read_notebook, tags
from piperel.runner.chapters import Chapter, all_chapters
from piperel.site.api import label, public_names
from piperel.site.launch import Repository

_LINK_TO_A_PAGE = re.compile(r"\[([^\[\]]+)\]\([\w./-]+\.(?:md|ipynb)(?:#[\w-]*)?\)")


def student_copy(notebook: NotebookNode) -> NotebookNode:
    """Each solution gives way to an empty place for prose, and one for code."""
    cells: list[NotebookNode] = []
    for is_solution, run in groupby(notebook.cells, lambda cell: "solution" in tags(cell)):
        if is_solution:
            cells.append(nbformat.v4.new_markdown_cell("*Your answer*", id=f"answer-{len(cells)}"))
            cells.append(nbformat.v4.new_code_cell("# Your answer", id=f"answer-{len(cells)}"))
        else:
            cells.extend(run)
    notebook.cells = cells
    return notebook


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        (folder := app.outdir / "downloads").mkdir(exist_ok=True)
        (scripts := app.outdir / "_static" / "downloads").mkdir(parents=True, exist_ok=True)  # see piperel.js
        repository = Repository.of_book(app.srcdir)
        for name, chapter in all_chapters().items():
            copies = {name: read_notebook(chapter), f"{name}_student": student_copy(read_notebook(chapter))}
            for stem, notebook in copies.items():
                if repository:
                    notebook.cells.insert(0, repository.install_cell())
                text = nbformat.writes(_for_jupyterlab(notebook)) + "\n"
                (folder / f"{stem}.ipynb").write_text(text, "utf-8")
                (scripts / f"{stem}.js").write_text(
                    f'saveNotebook("{stem}.ipynb", {json.dumps(text)});\n', "utf-8"
                )


def _for_jupyterlab(notebook: NotebookNode) -> NotebookNode:
    """Fold what the site folds. A link to another page would lead nowhere, so only its text stays."""
    for cell in notebook.cells:
        if {"hide-input", "hide-cell", "remove-input", "solution"} & tags(cell):
            cell.metadata.jupyter = {"source_hidden": True}
        cell.source = _LINK_TO_A_PAGE.sub(r"\1", cell.source)  # in code too, where `report.say` shows it
    return notebook


@cache
def _library() -> set[str]:
    packages = "reliability", "physics", "assess"
    return {name for package in packages for name, member in public_names(package) if callable(member)}


def names_used(chapter: Chapter) -> list[str]:
    """The library's functions and classes that the chapter calls, under whatever name it imports them."""
    tree = list(ast.walk(ast.parse(chapter.source.read_text("utf-8"))))
    imported = {
        alias.asname or alias.name: f"{node.module}.{alias.name}".removeprefix("piperel.")
        for node in tree
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
    }
    calls = (
        ast.unparse(node.func).removesuffix(".from_parameters").partition(".")
        for node in tree
        if isinstance(node, ast.Call)
    )
    return sorted({imported.get(head, "") + dot + rest for head, dot, rest in calls} & _library())


def add_links(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    folder, _, name = docname.partition("/")
    if folder != "notebooks" or app.builder.name != "html":
        return
    section = next(doctree.findall(nodes.section))
    repository = Repository.of_book(app.srcdir)
    buttons = repository.buttons(name) if repository else {}
    launch = "".join(f'<a href="{escape(address)}">{text}</a> ' for text, address in buttons.items())
    downloads = (
        f'<p class="pr-downloads"><a href="../downloads/{name}.ipynb" download>Download the notebook</a> '
        f'<a href="../downloads/{name}_student.ipynb" download>Student copy</a> {launch}'
        f'<a href="../book/guide/rerun.html">Rerun: piperel run {name}</a></p>'
    )
    section.insert(1, nodes.raw("", downloads, format="html"))
    links = ", ".join(
        f'<a href="../book/api/{used.partition(".")[0]}.html#{label(used)}">{".".join(used.split(".")[-2:])}</a>'
        for used in names_used(all_chapters()[name])
    )
    symbols = (
        'See also the <a href="../book/notation.html">notation</a>, the <a href="../book/glossary.html">glossary</a> '
        'and the <a href="../book/terms.html">index</a>.'
    )
    section.append(
        nodes.raw("", f'<p class="pr-uses">This chapter calls {links}. {symbols}</p>', format="html")
    )
