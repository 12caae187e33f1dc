"""The girth welds of a listing: the fixed points from which a crew measures, and by which two runs are aligned."""

import re

import numpy as np
import pandas as pd

from piperel._checks import Array
from piperel._files.numbers import tidy
from piperel.inputs.labels import Labels
from piperel.inputs.table import Table
from piperel.inputs.vocabulary import UNKNOWN

SAME_PLACE_M = 0.1
_GIRTH = re.compile(r"(?i)girth|\bgw\b")


def no_welds() -> pd.DataFrame:
    return pd.DataFrame({"line": np.empty(0, int), "distance_m": np.empty(0), "number": np.empty(0, object)})


def read_welds(table: Table, kinds: Labels, is_anomaly: np.ndarray, distance_m: Array) -> pd.DataFrame:
    """In order along the line. Rows at one place are one weld."""
    rows = np.flatnonzero(
        kinds.are_just("weld", "wall", "seam", UNKNOWN) & ~is_anomaly & np.isfinite(distance_m)
    )
    girth = ~kinds.have("seam", UNKNOWN)[rows]
    girth[~girth] = [bool(_GIRTH.search(text)) for text in kinds.texts[rows[~girth]]]
    rows = rows[girth]
    if not len(rows):
        return no_welds()
    rows = rows[np.argsort(distance_m[rows], kind="stable")]
    rows = rows[np.diff(distance_m[rows], prepend=-np.inf) > SAME_PLACE_M]
    numbers = np.full(len(rows), "", dtype=object)
    for column in table.columns["weld_number"][:1]:
        table.used["weld_number"] = [column]
        numbers = table.convert(column, lambda cell: tidy(cell).removesuffix(".0"))[rows]
    return pd.DataFrame({"line": table.lines[rows], "distance_m": distance_m[rows], "number": numbers})
