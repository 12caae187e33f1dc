"""Progress on the terminal."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

_LOG_S = 5

# Told what a long cell does, how much is done and of how much; or nothing.
Status = Callable[[list[Any]], None]


@contextmanager
def progress_display() -> Iterator[Progress]:
    """Bars on a terminal; in a log, a line for each when all is done."""
    columns = TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
    console = Console(stderr=True)
    with Progress(*columns, console=console, redirect_stdout=False, redirect_stderr=False) as progress:
        try:
            yield progress
        except BaseException:
            for task in progress.task_ids:  # leave the error as the only message
                progress.remove_task(task)
            raise


def status_display(progress: Progress) -> Status:
    """A second bar for the work inside a long cell; in a log, a line now and then."""
    task, logged = progress.add_task("", visible=False), time.monotonic()

    def show(status: list[Any]) -> None:
        nonlocal logged
        if not status or not progress.console.is_terminal:
            progress.update(task, visible=False)
            if status and time.monotonic() - logged > _LOG_S:
                progress.console.print("{}: {:,} of {:,}".format(*status), markup=False, highlight=False)
                logged = time.monotonic()
        else:
            progress.update(task, description=status[0], completed=status[1], total=status[2], visible=True)

    return show
