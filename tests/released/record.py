"""Record a release, with that release installed: `PYTHONPATH=tests python tests/released/record.py FOLDER SITE`

SITE is the release's built book. A record is never edited; a later release gets a folder of its own.
"""

import hashlib
import json
import shutil
import sys
import tarfile
from pathlib import Path

import interface
from command import piperel

SURVEY = Path(__file__).parents[1] / "data" / "spans.csv"
ROWS = 30


def shorten(folder):
    """Keep the first line of a page or a picture, the first rows of a table, and the manifest true to that."""
    manifest = json.loads((folder / ".piperel-files.json").read_text())
    for name in manifest:
        path = folder / name
        if path.suffix in (".html", ".ipynb", ".png", ".csv"):
            first = path.read_bytes().splitlines()[: ROWS + 1 if path.suffix == ".csv" else 1]
            path.write_bytes(b"\n".join(first).decode(errors="ignore").encode() + b"\n")
        if path.suffix == ".yml":
            path.write_text(path.read_text("utf-8").replace(str(SURVEY), "../spans.csv"), "utf-8")
        manifest[name] = hashlib.sha256(path.read_bytes()).hexdigest()
    (folder / ".piperel-files.json").write_text(json.dumps(manifest, indent=0))


def record(folder, site):
    out = folder / "out"
    out.mkdir(parents=True)
    shutil.copy(SURVEY, out)
    described = interface.describe()
    (folder / "interface.json").write_text(
        json.dumps(described, indent=1, ensure_ascii=False) + "\n", "utf-8"
    )
    runs = {name: ["run", name] for name in described["chapters"]}
    runs["free_span-survey"] = ["run", "free_span", "-p", "survey", SURVEY]
    runs["span_fatigue-survey"] = ["run", "span_fatigue", "-p", "survey", SURVEY]
    runs["corrosion-sweep"] = ["sweep", "corrosion", "--vary", "days", "0,365"]
    for name, command in runs.items():
        done = piperel(*command, "-o", out / name)
        assert done.returncode == 0, done.stderr
        shorten(out / name)
    with tarfile.open(folder / "downloads.tar.xz", "w:xz") as archive:
        for path in sorted((site / "downloads").iterdir()):
            with path.open("rb") as file:
                entry = tarfile.TarInfo(path.name)
                entry.size = path.stat().st_size
                archive.addfile(entry, file)


if __name__ == "__main__":
    record(*map(Path, sys.argv[1:]))
