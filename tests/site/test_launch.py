"""Colab, Binder and the cell that installs the package: with the address of a repository, and without."""

import ast
import importlib.util
import re
import subprocess
import sys
import tomllib
from importlib import metadata

import nbformat
import pytest
import yaml
from bs4 import BeautifulSoup
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from piperel._paths import BOOK_ROOT, NOTEBOOKS
from piperel.runner import RunError
from piperel.runner.cells import read_notebook
from piperel.runner.chapters import all_chapters
from piperel.site.baselines import start_with
from piperel.site.build import run_sphinx
from piperel.site.chapter_pages import _for_jupyterlab
from piperel.site.launch import Repository
from piperel.site.staging import stage

OURS = Repository("https://github.com/owner/pipes", "main")


def configure(folder, repository):
    config = yaml.safe_load((BOOK_ROOT / "_config.yml").read_text("utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    (folder / "_config.yml").write_text(yaml.safe_dump(config | {"repository": repository}), "utf-8")
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("url", ["", OURS.url])
def test_a_chapters_page_and_downloads(tmp_path, url):
    notebook = nbformat.read(NOTEBOOKS / "form.ipynb", 4)
    for cell in notebook.cells:  # a book of one chapter has nothing to link to
        cell.metadata.setdefault("tags", [])
    notebook.cells = [cell for cell in notebook.cells if cell.source.startswith("# FORM")]
    notebook.cells[0].source = "# FORM"
    stage({"form": notebook}, tmp_path)
    for name in ("welcome", "scorecard"):
        (tmp_path / "book" / f"{name}.md").write_text(f"# {name}\n")
    contents = (
        "format: jb-book\nroot: book/welcome\nchapters:\n- file: book/scorecard\n- file: notebooks/form\n"
    )
    (tmp_path / "_toc.yml").write_text(contents)
    site = run_sphinx(configure(tmp_path, {"url": url, "branch": "main"}), "html")

    page = (site / "notebooks" / "form.html").read_text("utf-8")
    links = {a.get_text(): a["href"] for a in BeautifulSoup(page, "html.parser").select(".pr-downloads a")}
    firsts = [nbformat.read(path, 4).cells[0] for path in (site / "downloads").iterdir()]
    if url:
        assert links["Open in Colab"] == (
            "https://colab.research.google.com/github/owner/pipes/blob/main/notebooks/form.ipynb"
        )
        assert links["Open in Binder"] == (
            "https://mybinder.org/v2/gh/owner/pipes/main?urlpath=lab/tree/notebooks/form.ipynb"
        )
        assert {cell.source for cell in firsts} == {OURS.install_cell().source}
    else:
        assert not [word for word in ("colab", "mybinder", "github.com") if word in page.lower()]
        assert {cell.cell_type for cell in firsts} == {"markdown"}


@pytest.mark.parametrize("installed", [True, False])
def test_the_cell_installs_only_what_is_missing(monkeypatch, installed):
    commands = []
    monkeypatch.setattr(subprocess, "run", lambda command, check: commands.append(command))
    if not installed:
        monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    exec(OURS.install_cell().source, {})
    pip = [sys.executable, "-m", "pip", "install", "--quiet"]
    assert commands[1:] == ([] if installed else [[*pip, "--no-deps", f"git+{OURS.url}.git@main"]])
    assert bool(commands) != installed


def test_the_cell_installs_all_that_a_chapter_imports_and_no_part_of_jupyter(monkeypatch):
    commands = []
    monkeypatch.setattr(subprocess, "run", lambda command, check: commands.append(command))
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    exec(OURS.install_cell().source, {})
    needed, project = (
        commands[0][5:],
        tomllib.loads((BOOK_ROOT / "pyproject.toml").read_text("utf-8"))["project"],
    )
    assert set(needed) <= set(project["dependencies"])
    of_command = {"runner", "serve", "site", "check", "compare", "cli.py"}
    paths = [
        path
        for path in (BOOK_ROOT / "lib").rglob("*.py")
        if not of_command & set(path.relative_to(BOOK_ROOT).parts)
    ]
    nodes = [
        node
        for path in [*paths, *NOTEBOOKS.glob("*.py")]
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
    ]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
    theirs = (
        {each.partition(".")[0] for each in modules} - sys.stdlib_module_names - {"piperel", "piperel_book"}
    )
    owners = metadata.packages_distributions()
    assert {canonicalize_name(owners[each][0]) for each in theirs - {"IPython"}} == {
        Requirement(each).name for each in needed
    }


def test_binder_can_read_the_version_of_python():
    listed = yaml.safe_load((BOOK_ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    (version,) = [each.removeprefix("python=") for each in listed if str(each).startswith("python=")]
    project = tomllib.loads((BOOK_ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert version in SpecifierSet(project["requires-python"])


@pytest.mark.parametrize("chapter", all_chapters().values(), ids=all_chapters())
def test_a_download_links_to_no_page_that_it_lacks(chapter):
    for cell in _for_jupyterlab(read_notebook(chapter)).cells:
        assert not re.search(r"\]\((?!https?:)[^()\s]*[./#]\w[^()\s]*\)", cell.source)


def test_a_stored_notebook_stays_valid_with_that_cell():
    notebook = nbformat.read(NOTEBOOKS / "form.ipynb", 4)
    notebook.cells = [cell for cell in notebook.cells if cell.id != "install"]
    start_with(OURS.install_cell(), notebook)
    nbformat.validate(notebook)
    counts = [cell.execution_count for cell in notebook.cells if cell.cell_type == "code"]
    assert counts == list(range(1, len(counts) + 1))


@pytest.mark.parametrize("url", [OURS.url, f"{OURS.url}/", f"{OURS.url}.git"])
def test_the_spellings_of_an_address(tmp_path, url):
    assert Repository.of_book(configure(tmp_path, {"url": url})) == OURS


def test_another_host_has_binder_alone():
    assert Repository("https://git.example.org/a/b", "v/1").buttons("form") == {
        "Open in Binder": "https://mybinder.org/v2/git/https%3A%2F%2Fgit.example.org%2Fa%2Fb/v%2F1"
        "?urlpath=lab/tree/notebooks/form.ipynb"
    }


@pytest.mark.parametrize(
    "repository",
    [
        OURS.url,
        {"url": "git@github.com:owner/pipes.git"},
        {"url": f"{OURS.url}/tree/main"},
        {"url": f'{OURS.url}"'},
        {"url": OURS.url, "branch": 'a"b'},
    ],
)
def test_an_address_that_would_make_a_dead_link_is_refused(tmp_path, repository):
    with pytest.raises(RunError, match=r"_config\.yml"):
        Repository.of_book(configure(tmp_path, repository))
