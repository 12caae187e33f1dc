"""A table of tensile tests."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from piperel._checks import Array
from piperel.inputs import limits
from piperel.inputs.headers import Field
from piperel.inputs.naming import naming
from piperel.inputs.table_search import find_layout, load

_MEASURED = "measured actual test tested specimen"
FIELDS = {
    "strength": Field(
        "tensile|uts|ts|rm|ultimate|strength",
        f"{_MEASURED} stress",
        units="MPa psi ksi",
        required=True,
        unlike="specified smts minimum min ratio yield pressure",
    ),
    "yield": Field(
        "yield|ys|reh|rel|rt|rt0|rt05|rp|rp0|rp02|proof",
        f"{_MEASURED} strength stress point 2 5 02 05",
        units="MPa psi ksi",
    ),
    "wall": Field("wall|wt|t|thickness|thk", f"{_MEASURED} pipe nominal", units="mm in mil"),
}


@dataclass(frozen=True)
class Specimens:
    """The tests, in the file's order."""

    strength_mpa: Array  # the tensile strength of each
    yield_mpa: Array | None  # the yield strength of each; None if the file has no such column
    wall_mm: Array | None  # the wall of each; None likewise
    lines: np.ndarray  # the line of the file that each is from
    columns: pd.DataFrame  # what was read from which column: `quantity`, `read from` and `unit`
    notes: tuple[str, ...] = ()  # what a user should know about the file before acting
    remarks: tuple[str, ...] = ()  # lesser notes, which put no result in doubt
    unread: tuple[str, ...] = ()  # the headers of the columns that nothing was read from


def read_specimens(
    path: str | Path, sheet: str | int | None = None, columns: Mapping[str, str] | None = None
) -> Specimens:
    """Read a row for each specimen: its tensile strength and, if they are there, its yield strength and its wall.

    `columns` names headers that are not recognised, under the keys `strength`, `yield` and `wall`:
    `{"strength": "Zugfestigkeit [MPa]"}`. A bad row raises `InputError`, with its line.

    Args:
        path: a CSV file or a workbook
        sheet: the name of a workbook's sheet; None finds it
        columns: maps a quantity to its header, where that is not recognised

    Returns:
        a `Specimens`, with strengths in MPa and walls in mm

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "tests.csv")
    ...     _ = path.write_text("Tensile [ksi],Yield [ksi]\\n76,64\\n78,65\\n")
    ...     print(read_specimens(path).strength_mpa.round())
    [524. 538.]
    """
    with naming("specimens", path):
        table = load(find_layout(Path(path), FIELDS, sheet, columns), ["yield", "wall"])

        def read(key: str, unit: str) -> Array:
            values = table.complete(key, unit)
            table.refuse(values <= 0, f"the {key} must be above 0; got {{:g}} {unit}", values)
            typical = np.median(values)
            message = f"the {key} is {{:g}} {unit}, and the others' is about {typical:g}"
            table.refuse(
                (values < typical / 5) | (values > 5 * typical), f"{message}; is its unit another?", values
            )
            return values

        strength_mpa = read("strength", "MPa")
        yield_mpa = read("yield", "MPa") if table.columns["yield"] else None
        wall_mm = read("wall", "mm") if table.columns["wall"] else None
        if yield_mpa is not None:
            message = "the yield strength must be at most the tensile strength ({:g} MPa); got {:g}"
            table.refuse(yield_mpa > strength_mpa, message, strength_mpa, yield_mpa)
        if wall_mm is not None:
            limits.check_wall(table, wall_mm)
        return Specimens(strength_mpa, yield_mpa, wall_mm, *limits.account(table))
