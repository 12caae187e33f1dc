"""One run: its case, how far it is, and what came of it."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from threading import Event
from typing import Any

from piperel._notices import Notice
from piperel.compare.saved import CASE_FILE, RESULTS_FOLDER
from piperel.runner import RunError
from piperel.runner.outcome import Answer
from piperel.runner.parameters import Given, is_nothing, with_defaults
from piperel.serve.form import Form


class State(StrEnum):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    REFUSED = "refused"
    FAILED = "failed"
    CANCELLED = "cancelled"


@dataclass
class Run:
    key: str
    number: int
    form: Form
    folder: Path
    page: str = ""  # the key of the page that started it
    began: datetime = field(default_factory=datetime.now)
    state: State = State.WAITING
    progress: tuple[str, int, int] = ("Waiting for its turn", 0, 1)
    first_page: str = ""  # the report without its figures, while they are drawn
    has_news: Event = field(default_factory=Event)  # an answer, or the end
    failure: RunError | None = None  # why it has no results
    answer: Answer | None = None
    notices: list[Notice] = field(default_factory=list)  # in the units that its case asks for
    results: dict[str, Any] = field(default_factory=dict)

    @property
    def is_active(self) -> bool:
        return self.state in (State.WAITING, State.RUNNING)

    @cached_property
    def given(self) -> Given:
        return self.form.given()[0]

    @cached_property
    def values(self) -> dict[str, Any]:
        return with_defaults(self.form.chapter, self.given)

    @cached_property
    def places(self) -> dict[str, str]:
        """Where the case file expects each file: beside itself, or in a folder if two would have one name."""
        names = [upload.name.casefold() for upload in set(self.form.files.values())]
        names += [CASE_FILE, RESULTS_FOLDER, *self.form.files]
        places = {}
        for kind, upload in self.form.files.items():
            misread = is_nothing(upload.name) or upload.name.startswith("~")
            apart = misread or names.count(upload.name.casefold()) > 1
            places[kind] = f"{kind}/{upload.name}" if apart else upload.name
        return places
