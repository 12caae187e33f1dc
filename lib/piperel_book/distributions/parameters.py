"""The chapter's parameters that are no part of its case."""

from dataclasses import dataclass

from piperel._quantities import Seeded, param


@dataclass(frozen=True, kw_only=True)
class Settings(Seeded):
    data: str | None = param(None, "file with your own values; none: the made-up record", "main", kind="File")
    sheet: str | None = param(None, "sheet of a workbook, if several hold numbers", "main")
    column: str | None = param(None, "header of the column, if several hold numbers", "main")
    values: list[float] | None = param(None, "the values themselves, in place of a file", "main")
