"""An error cell, or a formula with no stored value, never passes for an empty cell."""

import struct
import zipfile

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from piperel import InputError
from piperel.inputs import read_elevation, read_listing, read_specimens, read_survey, read_weather
from piperel.runner import RunError
from piperel.runner.cases import plan
from piperel.runner.chapters import get_chapter

PIPE = {"diameter_mm": 610, "strength_mpa": 414, "pressure_mpa": 7}
HEADER = ["Distance [m]", "Feature", "Depth [%]", "Length [mm]", "WT [mm]", "ERF"]
FORMULA = "=3+3"


def listing(**cells):
    """The wall falls from 12 to 6 mm at the second weld. `cells` are named like r2c4, from 0."""
    rows = [
        HEADER,
        [0, "Weld", None, None, 12],
        [12, "Weld", None, None, 6],
        [15, "Metal loss", 45, 200, None],
    ]
    rows = [[*row, None][:6] for row in rows]
    for name, cell in cells.items():
        rows[int(name[1])][int(name[3])] = cell
    return rows


def each_cell(rows):
    """From B1, so that an address must count the empty column."""
    return [(i, j + 1, cell) for i, row in enumerate(rows) for j, cell in enumerate(row) if cell is not None]


def by_openpyxl(path, rows):
    book = openpyxl.Workbook()
    for i, j, cell in each_cell(rows):
        book.active.cell(i + 1, j + 1, cell)
    book.save(path)
    return path


def by_xlsxwriter(path, rows):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for i, j, cell in each_cell(rows):
            if isinstance(cell, tuple):
                sheet.write_formula(i, j, cell[0], None, cell[1])
            elif str(cell).startswith("#"):
                sheet.write_formula(i, j, "=A1", None, cell)
            else:
                sheet.write(i, j, cell)
    return path


def by_xlwt(path, rows):
    book = xlwt.Workbook()
    book.add_sheet("empty")
    sheet = book.add_sheet("run")
    for i, j, cell in each_cell(rows):
        if str(cell).startswith("#"):
            sheet.row(i).set_cell_error(j, {"#REF!": 0x17, "#N/A": 0x2A}[cell])
        else:
            sheet.write(i, j, xlwt.Formula(cell[1:]) if cell == FORMULA else cell)
    book.save(path)
    return path


def by_odfpy(path, rows):
    """An error as LibreOffice stores it."""
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="run")
    for cells in rows:
        sheet.addElement(row := table.TableRow())
        for cell in [None, *cells]:
            options = (
                {"valuetype": "string"} if isinstance(cell, str) else {"valuetype": "float", "value": cell}
            )
            if str(cell).startswith("#"):
                options |= {"formula": "of:=A1", "stringvalue": ""}
            options = {None: {}, FORMULA: {"formula": f"of:{FORMULA}"}}.get(cell, options)
            row.addElement(made := table.TableCell(**options))
            if cell not in (None, FORMULA):
                made.addElement(text.P(text=str(cell)))
    book.spreadsheet.addElement(sheet)
    book.save(path)
    return path


def as_xlsb(path, rows):
    """The least that [MS-XLSB] asks for. No library writes this format."""

    def record(kind, data=b""):
        return (
            (bytes([kind]) if kind < 128 else bytes([kind % 128 + 128, kind // 128]))
            + bytes([len(data)])
            + data
        )

    def wide(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 1, 6)) + record(145)
    for i, j, cell in each_cell(rows):
        sheet += record(0, struct.pack("<I13x", i)) if j == 1 else b""
        place = struct.pack("<II", j, 0)
        if str(cell).startswith("#"):
            sheet += record(11, place + bytes([{"#REF!": 0x17, "#N/A": 0x2A}[cell]]) + bytes(10))
        else:
            sheet += (
                record(6, place + wide(cell))
                if isinstance(cell, str)
                else record(5, place + struct.pack("<d", cell))
            )
    book = (
        record(131)
        + record(143)
        + record(156, bytes(8) + wide("rId1") + wide("run"))
        + record(144)
        + record(157)
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/workbook.bin", book + record(132))
        link = '<Relationship Id="rId1" Type="worksheet" Target="worksheets/sheet1.bin"/>'
        archive.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{link}</Relationships>")
        archive.writestr("xl/worksheets/sheet1.bin", sheet + record(146) + record(130))
    return path


def as_csv(path, rows):
    path.write_text("\n".join(",".join("" if c is None else str(c) for c in [None, *row]) for row in rows))
    return path


WORKBOOKS = [by_openpyxl, by_xlsxwriter, by_xlwt, by_odfpy]


@pytest.mark.parametrize("write", [*WORKBOOKS, as_xlsb, as_csv])
@pytest.mark.parametrize("error", ["#REF!", "#N/A"])
@pytest.mark.parametrize(("cell", "address"), [("r2c4", "F3"), ("r3c1", "C4"), ("r3c2", "D4")])
def test_an_error_is_refused_by_its_address(tmp_path, write, error, cell, address):
    with pytest.raises(InputError, match=f"cell {address} .*the error {error}"):
        read_listing(write(tmp_path / "a", listing(**{cell: error})), **PIPE)


@pytest.mark.parametrize("write", WORKBOOKS)
def test_a_formula_with_no_stored_value_is_refused(tmp_path, write):
    with pytest.raises(InputError, match=r"cell F3 .*a formula with no stored value"):
        read_listing(write(tmp_path / "a", listing(r2c4=FORMULA)), **PIPE)


@pytest.mark.parametrize("write", [*WORKBOOKS, as_xlsb, as_csv])
def test_an_error_that_is_not_needed_stops_nothing(tmp_path, write):
    path = write(tmp_path / "a", listing(r3c5="#REF!", r1c2="#N/A"))
    assert read_listing(path, **PIPE).anomalies.wall_mm.tolist() == [6]


def test_a_formula_with_a_stored_value_is_that_value(tmp_path):
    path = by_xlsxwriter(tmp_path / "a", listing(r2c4=(FORMULA, 6), r3c0=("=10+5", 15), r1c0=("=1-1", 0)))
    assert read_listing(path, **PIPE).anomalies.wall_mm.tolist() == [6]


@pytest.mark.parametrize(
    ("read", "header", "first"),
    [
        (read_survey, ["Start [m]", "Span [m]"], 1),
        (read_elevation, ["KP", "z [m]"], 1),
        (read_specimens, ["UTS [MPa]", "Yield [MPa]"], 500),
        (read_weather, ["Date", "Temperature [°C]"], "2020-01-31"),
        (lambda path: plan(get_chapter("corrosion"), [], None, [], path), ["days", "wall_mm"], 365),
    ],
)
@pytest.mark.parametrize("cell", ["#N/A", FORMULA])
@pytest.mark.parametrize("place", [0, 1])
def test_every_reader_refuses_it(tmp_path, read, header, first, cell, place):
    row = [first, 10]
    row[place] = cell
    with pytest.raises((InputError, RunError), match=f"cell {'BC'[place]}2 "):
        read(by_openpyxl(tmp_path / "a", [header, row]))
