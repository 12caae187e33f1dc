"""Values that a user has set, and that a file of theirs takes the place of."""

from collections.abc import Mapping
from typing import Any

from piperel._notices import Notice, blocking
from piperel._wording import listed, number


def replaced_by(file: str, values: Mapping[str, Any], example: Mapping[str, Any]) -> list[Notice]:
    """One warning, or none. It names those of `values` that are not the example's, and so were meant to count.

    >>> replaced_by("survey", {"span_m": 60}, {"span_m": 24})[0][:76]
    'The survey file takes the place of span_m (60), so the answer does not cover'
    """
    changed = {name: value for name, value in values.items() if value != example[name]}
    if not changed:
        return []
    names = [
        f"{name} ({value if isinstance(value, str) else number(value)})" for name, value in changed.items()
    ]
    text = f"The {file} file takes the place of {listed(names)}, so the answer does not cover what you have set there."
    return [blocking(f"{text} For that, run again without the file.", *changed)]
