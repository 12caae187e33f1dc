"""The earlier run's boxes laid over the later run's, and paired."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from piperel._checks import Array
from piperel.assess.growth.boxes import Boxes, candidates, crowding
from piperel.assess.growth.clock import find_offsets
from piperel.assess.growth.pairing import (
    FEWEST_TO_CALIBRATE,
    Calibration,
    Pairs,
    calibrate,
    fit_error,
    pair_up,
)
from piperel.assess.growth.welds import Alignment

_CHANCE_SHIFT_MM = 700
_ROUNDS = 3  # of calibrating and pairing again
_CLEARLY = 15  # in log-likelihood: what it takes to drop a usual convention for an unusual one
# Where a box's distance lies, in lengths before its centre, in the earlier run and in the later.
USUAL_EDGES = 0.5, 0.5
_OTHER_EDGES = (0, 0.5), (0.5, 0), (0, 0), (-0.5, 0.5), (0.5, -0.5)


class Placed(NamedTuple):
    earlier: Boxes
    later: Boxes
    pairs: Pairs
    chance_matches: int
    calibration: Calibration
    mirrored: bool  # whether the earlier clock runs the other way round
    edges: tuple[float, float]


def place(
    first: pd.DataFrame, second: pd.DataFrame, alignment: Alignment, tell: Callable[[int, int], None]
) -> Placed:
    girth_mm = float(np.pi * second.diameter_mm.median())

    def centres_mm(edges: tuple[float, float]) -> tuple[Array, Array]:
        old_m, new_m = (
            (run.distance_m + edge * run.length_mm / 1000).to_numpy()
            for run, edge in zip((first, second), edges, strict=True)
        )
        return 1000 * alignment.to_later_m(old_m), 1000 * new_m

    old, new = (
        _boxes(run, at, girth_mm) for run, at in zip((first, second), centres_mm(USUAL_EDGES), strict=True)
    )
    density, joints = crowding(new), np.searchsorted(alignment.later_m, old.along_mm / 1000)
    tell(40, 100)
    # A tool that travels the other way sees 3 o'clock at 9, unless its vendor has turned that back.
    ways = {False: old, True: replace(old, round_mm=-old.round_mm)}
    turned = {way: find_offsets(boxes, new, joints, density[1]) for way, boxes in ways.items()}
    mirrored = max(turned, key=lambda way: turned[way][1] + _CLEARLY * (way == alignment.reversed))
    old = ways[mirrored].moved(round_mm=turned[mirrored][0] * girth_mm / 12)
    tell(60, 100)

    known, edges = Calibration(), USUAL_EDGES
    pairs = pair_up(old, new, density, known)
    for done in range(_ROUNDS if len(pairs.earlier) >= FEWEST_TO_CALIBRATE else 0):
        edges = _likeliest_edges(centres_mm, old, new, pairs)
        old_mm, new_mm = centres_mm(edges)
        old_mm = old_mm + np.median(new_mm[pairs.later] - old_mm[pairs.earlier])
        old, new = replace(old, along_mm=old_mm), replace(new, along_mm=new_mm)
        known = calibrate(old, new, pairs, known)
        pairs = pair_up(old, new, density, known)
        tell(70 + 10 * done, 100)
    chance = pair_up(old.moved(_CHANCE_SHIFT_MM), new, density, known)
    return Placed(old, new, pairs, len(chance.earlier), known, mirrored, edges)


def _boxes(run: pd.DataFrame, along_mm: Array, girth_mm: float) -> Boxes:
    return Boxes(
        along_mm=along_mm,
        round_mm=run.clock_h.to_numpy(float) * girth_mm / 12,
        length_mm=run.length_mm.to_numpy(float),
        width_mm=run.width_mm.to_numpy(float),
        side=np.select([run.side == "internal", run.side == "external"], [1, -1], 0),
        girth_mm=girth_mm,
    )


def _likeliest_edges(
    centres_mm: Callable[[tuple[float, float]], tuple[Array, Array]], old: Boxes, new: Boxes, pairs: Pairs
) -> tuple[float, float]:
    """Vendors give a box's upstream edge, or its middle."""
    i, j, probability = (each[:: 1 + len(each) // 5000] for each in pairs)
    scores = {}
    for edges in (USUAL_EDGES, *_OTHER_EDGES):
        old_mm, new_mm = centres_mm(edges)
        misfit_mm = new_mm[j] - old_mm[i]
        scores[edges] = fit_error(
            misfit_mm - np.median(misfit_mm), new.length_mm[j] - old.length_mm[i], probability
        )[1]
    scores[USUAL_EDGES] += _CLEARLY
    return max(scores, key=scores.__getitem__)


def overlaps(old: Boxes, new: Boxes) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The earlier and later boxes that overlap; and whether the first covers the second's centre, and the reverse."""
    i, j = candidates(old, new)
    along_mm = np.abs(new.along_mm[j] - old.along_mm[i])
    round_mm = np.nan_to_num(np.abs(new.wrapped(new.round_mm[j] - old.round_mm[i])))
    lengths = old.length_mm[i], new.length_mm[j]
    widths = [
        np.where(np.isnan(w), size, w)
        for w, size in zip((old.width_mm[i], new.width_mm[j]), lengths, strict=True)
    ]
    touch = (along_mm < sum(lengths) / 2) & (round_mm < sum(widths) / 2) & (old.side[i] * new.side[j] >= 0)
    covers = [
        (along_mm < size / 2) & (round_mm < width / 2) for size, width in zip(lengths, widths, strict=True)
    ]
    return i[touch], j[touch], covers[0][touch], covers[1][touch]
