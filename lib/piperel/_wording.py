"""Numbers and lists, as messages word them."""

from collections.abc import Sequence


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
