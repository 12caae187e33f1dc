"""The built book: its files, and building it when there is none."""

import re
import subprocess
import sys
import time
from pathlib import Path
from threading import Lock

_STOP_S = 20
_BUTTON = (
    '<a class="pr-rerun" href="/rerun/{}" style="background: #015a8c; border-color: #015a8c; color: #fff; '
    'font-weight: 600">Rerun on your own case</a> '
)
_DOWNLOADS = '<p class="pr-downloads">'


class Book:
    def __init__(self, folder: Path, log: Path) -> None:
        self.folder, self._log = folder, log
        self._build: subprocess.Popen[bytes] | None = None
        self._began, self._lock, self._closed = 0.0, Lock(), False

    @property
    def is_built(self) -> bool:
        """No other folder is served, whatever `--site` names."""
        looks_built = (self.folder / "index.html").is_file() and any(self.folder.glob("notebooks/*.html"))
        return looks_built and not self.is_building

    @property
    def is_building(self) -> bool:
        return self._build is not None and self._build.poll() is None

    @property
    def progress(self) -> str:
        return f"Building the book: {time.monotonic() - self._began:.0f} s so far"

    @property
    def failure(self) -> str:
        """Of the last build."""
        if self._build is None or not self._build.poll():
            return ""
        log = self._log.read_text("utf-8", "replace")
        return log.partition("Error: ")[2].strip() or "it was stopped"

    def find(self, address: str) -> Path | None:
        """The file at this address, unless it is hidden, or lies outside the book by any road."""
        parts = address.split("/")
        if not self.is_built or any(part.startswith(".") or re.search(r"[\\:\0]", part) for part in parts):
            return None
        try:
            path = self.folder.joinpath(*parts).resolve()
            return path if path.is_relative_to(self.folder.resolve()) and path.is_file() else None
        except (OSError, RuntimeError):  # too long a name, or a loop of links
            return None

    def build(self) -> None:
        with self._lock:
            if self._closed or self.is_building or self.is_built:
                return
            command = [
                sys.executable,
                "-P",
                "-X",
                "utf8",
                "-m",
                "piperel",
                "build",
                f"--output={self.folder}",
            ]
            with self._log.open("wb") as log:
                # In a session of its own, it is stopped once, by `close`, and can tidy up.
                self._build = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
                )
            self._began = time.monotonic()

    def close(self) -> None:
        with self._lock:
            self._closed = True
        if self._build is not None:
            self._build.terminate()
            try:
                self._build.wait(_STOP_S)
            except subprocess.TimeoutExpired:
                self._build.kill()


def with_button(page: str, chapter: str) -> str:
    """A chapter's page as it is served. The file stays as it is, and so needs no server."""
    if _DOWNLOADS in page:
        return page.replace(_DOWNLOADS, _DOWNLOADS + _BUTTON.format(chapter), 1)
    before, title_end, after = page.rpartition("</h1>")
    return f"{before}{title_end}{_DOWNLOADS}{_BUTTON.format(chapter)}</p>{after}"
