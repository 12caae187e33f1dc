"""The files that the user has dropped. A form knows one by its key, and never by a path."""

import hashlib
import os
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from threading import Lock
from typing import IO

from piperel.runner import RunError
from piperel.serve import limits

_LONGEST_NAME_BYTES = 200
_BLOCK_BYTES = 2**20


@dataclass(frozen=True)
class Upload:
    key: str
    path: Path
    size: int
    checksum: str

    @property
    def name(self) -> str:
        return self.path.name


class Uploads:
    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, Lock()
        self._kept: dict[str, Upload] = {}
        self._closed = False

    def add(self, name: str, content: IO[bytes]) -> Upload:
        """The same file twice is kept once."""
        name, size = plain_name(name), content.seek(0, os.SEEK_END)
        if size > limits.UPLOAD_MB * 1e6:
            raise RunError(
                f"{name} holds {size / 1e6:,.1f} MB, and the limit here is {limits.UPLOAD_MB} MB. Delete the "
                "columns and sheets that are not needed, or use piperel run"
            )
        content.seek(0)
        digest = hashlib.sha256()
        while block := content.read(_BLOCK_BYTES):
            digest.update(block)
        key = hashlib.sha256(digest.digest() + name.encode()).hexdigest()[:32]
        with self._lock:
            if key not in self._kept:
                self._check_room(name, size)
                self._kept[key] = Upload(key, self._store(key, name, content), size, digest.hexdigest())
            return self._kept[key]

    def get(self, key: str) -> Upload | None:
        return self._kept.get(key)

    def all(self) -> list[Upload]:
        return list(self._kept.values())

    def clear(self) -> None:
        with self._lock:
            self._kept.clear()
            shutil.rmtree(self._folder, ignore_errors=True)

    def close(self) -> None:
        self._closed = True
        self.clear()

    def _check_room(self, name: str, size: int) -> None:
        if self._closed:
            raise RunError("the server is stopping")
        stored = sum(upload.size for upload in self._kept.values())
        if len(self._kept) >= limits.ALL_UPLOADS or stored + size > limits.ALL_UPLOADS_MB * 1e6:
            raise RunError(
                f"there is no room for {name}: the limit is {limits.ALL_UPLOADS} files or "
                f"{limits.ALL_UPLOADS_MB:,} MB in all. Delete the others under Your runs"
            )

    def _store(self, key: str, name: str, content: IO[bytes]) -> Path:
        path = self._folder / key / name
        path.parent.mkdir(parents=True, exist_ok=True)
        content.seek(0)
        try:
            with path.open("wb") as file:
                shutil.copyfileobj(content, file)
        except OSError as error:
            shutil.rmtree(path.parent, ignore_errors=True)
            raise RunError(f"{name} cannot be stored ({error.strerror})") from None
        return path


def plain_name(path: str) -> str:
    r"""The last part, as a name that leads to no other folder. Reports and case files show it.

    >>> plain_name("C:\\runs\\Line 7.xlsx"), plain_name("../../a.csv"), plain_name("..")
    ('Line 7.xlsx', 'a.csv', 'file')
    """
    name = re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]", "_", re.split(r"[/\\]", path)[-1])
    if os.name == "nt":
        name = re.sub(r'(?i)[<>:"|?*]|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))', "_", name)
    name = name.encode()[-_LONGEST_NAME_BYTES:].decode(errors="ignore")
    return name if name.strip(". ") else "file"
