"""All that one server holds, in a folder that only its user can open."""

import secrets
from collections import OrderedDict
from pathlib import Path

from flask import current_app

from piperel.runner.scratch import Scratch
from piperel.serve import readings
from piperel.serve.book import Book
from piperel.serve.form import Form
from piperel.serve.runs import Runs
from piperel.serve.uploads import Uploads

_DRAFTS_KEPT = 100


class ServerState:
    def __init__(self, site: Path, *, debug: bool = False) -> None:
        self._scratch = Scratch("serve")
        self.folder, self.debug = self._scratch.folder, debug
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
            self._scratch.close()


def state() -> ServerState:
    """The state of the server that handles the current request."""
    found: ServerState = current_app.extensions["piperel"]
    return found
