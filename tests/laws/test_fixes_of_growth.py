"""The fix for two runs whose welds have an unknown label works as it is written."""

import pytest
import yaml

from piperel import InputError
from piperel.assess.growth import match_runs
from piperel.inputs import read_runs
from piperel.inputs.runs import EXAMPLES


@pytest.mark.parametrize(
    "labels", [("Rundnaht X", "Rundnaht X"), ("Girth weld", "Putki"), ("Sauma", "Putki")]
)
def test_following_each_fix_finds_the_welds(tmp_path, labels):
    paths = [tmp_path / "old.csv", tmp_path / "new.csv"]
    for example, path, label in zip(EXAMPLES, paths, labels, strict=True):
        lines = example.read_text("utf-8").splitlines()[:400]
        path.write_text("\n".join(lines).replace("Girth weld", label), "utf-8")
    setting, refusals = {}, 0
    while True:
        try:
            matches = match_runs(*read_runs(*paths, **setting))
            break
        except InputError as error:
            refusals += 1
            setting = yaml.safe_load(str(error).splitlines()[-1])
            assert setting == error.fix and refusals <= 2
    assert refusals and matches.alignment.welds_matched > 20
