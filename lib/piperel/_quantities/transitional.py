"""TRANSITIONAL: to be deleted once every chapter declares its parameters."""

from typing import Any

from piperel._notices import Notice
from piperel._quantities.unchanged_defaults import unchanged_defaults


class Doubt(Notice):
    def __new__(cls, text: str, names: Any = ()) -> "Doubt":
        return super().__new__(cls, text, "blocking", names)


Leftover = Notice


def left_behind(values: Any, example: Any, groups: Any, confirmed: Any) -> list[Notice]:
    leaders: dict[str, list[str]] = {}
    for first, members in groups.items():
        for name in members.split():
            leaders.setdefault(name, []).extend(first.split())
    return unchanged_defaults(values, example, leaders, confirmed)
