"""The kinds of file that chapters take. A kind has the name of the parameter that names such a file."""

from collections.abc import Collection

from piperel.runner.chapters import Chapter, all_chapters

_TABLE = "sheet", "columns"
_PIPE = "diameter_mm", "wall_mm", "strength_mpa", "pressure_mpa"
# The other parameters that the reading of each depends on.
READ_WITH = {
    "listing": (*_TABLE, "words", "only", "metal_loss", *_PIPE, "method"),
    "earlier_listing": (
        "earlier_sheet",
        "earlier_columns",
        "earlier_only",
        "words",
        "metal_loss",
        *_PIPE,
        "method",
    ),
    "survey": (*_TABLE, "words", "only"),
    "elevation": _TABLE,
    "specimens": _TABLE,
    "weather": _TABLE,
    "data": ("sheet", "column"),
}


def chapter_for(kind: str, names: Collection[str] = ()) -> Chapter:
    """Of the chapters that take this kind of file, the first that has the most of these parameters."""
    takers = [chapter for chapter in all_chapters().values() if kind in chapter.parameters]
    return max(takers, key=lambda chapter: len(chapter.parameters.keys() & set(names)))
