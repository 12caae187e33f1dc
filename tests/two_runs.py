"""Made-up pairs of runs as files, and the marks that a matching earns on them."""

import made_up_runs as made_up
from piperel.inputs import read_runs

DISTANCE, CLOCK, DEPTH, KIND = "Log distance [m]", "O'clock [hh:mm]", "Depth [%]", "Feature type"


def write(folder, earlier, later):
    return made_up.write(earlier, folder / "earlier.csv"), made_up.write(later, folder / "later.csv")


def read(folder, earlier, later):
    return read_runs(*write(folder, earlier, later))


def precision_and_recall(matches, truth):
    rows = matches.pairs
    found = set(zip(matches.earlier.line[rows.earlier_row], matches.later.line[rows.row], strict=True))
    true = set(zip(truth.earlier_line, truth.line, strict=True))
    return len(found & true) / len(found), len(found & true) / len(true)
