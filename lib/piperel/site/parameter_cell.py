"""A chapter's papermill cell, written from the case classes that the cell's line names in `cases="..."`."""

import json
import pkgutil
import re
from collections.abc import Mapping
from types import NoneType, UnionType
from typing import Any, get_args, get_origin

from piperel._quantities.case import declared
from piperel.runner import RunError
from piperel.runner.chapters import FOLD, PARAMETER_CELL


def with_parameter_cell(source: str) -> str:
    """The chapter's source, with that cell written afresh."""
    cell = PARAMETER_CELL.search(source)
    cases = re.search(r' cases="(.+?)"', cell[0]) if cell else None
    if cell is None or cases is None:
        return source
    common: list[str] = []
    advanced: list[str] = []
    found = [each for path in cases[1].split() for each in declared(pkgutil.resolve_name(path))]
    for name, own, declaration in sorted(found, key=lambda each: (each[0] == "confirmed", each[0] == "seed")):
        if [each[0] for each in found].count(name) > 1:
            raise RunError(f"{name} is declared twice in {cases[1]}")
        terms = "; ".join(filter(None, [declaration.unit(name), declaration.allowed()]))
        line = f"{name}: {_kind(own.type, declaration.kind)} = {_literal(declaration.example)}  # {declaration.help}"
        (advanced if declaration.role in ("detail", "advanced") else common).append(
            line + f" [{terms}]" * bool(terms)
        )
    # A formatter would wrap a long line, which papermill could then not read.
    code = "\n".join(["# fmt: off", *common, *["", FOLD] * bool(advanced), *advanced, "# fmt: on"])
    gap = cell[1][len(cell[1].rstrip()) :]
    return source[: cell.start(1)] + code + gap + source[cell.end(1) :]


def _kind(annotation: Any, stated: str = "") -> str:
    """As papermill can read it."""
    inner = get_args(annotation)
    if annotation is Any:
        return "PerDefect"
    if isinstance(annotation, UnionType) and NoneType in inner:
        return f"Optional[{_kind(inner[0], stated)}]"
    if stated or not inner:
        return stated or annotation.__name__
    return (
        f"{'dict' if issubclass(get_origin(annotation), Mapping) else 'list'}[{', '.join(map(_kind, inner))}]"
    )


def _literal(value: Any) -> str:
    if type(value) in (int, float) and abs(value) >= 10_000:
        return f"{value:_}"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | dict | tuple) else repr(value)
