"""Made-up pairs of runs as files, and the marks that a matching earns on them."""

from functools import cache

import made_up_runs as made_up
from piperel.assess.growth import measure_growth
from piperel.inputs import read_runs

DISTANCE, CLOCK, DEPTH, KIND = "Log distance [m]", "O'clock [hh:mm]", "Depth [%]", "Feature type"


def write(folder, earlier, later):
    return made_up.write(earlier, folder / "earlier.csv"), made_up.write(later, folder / "later.csv")


def read(folder, earlier, later):
    return read_runs(*write(folder, earlier, later))


@cache
def measured_example():
    earlier, later = read_runs()
    return earlier, later, measure_growth(earlier, later, made_up.Truth.years)


def precision_and_recall(matches, truth):
    rows = matches.pairs
    found = set(zip(matches.earlier.line[rows.earlier_row], matches.later.line[rows.row], strict=True))
    true = set(zip(truth.earlier_line, truth.line, strict=True))
    return len(found & true) / len(found), len(found & true) / len(true)
