"""The library's warnings, gathered as sentences for a result to carry."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from piperel import AccuracyWarning, RangeWarning


@contextmanager
def collected() -> Iterator[list[str]]:
    """A list that gains each `RangeWarning` and `AccuracyWarning` once, as it is raised. Others pass through.

    The caller adds its own sentences to the same list.

    >>> with collected() as said:
    ...     warnings.warn("too hot", RangeWarning)
    ...     warnings.warn("too hot", RangeWarning)
    >>> said
    ['too hot.']
    """
    said: list[str] = []
    show_others = warnings.showwarning

    def gather(message: Warning | str, category: type[Warning], *rest: Any, **options: Any) -> None:
        if not issubclass(category, AccuracyWarning | RangeWarning):
            show_others(message, category, *rest, **options)
        elif f"{message}." not in said:
            said.append(f"{message}.")

    with warnings.catch_warnings():
        warnings.simplefilter("always", AccuracyWarning)
        warnings.simplefilter("always", RangeWarning)
        warnings.showwarning = gather
        yield said
