"""Change several files of a folder together, or not at all.

The new files and a second name for each old one wait in a hidden folder, with a journal of what is to change. The
change counts once the journal is deleted. Until then it can be undone, also by the next run if this one is killed.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

SWAP = ".piperel-swap"


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def swap(folder: Path, changes: Mapping[str, Path | None]) -> None:
    """Give each name the content of its file, in order, or remove it if that is None. The caller holds the lock."""
    work = folder / SWAP
    try:
        journal: dict[str, str | None] = {}
        for name, source in changes.items():
            with _about(folder / name):
                for side in ("new", "old"):
                    (work / side / name).parent.mkdir(parents=True, exist_ok=True)
                if source is not None:
                    shutil.copy(source, work / "new" / name)
                if (folder / name).exists():
                    _second_name(folder / name, work / "old" / name)
            journal[name] = None if source is None else checksum(source)
        (work / "journal").write_text(json.dumps(journal), "utf-8")
        for name, source in changes.items():
            with _about(folder / name):
                if source is None:
                    (folder / name).unlink()
                else:
                    (folder / name).parent.mkdir(parents=True, exist_ok=True)
                    (work / "new" / name).replace(folder / name)
        (work / "journal").unlink()
    finally:
        undo_unfinished(folder)


def undo_unfinished(folder: Path) -> None:
    """Put back what a change that did not finish has replaced, but for a file that was edited since."""
    work = folder / SWAP
    try:
        journal = dict(json.loads((work / "journal").read_text("utf-8")))
    except (FileNotFoundError, ValueError, TypeError):  # nothing was changed yet, or all was
        journal = {}
    edited_since = False
    for name, new in reversed(journal.items()):
        path, old = folder / name, work / "old" / name
        if (work / "new" / name).exists() or not is_inside(path, folder):
            continue
        if new != (checksum(path) if path.is_file() else None):
            edited_since = edited_since or new is not None
        elif old.exists():
            old.replace(path)
        elif new is not None and not edited_since:  # or it may be the only copy of an earlier edit
            path.unlink()
    with suppress(FileNotFoundError):
        (work / "journal").unlink()
    shutil.rmtree(work, ignore_errors=True)


def is_inside(path: Path, folder: Path) -> bool:
    """A folder may come from someone else: its records have no say outside it."""
    return path.resolve().is_relative_to(folder.resolve())


def _second_name(path: Path, name: Path) -> None:
    try:
        os.link(path, name)
    except OSError:  # not every disk has hard links
        shutil.copy2(path, name)


@contextmanager
def _about(path: Path) -> Iterator[None]:
    """An error names the user's file, and not our copy."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from error
