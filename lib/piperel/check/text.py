"""A reading as text for the terminal."""

from piperel._files.text import printable
from piperel.check.digest import Digest


def as_text(digest: Digest) -> str:
    parts = {title: _aligned(rows) for title, rows in digest.tables.items()}
    if digest.left_out:
        parts["Left out"] = digest.left_out
    lines = [digest.sentence]
    for title, body in parts.items():
        lines += ["", title, *(f"  {line}" for line in body)]
    if digest.warnings:
        lines += ["", *(f"{each.level.capitalize()}: {each}" for each in digest.warnings)]
    return printable("\n".join(lines))


def _aligned(cells: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
