"""Execute whole chapters at their defaults, on all cores."""

from concurrent.futures import ThreadPoolExecutor
from threading import Event

from nbformat import NotebookNode
from rich.progress import Progress

from piperel.runner import RunError
from piperel.runner.cells import count_code_cells, read_notebook
from piperel.runner.chapters import Chapter
from piperel.runner.kernel import Kernel, count_cores


def execute_all(chapters: list[Chapter], progress: Progress) -> dict[str, NotebookNode]:
    """Each in a new kernel, as a reader would run it."""
    stop = Event()

    def work(chapter: Chapter) -> NotebookNode:
        notebook = read_notebook(chapter)
        task = progress.add_task(chapter.name, total=count_code_cells(notebook))
        try:
            with Kernel() as kernel:
                return kernel.execute(notebook, {}, lambda: progress.advance(task), stopped=stop.is_set)
        except RunError as error:
            raise error._extended(before=f"{chapter.name}: ") from None

    pool = ThreadPoolExecutor(count_cores())
    try:
        return dict(zip([chapter.name for chapter in chapters], pool.map(work, chapters), strict=True))
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
