"""All that one server holds, in a folder that only its user can open."""

import secrets
import shutil
import tempfile
from collections import OrderedDict
from contextlib import suppress
from pathlib import Path

from filelock import FileLock
from flask import current_app

from piperel.serve import readings
from piperel.serve.book import Book
from piperel.serve.form import Form
from piperel.serve.runs import Runs
from piperel.serve.uploads import Uploads

_PREFIX, _IN_USE = "piperel-serve-", "in-use"
_DRAFTS_KEPT = 100


class ServerState:
    def __init__(self, site: Path, *, debug: bool = False) -> None:
        _sweep_up()
        self.folder, self.debug = Path(tempfile.mkdtemp(prefix=_PREFIX)), debug
        self._lock = FileLock(self.folder / "lock", thread_local=False)
        self._lock.acquire()
        (self.folder / _IN_USE).touch()
        self.book = Book(site, self.folder / "build.log")
        self.uploads = Uploads(self.folder / "uploads")
        self.runs = Runs(self.folder / "runs", debug=debug)
        # Forms as they were last sent, so that going back or reloading loses nothing.
        self.drafts: OrderedDict[str, Form] = OrderedDict()

    def keep_draft(self, form: Form) -> str:
        self.drafts[key := secrets.token_hex(8)] = form
        if len(self.drafts) > _DRAFTS_KEPT:
            self.drafts.popitem(last=False)
        return key

    def clear(self) -> None:
        self.runs.clear()
        self.uploads.clear()
        self.drafts.clear()
        readings.forget()

    def close(self) -> None:
        try:
            self.runs.close()
            self.book.close()
        finally:
            self.uploads.close()
            self._lock.release()
            shutil.rmtree(self.folder, ignore_errors=True)


def state() -> ServerState:
    """The state of the server that handles the current request."""
    found: ServerState = current_app.extensions["piperel"]
    return found


def _sweep_up() -> None:
    """Delete what a server left that was killed: its folder says that it is in use, and nobody holds its lock."""
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):  # another user's, or one that is still held
            if not folder.is_symlink() and (folder / _IN_USE).is_file():
                with FileLock(folder / "lock", timeout=0):
                    pass
                shutil.rmtree(folder)
