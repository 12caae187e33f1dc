"""For tests whose closed form needs a case that no real line is, such as one with no pressure."""

import pytest

from piperel._quantities import Doubt

allow_implausible = pytest.mark.filterwarnings(
    r"ignore:(\w+ is [-\d.e+]+, but |With \w+ [\d.]+(,| and) ):piperel.RangeWarning"
)


def of_the_model(warnings):
    """The warnings, less those that question an input."""
    return tuple(text for text in warnings if not isinstance(text, Doubt))
