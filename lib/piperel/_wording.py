"""Numbers and lists, as messages word them."""

import math
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal


def number(value: float, digits: int = 4) -> str:
    """A value as a user would type it, to so many significant digits. A whole part keeps all of its own.

    >>> number(609.6), number(60000), number(0.00012345), number(1015.3, 3)
    ('609.6', '60000', '0.0001234', '1015')
    """
    return formatted(value, f".{digits}g")


def formatted(value: float, style: str) -> str:
    """As `format`, but a style such as ".3g" gives no exponent to a number of ordinary size."""
    text = format(value, style)
    if style.endswith("g") and "e+" in text and abs(value) < 1e10:
        return format(value, ",.0f" if "," in style else ".0f")
    return text


def listed(words: Sequence[str], last: str = "and") -> str:
    """
    >>> listed(["a"]), listed(["a", "b", "c"], "or")
    ('a', 'a, b or c')
    """
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else words[0]


def rounded_up(value: float, decimals: int = 1, *, digits: int | None = None) -> float:
    """A minimum that is recommended, such as a dose or a wall, rounded so that it still holds as printed.

    It is rounded to ``decimals`` places, or else to ``digits`` significant digits.

    >>> rounded_up(31.41), rounded_up(1.1, 2), rounded_up(1234.5, digits=2)
    (31.5, 1.1, 1300.0)
    """
    return _rounded(value, decimals, digits, ROUND_CEILING)


def rounded_down(value: float, decimals: int = 1, *, digits: int | None = None) -> float:
    """A maximum that is recommended, such as a span or a pressure, rounded so that it still holds as printed.

    >>> rounded_down(21.79), rounded_down(-3.21), rounded_down(0.0299, digits=2), rounded_down(math.inf)
    (21.7, -3.3, 0.029, inf)
    """
    return _rounded(value, decimals, digits, ROUND_FLOOR)


def _rounded(value: float, decimals: int, digits: int | None, direction: str) -> float:
    if not math.isfinite(value):
        return float(value)
    # In decimal arithmetic: in binary, 100 * 1.1 exceeds 110, and would be rounded up to 111.
    exact = Decimal(repr(float(value)))
    places = decimals if digits is None else digits - 1 - exact.adjusted()
    return float(exact.scaleb(places).to_integral_value(direction).scaleb(-places)) + 0.0
