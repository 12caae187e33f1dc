"""One run at a time in an output folder."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

LOCK = ".piperel-lock"


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait for the folder, which is made if need be. No lock is left behind, and no folder that stays empty."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        while True:
            with ExitStack() as stack:
                if _take(folder / LOCK, stack):
                    yield
                    return
    finally:
        for path in made:
            with suppress(OSError):  # it is not empty
                path.rmdir()


def _take(path: Path, stack: ExitStack) -> bool:
    """False if the run before has removed the file meanwhile: a lock on that would keep nobody out."""
    stack.callback(_remove, path, on_windows=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        before = stack.enter_context(path.open("ab"))
    except FileNotFoundError:
        if path.is_symlink() or path.parent.is_dir():
            raise
        return False
    lock = FileLock(path)
    try:
        stack.enter_context(lock.acquire(timeout=2))
    except Timeout:
        print(f"Waiting for another run that writes to {path.parent}", file=sys.stderr)
        stack.enter_context(lock.acquire())
    with suppress(FileNotFoundError):
        if os.path.samestat(os.fstat(before.fileno()), path.stat()):
            stack.callback(_remove, path, on_windows=False)
            return True
    return False


def _remove(path: Path, *, on_windows: bool) -> None:
    """Windows removes the file only once nobody has it open. Elsewhere it must go while we still hold the lock."""
    if on_windows == (os.name == "nt"):
        with suppress(OSError):
            path.unlink()
