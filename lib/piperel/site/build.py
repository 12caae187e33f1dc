"""`piperel build`: execute every chapter afresh in a copy of the book, then let Sphinx draw the site.

Nothing is cached, because a cache keyed on the notebooks misses a change in the library.
"""

import re
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from piperel._paths import BOOK_ROOT
from piperel.runner import RunError
from piperel.runner.chapters import all_chapters
from piperel.runner.progress import progress_display
from piperel.runner.publish import check_target, publish
from piperel.runner.scratch import Scratch
from piperel.site.execute import execute_all
from piperel.site.launch import Repository
from piperel.site.pdf import find_browser, folder_seen_by, print_to_pdf
from piperel.site.staging import stage

PDF_NAME = "book.pdf"


def build(target: Path, *, pdf: bool = False) -> list[Path]:
    """Write the site into `target`. Returns where files that the user had edited were kept."""
    browser = find_browser() if pdf else None
    _check_launch()
    check_target(target, ["index.html", "scorecard.json", *[PDF_NAME] * pdf])
    seen = folder_seen_by(browser) if browser else None  # before the work, so that nobody waits for a refusal
    with Scratch(parent=seen) as staging, progress_display() as progress:
        notebooks = execute_all(list(all_chapters().values()), progress)
        task = progress.add_task("the site", total=1 + pdf)
        site = draw_site(notebooks, staging / "site")
        progress.advance(task)
        if browser:
            draw_pdf(notebooks, staging / "print", browser, site / PDF_NAME)
            progress.advance(task)
        return publish(site, target)


def _check_launch() -> None:
    """Colab opens the stored notebooks of the repository, and not the site's downloads."""
    repository = Repository.of_book(BOOK_ROOT)
    stored = [chapter.source.with_suffix(".ipynb") for chapter in all_chapters().values()]
    if repository and any(
        nbformat.read(path, 4).cells[0].source != repository.install_cell().source
        for path in stored
        if path.is_file()
    ):
        print(
            "Note: for Colab to install the package, run `make baselines` and commit the notebooks.",
            file=sys.stderr,
        )


def draw_site(notebooks: Mapping[str, NotebookNode], folder: Path) -> Path:
    stage(notebooks, folder)
    return run_sphinx(folder, "html")


def draw_pdf(notebooks: Mapping[str, NotebookNode], folder: Path, browser: str, pdf: Path) -> None:
    stage(notebooks, folder, printed=True)
    drawn = run_sphinx(folder, "singlehtml")
    # The one page is written into book/, but its addresses count from the top.
    text = (drawn / "book" / "welcome.html").read_text("utf-8")
    text = re.sub(r'href="\.\./(notebooks/\w+)\.html"', r'href="#document-\1"', text)
    (drawn / "print.html").write_text(text.replace('href="../scorecard.json"', ""), "utf-8")
    print_to_pdf(browser, drawn / "print.html", pdf)


def run_sphinx(book: Path, builder: str) -> Path:
    command = [sys.executable, "-X", "utf8", "-c", "from jupyter_book.cli.main import main; main()"]
    done = subprocess.run(
        [*command, "build", ".", "--builder", builder, "--warningiserror", "--keep-going", "--quiet"],
        cwd=book,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    site = book / "_build" / builder
    if done.returncode or not (site / "book" / "welcome.html").is_file():
        log = re.sub(r"\x1b\[[\d;]*m", "", done.stderr).replace(str(book), ".")
        problems = [line for line in log.splitlines() if re.search("WARNING|ERROR|CRITICAL|^Handler", line)]
        raise RunError("Sphinx did not build the site cleanly:\n" + ("\n".join(problems) or log))
    return site
