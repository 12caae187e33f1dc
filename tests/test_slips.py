"""A value in the wrong unit never passes in silence, in any chapter."""

import re

import pytest
import yaml

import two_runs
from cases import DATA, case_classes
from made_up_runs import Truth, make
from piperel import InputError
from piperel._quantities import example_of, own_rows, table
from piperel._quantities.table import QUANTITIES, look_up
from piperel.runner import RunError
from piperel.runner.chapters import all_chapters, get_chapter
from piperel.runner.parameters import resolve

pytestmark = pytest.mark.filterwarnings("ignore::piperel.RangeWarning")  # a `Line` warns as it is made

# Counts, seeds and prices have no unit to slip on, and a record with its limit may be in any.
NO_QUANTITY = re.compile(
    r"seed|trials|samples|tests|defects|max_calls|path_count|polynomial_degree|\w*points|\w+_price\w*|values|limit"
)
NUMERIC = "float", "PerDefect", "int", "list[float]", "list[int]"
# Stored, and not asked of the table under test: so a range that goes missing, or grows too wide, fails.
EXPECTED = yaml.load((DATA / "unit_errors.yml").read_text("utf-8"), yaml.BaseLoader)


def as_typed(value):
    return ", ".join(value) if isinstance(value, list) else value


def blamed(chapter, parameter, value):
    """Whether the parameter's class refuses the value, or else blocks it, by name; None if it passes."""
    (cls,) = [cls for cls in case_classes(chapter) if parameter in example_of(cls)]
    try:
        notices = cls.from_parameters(resolve(chapter, [(parameter, as_typed(value))], None)).review()
    except (InputError, RunError) as error:
        return "refused" if parameter in error.names else None
    return (
        "blocks" if any(each.level == "blocking" and each.names[0] == parameter for each in notices) else None
    )


@pytest.mark.parametrize("name", all_chapters())
def test_every_physical_parameter_has_a_plausible_range(name):
    chapter = get_chapter(name)
    own = {key: row for cls in case_classes(chapter) for key, row in own_rows(cls).items()}
    physical = [
        p.name for p in chapter.parameters.values() if p.kind in NUMERIC and not NO_QUANTITY.fullmatch(p.name)
    ]
    assert not [key for key in physical if look_up(key, own) is None]


def test_every_range_has_a_reason_and_the_plausible_is_possible():
    for quantity in QUANTITIES:
        possible, plausible = quantity.possible, quantity.plausible
        assert possible.low <= plausible.low < plausible.high <= possible.high, quantity.names
        assert possible.reason and plausible.reason


@pytest.mark.parametrize("name", all_chapters())
def test_every_expected_unit_error_is_refused_or_blocks_by_name(name):
    chapter = get_chapter(name)
    errors = [(parameter, value) for parameter, values in EXPECTED[name].items() for value in values]
    assert errors and not [error for error in errors if not blamed(chapter, *error)]


def test_a_range_that_goes_missing_is_noticed(monkeypatch):
    assert blamed(get_chapter("corrosion"), "scatter_depth_pct", "0.1") == "blocks"
    monkeypatch.delitem(table._BY_NAME, "scatter_depth_pct")
    assert blamed(get_chapter("corrosion"), "scatter_depth_pct", "0.1") is None


@pytest.mark.slow
@pytest.mark.xdist_group("warm")
@pytest.mark.parametrize("name", all_chapters())
def test_the_chapter_tells_what_each_of_its_classes_finds(name, warm, tmp_path):
    """Through the notebook, with a unit error that no bound refuses in the first and the last such parameter."""
    chapter, files = get_chapter(name), {}
    if name == "growth":  # whose example takes ten seconds
        runs = two_runs.write(tmp_path, *make(Truth(joints=60, pits=100))[:2])
        files = {"earlier_listing": runs[0], "listing": runs[1], "years_between": 7}
    for cls in case_classes(chapter):
        own = {key: values for key, values in EXPECTED[name].items() if key in example_of(cls)}
        errors = [(key, value) for key, values in own.items() for value in values]
        blocking = [error for error in errors if blamed(chapter, *error) == "blocks"] or errors
        for parameter, value in [*blocking[:1], *blocking[1:][-1:]]:
            try:
                found = warm.run(name, **files | {parameter: as_typed(value)})
            except RunError as error:
                assert parameter in error.names, error
            else:
                blocks = [each["names"] for each in found["notices"] if each["level"] == "blocking"]
                assert any(parameter in names for names in blocks), (parameter, found["notices"])
                assert found["status"] in ("inconclusive", "misses target")
