"""The checksums of a case's files. A saved case holds them as comments, so every release can still read it."""

import re
from collections.abc import Mapping
from pathlib import Path

from piperel._files.text import decode

_COMMENT = re.compile(r"(?m)^# SHA-256 of (\w+): ([0-9a-f]{64})\s*$")


def as_comments(checksums: Mapping[str, str]) -> str:
    """Lines to end a case file with, from the checksum of each parameter that names a file."""
    return "".join(f"# SHA-256 of {name}: {checksum}\n" for name, checksum in checksums.items())


def recorded_in(case_file: Path) -> dict[str, str]:
    """The checksums by parameter, of a file that `read_case` has accepted. One that was typed has none."""
    return dict(_COMMENT.findall(decode(case_file.read_bytes())))
