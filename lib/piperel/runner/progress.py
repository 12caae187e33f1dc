"""Progress on the terminal."""

import math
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
def progress_display(*, time_left: bool = False) -> Iterator[Progress]:
    """Bars on a terminal; in a log, a line for each when all is done. With `time_left`, a task has a field `left`."""
    columns = [TextColumn("{task.description}"), BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()]
    if time_left:
        columns.append(TextColumn("{task.fields[left]}"))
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


class Pace:
    """How long the rest of `count` cases will take. The clock starts with the first, which also starts a kernel."""

    def __init__(self, count: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._count, self._done, self._clock, self._first_s = count, 0, clock, clock()

    def after_one_more(self) -> str:
        self._done += 1
        now_s = self._clock()
        if self._done == 1:
            each_s, self._first_s = now_s - self._first_s, now_s
        else:
            each_s = (now_s - self._first_s) / (self._done - 1)
        left_s = each_s * (self._count - self._done)
        if self._done == self._count:
            return ""
        size_s, unit = (3600, "h") if left_s > 7200 else (60, "min") if left_s > 120 else (1, "s")
        return f"{'perhaps' if self._done == 1 else 'about'} {math.ceil(left_s / size_s):,} {unit} left"
