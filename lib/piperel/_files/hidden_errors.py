"""Error cells and formulas with no stored value, both of which the reader of workbooks gives as empty cells.

In xlsx and ods, which are XML, they are rewritten as text before that reader sees them. In xls and xlsb, which are
records, they are found by their place. The record types are those of Microsoft's [MS-XLS] and [MS-XLSB].
"""

import re
import struct
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

import olefile

from piperel._files.errors import UNCALCULATED, is_error

Errors = dict[tuple[int, int], str]  # by row and column, from 0

_CODES = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_CHUNK_BYTES = 2**22

_XLSX_SIGNS = (b'"e"', b"'e'", b"f>", b"<f ", b":f ")
_XLSX_CELL = re.compile(rb"(?s)<((?:\w+:)?)c((?:\s[^>]*)?)(?<!/)>(.*?)</\1c>")
_XLSX_TYPE = re.compile(rb"""\st\s*=\s*["'](\w+)["']""")
_XLSX_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_XLSX_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?(?:/>|>([^<]*))")
# A formula that ends in anything but a value.
_XLSX_SUSPECT = re.compile(rb"""t=["']e["']|f(?:>|\s[^<>]*/>)\s*(?:</|<(?:\w+:)?v\s*(?:/>|>0?<))""")
_XLSX_CALCULATED = re.compile(rb"f>\s*<(?:\w+:)?v>(?!0?<)")
_ODS_CELL = re.compile(rb"(?s)<table:table-cell\s([^>]*?)(?:/>|>(.*?)</table:table-cell>)")
_ODS_REPEATS = re.compile(rb'table:number-columns-repeated="\d+"')


@contextmanager
def spelled_out(path: Path) -> Iterator[IO[bytes]]:
    """The workbook, or a copy in which such cells are text."""
    menders = {}
    if _is_zip(path):
        with zipfile.ZipFile(path) as archive:
            menders = {name: mend for name in archive.namelist() if (mend := _mender(archive, name))}
    if not menders:
        with path.open("rb") as file:
            yield file
        return
    with tempfile.TemporaryFile() as file:
        with zipfile.ZipFile(path) as archive, zipfile.ZipFile(file, "w") as copy:
            for name in archive.namelist():
                with copy.open(name, "w") as part:
                    for chunk in _chunks(archive, name):
                        part.write(menders[name](chunk) if name in menders else chunk)
        file.seek(0)
        yield file


def _is_zip(path: Path) -> bool:
    """By its start, as an xls file may have an archive inside it."""
    with path.open("rb") as file:
        return file.read(2) == b"PK"


def _mender(archive: zipfile.ZipFile, name: str) -> Callable[[bytes], bytes] | None:
    """What rewrites this part, if anything in it needs that."""
    if name == "content.xml":
        return _mend_ods if any(_mend_ods(chunk) != chunk for chunk in _chunks(archive, name)) else None
    if not re.search(r"(?i)worksheets[/\\][^/\\]*\.xml$", name):
        return None
    suspect = calculated = False
    for chunk in _chunks(archive, name):
        if any(sign in chunk for sign in _XLSX_SIGNS):
            suspect = suspect or _XLSX_SUSPECT.search(chunk) is not None
            calculated = calculated or _XLSX_CALCULATED.search(chunk) is not None
    if not suspect:
        return None
    # Some libraries store 0 for every formula, and ask the spreadsheet to calculate when it opens the file.
    asks = "xl/workbook.xml" in archive.namelist() and b"fullCalcOnLoad" in archive.read("xl/workbook.xml")
    return partial(_mend_xlsx, no_value=(b"", b"0") if asks and not calculated else (b"",))


def _chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    """A part of the archive, cut only between rows."""
    rest = b""
    with archive.open(name) as part:
        while data := part.read(_CHUNK_BYTES):
            whole, end, more = data.rpartition(b"row>")
            if end:
                yield rest + whole + end
                rest = b""
            rest += more
    yield rest


def _mend_xlsx(chunk: bytes, no_value: tuple[bytes, ...]) -> bytes:
    def mend(cell: re.Match[bytes]) -> bytes:
        prefix, attributes, content = cell.groups()
        kind, value = _XLSX_TYPE.search(attributes), _XLSX_VALUE.search(content)
        kind_name, text = kind[1] if kind else b"n", (value[1] or b"") if value else b""
        if kind_name == b"e":
            text = text or b"#ERROR"
        elif kind_name == b"inlineStr" or (kind_name == b"str" and value):  # a formula may give empty text
            return cell[0]
        elif text in no_value and _XLSX_FORMULA.search(content):
            text = UNCALCULATED.encode()
        else:
            return cell[0]
        others = _XLSX_TYPE.sub(b"", attributes)
        return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, others, prefix, text, prefix, prefix)

    # Only the cells around a suspect place are parsed: a sheet may have millions.
    parts, done = [], 0
    for place in _XLSX_SUSPECT.finditer(chunk):
        if place.start() >= done:
            start = max(chunk.rfind(tag, done, place.start()) for tag in (b"</c>", b":c>", b"row>"))
            if cell := _XLSX_CELL.search(chunk, max(start, done)):
                parts += [chunk[done : cell.start()], mend(cell)]
                done = cell.end()
    return b"".join([*parts, chunk[done:]])


def _mend_ods(chunk: bytes) -> bytes:
    def mend(cell: re.Match[bytes]) -> bytes:
        attributes, content = cell[1], cell[2] or b""
        shown = re.sub(rb"<[^>]*>", b"", content).strip()
        no_text = b'string-value=""' in attributes
        if b'value-type="error"' in attributes or (no_text and is_error(shown.decode(errors="replace"))):
            text = shown or b"#ERROR"
        elif b"table:formula=" in attributes and b"<text:p" not in content and b'value="' not in attributes:
            text = UNCALCULATED.encode()
        else:
            return cell[0]
        repeats = b" ".join(_ODS_REPEATS.findall(attributes))
        start = b'<table:table-cell %b office:value-type="string">' % repeats
        return b"%b<text:p>%b</text:p></table:table-cell>" % (start, text)

    return _ODS_CELL.sub(mend, chunk) if b"table:formula=" in chunk or b'"error"' in chunk else chunk


def in_binary_sheets(path: Path) -> list[Errors]:
    """For each sheet of an xls or xlsb file, in order. For any other workbook there is no entry."""
    if not _is_zip(path):
        with olefile.OleFileIO(str(path)) as file:
            return _in_xls(file.openstream("Workbook" if file.exists("Workbook") else "Book").read())
    with zipfile.ZipFile(path) as archive:
        return _in_xlsb(archive) if "xl/workbook.bin" in archive.namelist() else []


def _xls_records(stream: bytes, place: int) -> Iterator[tuple[int, bytes]]:
    """Those of one part, with any chart inside it."""
    depth = 0
    while place + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, place)
        yield kind, stream[place + 4 : place + 4 + size]
        place += 4 + size
        depth += {0x0809: 1, 0x000A: -1}.get(kind, 0)  # BOF, EOF
        if depth <= 0:
            return


def _in_xls(stream: bytes) -> list[Errors]:
    starts = [struct.unpack_from("<I", data)[0] for kind, data in _xls_records(stream, 0) if kind == 0x0085]
    sheets: list[Errors] = [{} for _ in starts]
    empty, calculated = [], False
    for errors, start in zip(sheets, starts, strict=True):
        for kind, data in _xls_records(stream, start):
            if kind == 0x0205 and data[7:8] == b"\1":  # BoolErr
                errors[struct.unpack_from("<HH", data)] = _CODES.get(data[6], "#ERROR")
            elif kind == 0x0006:  # Formula
                result = data[6] if data[12:14] == b"\xff\xff" else None
                if result == 2:
                    errors[struct.unpack_from("<HH", data)] = _CODES.get(data[8], "#ERROR")
                if result == 3:
                    empty.append((errors, struct.unpack_from("<HH", data)))
                calculated = calculated or result != 3
    # Libraries store empty text for every formula. So may a spreadsheet, but hardly for all.
    for errors, place in [] if calculated else empty:
        errors[place] = UNCALCULATED
    return sheets


def _xlsb_records(data: bytes) -> Iterator[tuple[int, bytes]]:
    place = 0
    while place < len(data):
        head = []
        for _ in range(2):  # the type and the size, seven bits to a byte
            number, shift, more = 0, 0, True
            while more:
                (byte,) = struct.unpack_from("B", data, place)
                number, shift, more, place = (
                    number | (byte & 0x7F) << shift,
                    shift + 7,
                    byte > 0x7F,
                    place + 1,
                )
            head.append(number)
        yield head[0], data[place : place + head[1]]
        place += head[1]


def _in_xlsb(archive: zipfile.ZipFile) -> list[Errors]:
    parts = {}
    for link in re.findall(r"<Relationship\s[^>]*>", archive.read("xl/_rels/workbook.bin.rels").decode()):
        attributes = dict(re.findall(r'(\w+)="([^"]*)"', link))
        parts[attributes["Id"]] = "xl/" + attributes["Target"].removeprefix("/xl/")
    sheets = []
    for kind, sheet in _xlsb_records(archive.read("xl/workbook.bin")):
        length = struct.unpack_from("<i", sheet, 8)[0] if kind == 156 else -1  # BrtBundleSh
        if length < 0:
            continue
        errors: Errors = {}
        row = 0
        for kind, data in _xlsb_records(archive.read(parts[sheet[12 : 12 + 2 * length].decode("utf-16-le")])):
            if kind == 0:  # BrtRowHdr
                (row,) = struct.unpack_from("<I", data)
            elif kind in (3, 11):  # BrtCellError, BrtFmlaError
                errors[row, struct.unpack_from("<I", data)[0]] = _CODES.get(data[8], "#ERROR")
        sheets.append(errors)
    return sheets
