"""Move finished output into the user's folder, and lose nothing that is theirs.

A manifest in the folder holds the checksum of each file that piperel put there. Only such a file, if it is
unchanged, is ever replaced with no copy, or removed.
"""

import errno
import itertools
import json
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from piperel.runner import RunError
from piperel.runner.faults import FULL_DISK
from piperel.runner.lock import locked
from piperel.runner.scratch import Scratch
from piperel.runner.swap import checksum, is_inside, swap, undo_unfinished

__all__ = ["MANIFEST", "check_target", "checksum", "publish"]

MANIFEST = ".piperel-files.json"
_ELSEWHERE = "choose another folder with -o"


def check_target(target: Path, names: Iterable[str], inputs: Collection[Path] = ()) -> None:
    """Raise `RunError` unless these files can be written into `target` with nothing lost."""
    with _entered(target):
        for name in _check(target, names, inputs):
            # A file that another program holds on Windows cannot be renamed, even to its own name.
            (target / name).replace(target / name)


def publish(source: Path, target: Path, inputs: Collection[Path] = ()) -> list[Path]:
    """Put all files of `source` into `target`, or none. Returns where the user's own versions were kept."""
    new = {p.relative_to(source).as_posix(): checksum(p) for p in sorted(source.rglob("*")) if p.is_file()}
    with _entered(target), Scratch() as scratch:
        in_the_way, old = _check(target, new, inputs), _read_manifest(target)
        changes: dict[str, Path | None] = {}
        for name in in_the_way:
            if checksum(target / name) not in (old.get(name), new[name]):
                changes[_spare_name(target, name)] = target / name
        kept = [target / name for name in changes]
        changes |= {name: source / name for name in new}
        for name in sorted(old.keys() - changes.keys()):
            path = target / name
            if path.is_file() and checksum(path) == old[name] and not _is_among(path, inputs):
                changes[name] = None
        (scratch / MANIFEST).write_text(json.dumps(new, indent=0), "utf-8")
        swap(target, changes | {MANIFEST: scratch / MANIFEST})
    return kept


@contextmanager
def _entered(target: Path) -> Iterator[None]:
    """The folder, whole and to ourselves."""
    _check_folders(target / MANIFEST)
    writable = False
    try:
        with locked(target):
            writable = True
            undo_unfinished(target)
            yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            raise RunError(f"{target} is left as it was: {FULL_DISK}") from None
        if not writable:
            raise RunError(
                f"the folder {target} cannot be written ({error.strerror}); {_ELSEWHERE}"
            ) from None
        raise RunError(
            f"{error.filename or target} cannot be replaced ({error.strerror}), so the folder is left as it was. "
            f"Close any program that has the file open, or {_ELSEWHERE}"
        ) from None


def _check(target: Path, names: Iterable[str], inputs: Collection[Path]) -> list[str]:
    """Those of the names that are taken, and can be replaced."""
    # A plain `jupyter-book build` leaves no manifest. Its files cannot be told from the user's, so a copy is kept.
    ours, is_site = _read_manifest(target), (target / ".buildinfo").is_file()
    taken = []
    for name in [MANIFEST, *names]:
        path = target / name
        _check_folders(path)
        if not path.exists() and not path.is_symlink():
            continue
        if path.exists() and _is_among(path, inputs):
            raise RunError(f"{path} is an input, and would be overwritten; {_ELSEWHERE}")
        if not path.is_file() or (name != MANIFEST and name not in ours and not is_site):
            raise RunError(f"{path} was not written by piperel; move it, or {_ELSEWHERE}")
        if name != MANIFEST:
            taken.append(name)
    return taken


def _check_folders(path: Path) -> None:
    for parent in path.parents:
        if parent.exists() and not parent.is_dir():
            raise RunError(f"{parent} is a file, where a folder is needed; {_ELSEWHERE}")


def _is_among(path: Path, inputs: Collection[Path]) -> bool:
    return any(given.exists() and path.samefile(given) for given in inputs)


def _spare_name(target: Path, name: str) -> str:
    path = Path(name)
    names = (path.with_stem(f"{path.stem}.edited-{number}") for number in itertools.count(1))
    return next(spare for spare in names if not (target / spare).exists()).as_posix()


def _read_manifest(target: Path) -> dict[str, str]:
    try:
        files = dict(json.loads((target / MANIFEST).read_text("utf-8")))
        return {name: digest for name, digest in files.items() if is_inside(target / name, target)}
    except (OSError, ValueError, TypeError):
        return {}
