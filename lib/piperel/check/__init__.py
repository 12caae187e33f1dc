"""`piperel check`: how a file is read, with no chapter run. The command is its public interface."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from piperel.check.digest import digest
from piperel.check.readings import READINGS
from piperel.check.text import as_text
from piperel.runner import RunError
from piperel.runner.kinds import chapter_for
from piperel.runner.parameters import convert, names_given, read_given, with_defaults
from piperel.runner.progress import progress_display, status_display

__all__: list[str] = []


def describe(path: Path, kind: str, pairs: Sequence[tuple[str, str]], case_file: Path | None) -> str:
    """The parameters are those of a chapter that takes this kind of file, so one case file serves both."""
    if kind in dict(pairs):
        raise RunError(f"the {kind} is given twice, as FILE and with -p; keep FILE", names=[kind])
    # `read_listing` is told the kind of strength, where the chapter takes it from its method.
    own = {name: text for name, text in pairs if (kind, name) == ("listing", "strength")}
    others = [(name, text) for name, text in pairs if name not in own]
    chapter = chapter_for(kind, names_given(others, case_file))
    given = read_given(chapter, [(kind, str(path)), *others], case_file)
    values = with_defaults(chapter, given) | own
    if own.get("strength") in ("SMYS", "UTS") and "strength_mpa" in given.unconverted:  # it may be a grade
        parameter = replace(chapter.parameters["strength_mpa"], unit=f"MPa {own['strength']}")
        values["strength_mpa"] = convert(parameter, given.unconverted["strength_mpa"], Path())
    if values[kind] is None:
        raise RunError(f"{kind} must be the path of a file; got {str(path)!r}", names=[kind])
    with progress_display() as progress:
        reading = READINGS[kind](values, status_display(progress))
    return as_text(digest(path.name, kind, reading))
