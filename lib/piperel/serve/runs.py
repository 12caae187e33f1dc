"""The runs that wait, those that are running, and the last that have ended."""

import itertools
import secrets
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import Event, Lock

from piperel.runner import RunError
from piperel.runner.faults import OurFault, explain_exception
from piperel.runner.warm import WarmKernels
from piperel.serve import limits
from piperel.serve.execute import execute, warm_up
from piperel.serve.form import Form
from piperel.serve.run import Run, State

_IDLE_S = 1800  # after which a kernel gives its memory back


class Runs:
    def __init__(self, folder: Path, *, debug: bool = False) -> None:
        self._folder, self._debug = folder, debug
        self._runs: dict[str, Run] = {}
        self._numbers = itertools.count(1)
        self._lock, self._closing = Lock(), Event()
        self._pool = ThreadPoolExecutor(limits.RUNS_AT_ONCE)
        self._kernels = WarmKernels(unseen=False, idle_s=_IDLE_S)

    def warm(self) -> None:
        """Start the kernels while the user reads."""
        for _ in range(limits.RUNS_AT_ONCE):
            self._pool.submit(self._warm_up)

    def start(self, form: Form, page: str = "") -> Run:
        """If one `page` sends the same case twice, as on a double click, that is one run."""
        form = replace(form.copy(), expected={})  # from here on, the case is that of these files
        with self._lock:
            for run in self._runs.values():
                if page and (run.page, run.form) == (page, form) and run.state is not State.CANCELLED:
                    return run
            if self._closing.is_set():
                raise RunError("the server is stopping")
            if sum(run.is_active for run in self._runs.values()) >= limits.RUNS_AT_ONCE + limits.RUNS_WAITING:
                raise RunError(
                    f"{limits.RUNS_AT_ONCE} runs are under way and {limits.RUNS_WAITING} are waiting, which is the "
                    "limit. Try again when one has ended, or cancel one under Your runs"
                )
            # Not its number, or an old tab would show another case after a restart.
            key = secrets.token_hex(8)
            run = self._runs[key] = Run(key, next(self._numbers), form, self._folder / key, page)
            self._pool.submit(self._work, run)
        return run

    def get(self, key: str) -> Run | None:
        return self._runs.get(key)

    def all(self) -> list[Run]:
        """The newest first."""
        with self._lock:
            return list(reversed(self._runs.values()))

    def cancel(self, run: Run) -> None:
        self._end(run, State.CANCELLED)

    def clear(self) -> None:
        for run in self.all():
            self.cancel(run)
            with self._lock:
                self._forget(run)

    def close(self) -> None:
        with self._lock:
            self._closing.set()
        self.clear()
        self._pool.shutdown(cancel_futures=True)
        self._kernels.close()

    def _warm_up(self) -> None:
        with suppress(RunError):  # a run will meet the same failure, and tell it
            warm_up(self._kernels, self._closing.is_set)

    def _work(self, run: Run) -> None:
        with self._lock:
            if not run.is_active:
                return
            run.state = State.RUNNING
        try:
            execute(run, self._kernels)
            self._end(run, State.DONE)
        except Exception as error:  # whatever it is, the page must not wait for ever
            failure = error if isinstance(error, RunError) else explain_exception(error)
            if not isinstance(failure, OurFault):
                self._end(run, State.REFUSED, failure)
            elif run.is_active:  # or else the kernel stopped because the run was cancelled
                self._end(run, State.FAILED, RunError(failure.told(self._debug)))
        if run.state is not State.DONE or self.get(run.key) is None:
            shutil.rmtree(run.folder, ignore_errors=True)
        if run.state is State.CANCELLED and not self._closing.is_set():
            self._warm_up()

    def _end(self, run: Run, state: State, failure: RunError | None = None) -> None:
        with self._lock:
            if not run.is_active:
                return
            run.failure, run.state = failure, state
            run.has_news.set()
            # Counted apart, so that refusals push out no results.
            ended = [each for each in self._runs.values() if not each.is_active and each is not run]
            alike = [each for each in ended if (each.state is State.DONE) == (state is State.DONE)]
            for oldest in alike[: max(len(alike) + 1 - limits.RUNS_KEPT, 0)]:
                self._forget(oldest)

    def _forget(self, run: Run) -> None:
        self._runs.pop(run.key, None)
        shutil.rmtree(run.folder, ignore_errors=True)
