"""A workbook may list its dents or cracks on a sheet of their own, which is not read."""

import html
import re
import zipfile
from pathlib import Path

from piperel._files.sheets import read_sheets
from piperel.inputs.table import Table
from piperel.inputs.vocabulary import COVERED, DECLARATIONS, Vocabulary
from piperel.inputs.word_hints import as_words

_MOST_BYTES = 1_000_000  # of a workbook's list of sheets


def note_threats(table: Table, path: Path, vocabulary: Vocabulary) -> None:
    if table.sheet.name is None:
        return
    of_sheets = vocabulary.for_remarks("sheet", ())
    names = [name for name in _names(path) if name != table.sheet.name]
    flawed = [name for name in names if "damage" in of_sheets.meanings(name)]
    if flawed:
        fix = as_words(vocabulary, {f"sheet: {name}": "assessed elsewhere" for name in flawed})
        said = f"Sheets that are named for a threat, and are not read: {', '.join(map(repr, flawed)):.500}."
        table.say("blocking", f"{said} Assess them by other means, and record that with {fix}.", "words")
    for name in names:
        meanings = of_sheets.meanings(name)
        for declared in meanings.intersection(DECLARATIONS) if COVERED + "damage" in meanings else ():
            table.say(
                "caution", f"Sheet {name!r} is not read. The parameter words declares it {declared}.", "words"
            )


def _names(path: Path) -> list[str]:
    """Those of an xlsx file are had without unpacking its cells again."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("xl/workbook.xml") as file:
            text = file.read(_MOST_BYTES).decode(errors="replace")
    except (zipfile.BadZipFile, KeyError):
        return [sheet.name for sheet in read_sheets(path) if sheet.name]
    return [html.unescape(name) for name in re.findall(r'<(?:\w+:)?sheet [^>]*?\bname="([^"]*)"', text)]
