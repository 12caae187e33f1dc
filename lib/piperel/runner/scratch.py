"""Temporary folders that hold users' tables. What a killed process leaves, the next one deletes."""

import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Literal

from filelock import FileLock

_PURPOSES, _LOCK, _IN_USE = ("run", "serve"), "lock", "in-use"


class Scratch:
    """A folder that only this user can open, and that is locked until it is closed or the process ends.

    `with` gives an empty folder inside it. It lies in `parent`, or else in the system's temporary folder.
    """

    def __init__(self, purpose: Literal["run", "serve"] = "run", parent: Path | None = None) -> None:
        remove_abandoned(parent)
        self.folder = Path(tempfile.mkdtemp(prefix=f"piperel-{purpose}-", dir=parent))
        self._lock = FileLock(self.folder / _LOCK, thread_local=False)
        self._lock.acquire()
        (self.folder / _IN_USE).touch()  # only now, or another process could take it for abandoned

    def __enter__(self) -> Path:
        (files := self.folder / "files").mkdir()
        return files

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._lock.release()
        _remove(self.folder)


def remove_abandoned(parent: Path | None = None) -> None:
    """Delete each of this user's folders that says it is in use, while nobody holds its lock."""
    for purpose in _PURPOSES:
        for folder in Path(parent or tempfile.gettempdir()).glob(f"piperel-{purpose}-*"):
            with suppress(OSError):  # it is still held, or has just gone
                if not folder.is_symlink() and _is_ours(folder) and (folder / _IN_USE).is_file():
                    with FileLock(folder / _LOCK, timeout=0):
                        pass
                    _remove(folder)


def _is_ours(folder: Path) -> bool:
    """An administrator could delete anybody's. On Windows, each user has a temporary folder of their own."""
    return not hasattr(os, "getuid") or folder.stat().st_uid == os.getuid()


def _remove(folder: Path) -> None:
    """The mark goes last, so that a removal that is itself killed is finished by the next."""
    with suppress(OSError):
        for path in folder.iterdir():
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path, ignore_errors=True)
    shutil.rmtree(folder, ignore_errors=True)
