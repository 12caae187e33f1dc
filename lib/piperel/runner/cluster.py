"""The cases of a sweep on Dask distributed. Input files travel with them, so no disk is shared."""

import logging
import uuid
import warnings
from collections.abc import Callable, Generator, Sequence
from pathlib import Path
from queue import Empty, SimpleQueue

from piperel.runner import RunError
from piperel.runner.jobs import Job, Outcome, run_job
from piperel.runner.scratch import Scratch
from piperel.runner.warm import WarmKernels

try:
    import distributed
except ImportError:
    raise RunError(
        "--scheduler needs Dask; install piperel with its extra: pip install 'piperel[dask]'"
    ) from None

_CONNECT_S, _LOOK_S = 10, 5
_KERNELS = WarmKernels()  # of the worker that imports this


def run_on_cluster(
    jobs: Sequence[Job], address: str, say: Callable[[str], None]
) -> Generator[tuple[Job, Outcome], None, None]:
    """Each job with its outcome, as they finish. Dask gives those of a lost worker to another."""
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)  # each failure is told once, below
    try:
        client = distributed.Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise RunError(
            f"no Dask scheduler answers at {address} ({error}); give one such as tcp://HOST:8786"
        ) from None
    with client:
        finished: SimpleQueue[distributed.Future] = SimpleQueue()
        running = _submit(client, jobs)
        for future in running:
            future.add_done_callback(finished.put)
        workers = None
        while running:
            try:
                future = finished.get(timeout=_LOOK_S)
            except Empty:
                before, workers = workers, _count_workers(client, address)
                if not workers and before != 0:
                    say("The scheduler has no workers; waiting for one")
                continue
            try:
                outcome = future.result(timeout=_LOOK_S)
            except TimeoutError:  # its worker died holding the result, and it is being run again
                finished.put(future)
                continue
            except distributed.KilledWorker:
                outcome = RunError("every worker that took this case died, perhaps for lack of memory")
            except Exception as error:
                _count_workers(client, address)
                outcome = RunError(f"the cluster could not run it ({error}); is piperel the same everywhere?")
            yield running.pop(future), outcome


def _submit(client: distributed.Client, jobs: Sequence[Job]) -> dict[distributed.Future, Job]:
    sweep, files, running = uuid.uuid4().hex, {}, {}
    for job in jobs:
        for name, digest in job.checksums.items():
            if digest not in files:
                # As a task, not scattered: the scheduler keeps it, so it survives the worker that held it.
                with warnings.catch_warnings(action="ignore", category=UserWarning):  # of a large graph
                    content = Path(job.values[name]).read_bytes()
                    files[digest] = client.submit(bytes, content, key=f"file-{sweep}-{digest}")
        contents = {name: files[digest] for name, digest in job.checksums.items()}
        running[client.submit(_on_worker, job, contents, key=f"case-{sweep}-{job.key}")] = job
    return running


def _count_workers(client: distributed.Client, address: str) -> int:
    try:
        return len(client.nthreads())
    except Exception:
        raise RunError(
            f"the scheduler at {address} was lost; the same command finishes what is missing"
        ) from None


def _on_worker(job: Job, contents: dict[str, bytes]) -> Outcome:
    worker = distributed.get_worker()
    # Dask has no public way to ask this. The test of a cluster stops a sweep, and so notices a change.
    task = worker.state.tasks[worker.get_current_task()]

    def stopped() -> bool:
        """Dask cannot end a running task; it only marks one that nobody waits for any more."""
        return task.state == "cancelled" or worker.status.name in ("closing", "closed")

    with Scratch(parent=Path(worker.local_directory)) as folder:
        paths = {}
        for name, content in contents.items():
            path = Path(folder, name, job.file_names[name])
            path.parent.mkdir()
            path.write_bytes(content)
            paths[name] = str(path)
        outcome = run_job(job, paths, _KERNELS, stopped)
    if stopped():
        raise distributed.Reschedule  # not the case's failure
    return outcome
