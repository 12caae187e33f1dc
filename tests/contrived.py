"""For tests whose closed form needs a case that no real line is, such as one with no pressure."""

import pytest

allow_implausible = pytest.mark.filterwarnings(
    r"ignore:(\w+ is [-\d.e+]+, but |With \w+ [\d.]+(,| and) ):piperel.RangeWarning"
)
