"""A column that gives the unit of each row. Nothing is converted by it, so it must agree with what is read."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from piperel._units import BY_SYMBOL
from piperel.inputs.headers import Column
from piperel.inputs.units import find_unit, split_unit
from piperel.inputs.vocabulary import words

_UNIT = {
    "unit",
    "units",
    "uom",
    "einheit",
    "unité",
    "unite",
    "unidad",
    "unidade",
    "enhet",
    "eenheid",
    "ед",
    "единица",
}


def possible(columns: Sequence[Column], read: Sequence[Column]) -> list[Column]:
    """By its header, or by having none and following a column that is `read`."""
    taken = {column.index for column in read}
    return [
        each
        for each in columns
        if each.index not in taken and (_is_headed_so(each) or (not each.header and each.index - 1 in taken))
    ]


def contradictions(
    columns: Sequence[Column], read: Sequence[Column], own: Column, texts: np.ndarray
) -> Iterator[tuple[Column, np.ndarray]]:
    """Each column that is `read`, with the rows for which the `texts` of the column `own` give another unit."""
    places, distinct = pd.factorize(texts)
    units = [BY_SYMBOL.get(text) or find_unit(text) for text in distinct]
    filled = np.array([bool(text.strip("-–")) for text in distinct], dtype=bool)
    known = np.array([unit is not None for unit in units], dtype=bool)
    if 2 * known[places].sum() <= filled[places].sum():  # such as the units of a plant
        return
    found, as_read = list(filter(None, units)), {column.index: column for column in read}
    others = [as_read.get(each.index, each) for each in columns if not _is_headed_so(each)]
    said = set(words(own.header)) - {"of"}
    meant = [each for each in others if said.intersection(words(split_unit(each.header)[0]))]
    if not meant:
        dimensions = {unit.dimension for unit in found}
        meant = [
            each
            for each in others
            if (
                each.unit.dimension in dimensions or each.index == own.index - 1
                if each.unit
                else each in read
            )
        ]
        if len({(unit.size, unit.dimension) for unit in found}) > 1:  # then no doubt may clear what is read
            meant = [each for each in meant if each.index in as_read]
        meant = [each for each in meant if each.index < own.index][-1:] or meant[:1]
    for column in meant:
        stated = column.unit or found[0]
        agree = [
            bool(unit and (unit.size, unit.dimension) == (stated.size, stated.dimension)) for unit in units
        ]
        if column.index in as_read and (rows := (filled & ~np.array(agree))[places]).any():
            yield column, rows


def _is_headed_so(column: Column) -> bool:
    return not _UNIT.isdisjoint(words(column.header)) and column.unit is None
