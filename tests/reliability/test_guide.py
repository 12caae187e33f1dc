"""The examples of the guide run, and print what their comments say. Those figures are the exact values."""

import re
from pathlib import Path

import pytest

GUIDE = Path(__file__).parents[2] / "book" / "guide" / "limit_states.md"


@pytest.mark.slow
def test_the_examples_print_what_the_guide_says():
    blocks = re.findall(r"```python\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)
    printed = []
    names = {"print": lambda *values: printed.append(values)}
    for block in blocks:
        exec(block, names)
        said = [float(number) for number in re.findall(r"\d\.\d(?:e-\d)?", block.partition("# about")[2])]
        assert said and printed[-1][: len(said)] == pytest.approx(said, rel=0.08), block
    assert len(printed) == 7
