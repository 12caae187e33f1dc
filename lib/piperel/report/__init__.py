"""What chapters show: the answer, figures, tables, notes, claims and results."""

from piperel.report.answers import answer
from piperel.report.claims import Claim, show_claims
from piperel.report.figures import COLORS, figure, setup
from piperel.report.findings import Finding
from piperel.report.outputs import results, save_table
from piperel.report.progress import show_progress
from piperel.report.sliders import slider
from piperel.report.text import chance, note, say, sci, table, warning

__all__ = [
    "COLORS",
    "Claim",
    "Finding",
    "answer",
    "chance",
    "figure",
    "note",
    "results",
    "save_table",
    "say",
    "sci",
    "setup",
    "show_claims",
    "show_progress",
    "slider",
    "table",
    "warning",
]
