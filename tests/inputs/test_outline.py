import pytest

from piperel import inputs
from piperel.inputs.outline import outline, sheets_of
from piperel.inputs.units import find_unit
from piperel.runner.kinds import READ_WITH
from server import write_workbook

PIPE = {"diameter_mm": 610, "wall_mm": 20, "strength_mpa": 448, "pressure_mpa": 5}


def test_every_offered_name_means_its_own_column_with_any_unit(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("Distance [m],Length [mm],Depth,Depth [mm],x,x,,none,#1\n5,30,1,2,3,4,5,6,7\n")
    offered = list(outline("listing", path, None, None).columns)[2:]
    read = [inputs.read_listing(path, columns={"depth": f"{name} [mm]"}, **PIPE) for name in offered]
    assert [line.anomalies.depth_mm[0] for line in read] == [1, 2, 3, 4, 5, 6, 7]


@pytest.mark.parametrize("kind", READ_WITH)
def test_every_kind_has_an_outline_with_units_that_are_known(kind, tmp_path):
    (path := tmp_path / "a.csv").write_text("Eins;Zwei\n1;2\n3;4\n")
    found = outline(kind, path, None, None)
    assert list(found.columns) == ["Eins", "Zwei"]
    assert all(find_unit(unit).symbol == unit for each in found.quantities for unit in each.units)


def test_columns_wait_until_the_sheet_is_known(tmp_path):
    path = write_workbook(tmp_path / "runs.xlsx")
    assert sheets_of(path) == ["Summary", "2016", "2023"]
    assert not outline("listing", path, None, None).columns
    assert outline("listing", path, "2023", None).columns["Depth [%]"] == ["11", "85", "12"]
