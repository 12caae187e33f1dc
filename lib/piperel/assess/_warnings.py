"""The library's warnings, gathered as notices for a result to carry."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from piperel import AccuracyWarning, RangeWarning
from piperel._notices import Level, Notice, as_notice


@contextmanager
def collected(level: Level = "blocking") -> Iterator[list[Notice]]:
    """A list that gains each `RangeWarning` and `AccuracyWarning` once, as it is raised. Others pass through.

    Each gets this `level`, unless it holds a notice that has its own. The caller adds its notices to the same list.

    >>> with collected() as said:
    ...     warnings.warn("too hot", RangeWarning)
    ...     warnings.warn("too hot", RangeWarning)
    >>> said
    ['too hot.']
    """
    said: list[Notice] = []
    show_others = warnings.showwarning

    def gather(message: Warning | str, category: type[Warning], *rest: Any, **options: Any) -> None:
        if not issubclass(category, AccuracyWarning | RangeWarning):
            show_others(message, category, *rest, **options)
        elif (notice := as_notice(message, level)) not in said:
            said.append(notice)

    with warnings.catch_warnings():
        warnings.simplefilter("always", AccuracyWarning)
        warnings.simplefilter("always", RangeWarning)
        warnings.showwarning = gather
        yield said
