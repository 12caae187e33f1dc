"""Kernels that wait, with their libraries imported, for the next case."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from threading import Lock, Timer

from piperel.runner.kernel import Kernel

IDLE_S = 10  # a cluster's worker never learns that a sweep is over


class WarmKernels:
    """Each is lent to one case at a time, and ends when it has waited `idle_s` seconds."""

    def __init__(self, *, unseen: bool = True, idle_s: float = IDLE_S) -> None:
        self._unseen, self._idle_s = unseen, idle_s
        self._waiting: dict[Kernel, tuple[Hashable, Timer]] = {}
        self._lock = Lock()

    @contextmanager
    def borrow(self, code: Hashable) -> Iterator[Kernel]:
        """A kernel that has run no other `code`: one that did would hold its modules still."""
        with self._lock:
            fitting = [kernel for kernel, (its_code, _) in self._waiting.items() if its_code == code]
            if fitting:
                self._waiting.pop(fitting[-1])[1].cancel()
        if fitting and not fitting[-1].is_alive():  # killed while it waited, which is not this case's failure
            fitting[-1].close()
        kernel = fitting[-1] if fitting and not fitting[-1].closed else Kernel(unseen=self._unseen)
        try:
            yield kernel
        finally:
            if not kernel.closed:
                timer = Timer(self._idle_s, self._end, [kernel])
                timer.daemon = True
                with self._lock:
                    self._waiting[kernel] = code, timer
                timer.start()

    def close(self) -> None:
        for kernel in list(self._waiting):
            self._end(kernel)

    def _end(self, kernel: Kernel) -> None:
        with self._lock:
            entry = self._waiting.pop(kernel, None)
        if entry:
            entry[1].cancel()
            kernel.close()
