"""Warnings about inputs. They are plain text to a program, and an answer's headline tells them from the others."""

from collections.abc import Sequence
from typing import Self


class Doubt(str):
    """Says that one of the parameters `names` is probably wrong."""

    names: tuple[str, ...]

    def __new__(cls, text: str, names: Sequence[str] = ()) -> Self:
        doubt = super().__new__(cls, text)
        doubt.names = tuple(names)
        return doubt


class Leftover(str):
    """Says that parameters still describe the book's example, although the pipe is another."""


def number(value: float) -> str:
    """A value as a user would type it, to four digits.

    >>> number(609.6), number(60000), number(0.00012345)
    ('609.6', '60000', '0.0001234')
    """
    return f"{value:.0f}" if 1e4 <= abs(value) < 1e10 else f"{value:.4g}"


def listed(words: Sequence[str], last: str = "and") -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"], "or")
    ('a', 'a, b or c')
    """
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else words[0]
