"""Print a page to PDF with a browser of the Chromium family."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from piperel.runner import RunError

BROWSER_VARIABLE = "PIPEREL_BROWSER"
_BROWSERS = [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "microsoft-edge",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
]
OFFLINE_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
_LONGEST_PRINT_S = 900


def find_browser() -> str:
    """The browser's path, or a `RunError` that says what to install."""
    named = os.environ.get(BROWSER_VARIABLE)
    found = next(filter(None, map(shutil.which, [named] if named else _BROWSERS)), None)
    if found is None:
        problem = f"{BROWSER_VARIABLE} is {named!r}, which is no program" if named else "no browser was found"
        raise RunError(
            f"{problem}. A PDF needs Chromium, Google Chrome or Microsoft Edge: install one (on Debian, "
            f"`apt install chromium`), or set {BROWSER_VARIABLE} to its path"
        )
    return found


def print_to_pdf(browser: str, page: Path, pdf: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="piperel-", ignore_cleanup_errors=True) as profile:
        command = [
            browser,
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            f"--user-data-dir={profile}",
            *OFFLINE_FLAGS,
        ]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            command.append("--no-sandbox")  # it does not start as root otherwise
        # The time budget lets MathJax finish before the page is printed.
        command += [
            "--virtual-time-budget=120000",
            "--no-pdf-header-footer",
            "--generate-pdf-document-outline",
        ]
        try:
            done = subprocess.run(
                [*command, f"--print-to-pdf={pdf}", page.as_uri()],
                capture_output=True,
                timeout=_LONGEST_PRINT_S,
            )
        except subprocess.TimeoutExpired:
            raise RunError(f"{browser} did not print the book in {_LONGEST_PRINT_S} s") from None
    if not pdf.is_file():
        raise RunError(f"{browser} printed no PDF: {done.stderr.decode(errors='replace')[-500:]}")
