"""The chapters of the book and their parameters, read from the notebooks' source without running it."""

import ast
import difflib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from piperel._paths import BOOK_ROOT, NOTEBOOKS
from piperel._units import stem_of
from piperel._wording import listed
from piperel.runner import RunError

PARAMETER_CELL = re.compile(r'^# %%[^\n]*"parameters"[^\n]*\n(.*?)(?=^# %%|\Z)', re.MULTILINE | re.DOTALL)
FOLD = "# Less often changed"
_TERMS = re.compile(r"(?: \[(?!(?:above|at|below|one of) )([^;\[\]]+)(?:; |(?=\]))| \[)([^\[\]]*)\]$")


@dataclass(frozen=True)
class Parameter:
    name: str
    kind: str  # the annotation, without Optional: "float", "list[float]", "File", ...
    optional: bool
    default: Any
    meaning: str
    common: bool = True  # it stands above the cell's line `# Less often changed`
    unit: str = ""  # with its basis, if it has one: "MPa gauge"
    allowed: str = ""  # its bounds or its choices

    @property
    def choices(self) -> list[str]:
        """
        >>> Parameter("tail", "str", False, "upper", "the dangerous end", allowed="one of upper or lower").choices
        ['upper', 'lower']
        """
        words = self.allowed.removeprefix("one of ")
        return re.split(", | or ", words) if words != self.allowed else []

    @property
    def described(self) -> str:
        """Its meaning, with its unit and what it may be."""
        terms = "; ".join(filter(None, [self.unit, self.allowed]))
        return self.meaning + f" [{terms}]" * bool(terms)


@dataclass(frozen=True)
class Chapter:
    source: Path

    @property
    def name(self) -> str:
        return self.source.stem

    @cached_property
    def title(self) -> str:
        heading = re.search(r"^# # (.+)", self.source.read_text("utf-8"), re.MULTILINE)
        return heading[1] if heading else self.name

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """Each line `name: type = default  # meaning [unit; allowed]` of the cell tagged `parameters`."""
        cell = PARAMETER_CELL.search(self.source.read_text("utf-8"))
        code = cell[1] if cell else ""
        found = {}
        for node in ast.parse(code).body:
            line = code.splitlines()[node.lineno - 1]
            meaning = line.partition("  # ")[2].strip()
            if not (isinstance(node, ast.AnnAssign) and node.value and meaning and line.count("=") == 1):
                raise RunError(
                    f"{self.source.name}: a parameter must read `name: type = default  # meaning`, "
                    f"on one line with one `=`; got {line!r}"
                )
            name, annotation = ast.unparse(node.target), ast.unparse(node.annotation)
            inner = re.fullmatch(r"Optional\[(.+)\]", annotation)
            kind = inner[1] if inner else annotation
            common = FOLD not in code.splitlines()[: node.lineno]
            meaning, unit, allowed, *_ = [part or "" for part in _TERMS.split(meaning)] + ["", ""]
            default = ast.literal_eval(node.value)
            found[name] = Parameter(name, kind, bool(inner), default, meaning, common, unit, allowed)
        return found

    def tables(self, values: Mapping[str, Any]) -> list[str]:
        """The files that `tables="..."` on the parameters' cell announces. `spans:survey` needs a `survey`."""
        stated = re.search(r'(?m)^# %%.*"parameters".* tables="(.*?)"', self.source.read_text("utf-8"))
        entries = [entry.partition(":") for entry in (stated[1] if stated else "").split()]
        return [f"{name}.csv" for name, _, needs in entries if not needs or values[needs] is not None]


def all_chapters() -> dict[str, Chapter]:
    """The chapters in the order of the table of contents; any that it does not list yet come last."""
    in_toc = re.findall(r"file: notebooks/(\w+)", (BOOK_ROOT / "_toc.yml").read_text("utf-8"))
    names = [*in_toc, *sorted(path.stem for path in NOTEBOOKS.glob("*.py"))]
    return {name: Chapter(NOTEBOOKS / f"{name}.py") for name in names}


def get_chapter(name: str) -> Chapter:
    chapters = all_chapters()
    if name not in chapters:
        raise RunError(
            f"there is no chapter {name!r}.{suggest(name, chapters)} They are: {', '.join(chapters)}"
        )
    return chapters[name]


def stays_in_si(chapter: Chapter) -> str:
    """What to say when US units are asked of a chapter that has none; empty if it has."""
    others = listed([name for name, each in all_chapters().items() if "units" in each.parameters])
    said = f"{chapter.name} stays in SI units: only {others} can answer in US customary units."
    return "" if "units" in chapter.parameters else said


def suggest(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, if one is near.

    >>> suggest("presure", ["pressure_mpa", "days"])
    ' Did you mean pressure_mpa?'
    """
    known, word = list(known), word.casefold().replace("-", "_")
    # A name that lacks only its unit comes first: `wall` is nearer to `wall_sd` than it should be.
    near = [name for name in known if stem_of(name) == word]
    near = (
        near
        or difflib.get_close_matches(word, known, n=1)
        or [name for name in known if word and word in name]
    )
    return f" Did you mean {near[0]}?" if near else ""
