import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from piperel.runner import RunError
from piperel.runner.publish import MANIFEST, check_target, publish


def fill(folder, **files):
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text)
    return folder


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != MANIFEST}


def test_only_its_own_unchanged_files_are_replaced_or_removed(tmp_path):
    out = tmp_path / "out"
    publish(fill(tmp_path / "1", same="1", stale="1", edited="1", stale_edited="1"), out)
    fill(out, notes="mine", edited="mine", stale_edited="mine")
    kept = publish(fill(tmp_path / "2", same="2", edited="2"), out)
    assert kept == [out / "edited.edited-1"]
    assert contents(out) == {"same": "2", "edited": "2"} | dict.fromkeys(
        ["notes", "edited.edited-1", "stale_edited"], "mine"
    )


def test_a_foreign_file_in_the_way_stops_it_before_any_change(tmp_path):
    out = fill(tmp_path / "out", b="mine")
    with pytest.raises(RunError, match="not written by piperel"):
        publish(fill(tmp_path / "1", a="1", b="1"), out)
    assert contents(out) == {"b": "mine"}


def test_an_input_is_neither_overwritten_nor_removed(tmp_path):
    out = tmp_path / "out"
    publish(fill(tmp_path / "1", a="1"), out)
    with pytest.raises(RunError, match="is an input"):
        publish(fill(tmp_path / "2", a="2"), out, [out / "a"])
    publish(fill(tmp_path / "3", b="3"), out, [out / "a"])
    assert contents(out) == {"a": "1", "b": "3"}


def test_a_manifest_has_no_say_outside_its_folder(tmp_path):
    out = tmp_path / "out"
    publish(fill(tmp_path / "1", a="1"), out)
    (out / MANIFEST).write_text(json.dumps({"../1/a": json.loads((out / MANIFEST).read_text())["a"]}))
    publish(fill(tmp_path / "2", b="2"), out)
    assert (tmp_path / "1" / "a").exists()


def everything(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def used(tmp_path):
    """A folder with earlier output, an edit and a file of the user's; and new output for it."""
    out = tmp_path / "out"
    publish(fill(tmp_path / "1", a="1", b="1", edited="1", stale="1"), out)
    return fill(out, edited="mine", notes="mine"), fill(tmp_path / "2", a="2", added="2", b="2", edited="2")


def failing(monkeypatch, name, error):
    replace = os.replace

    def refuse(source, target):
        if Path(target).name == name:
            raise error
        replace(source, target)

    monkeypatch.setattr(os, "replace", refuse)


@pytest.mark.parametrize("name", ["a", "added", "b", "edited", MANIFEST])
def test_a_file_that_cannot_be_replaced_leaves_the_folder_as_it_was(used, monkeypatch, name):
    out, new = used
    before = everything(out)
    with monkeypatch.context() as patch, pytest.raises(RunError, match=f"{name} cannot be replaced"):
        failing(patch, name, PermissionError(errno.EACCES, "Permission denied"))
        publish(new, out)
    assert everything(out) == before
    assert publish(new, out) == [out / "edited.edited-1"]


def test_an_interrupt_and_a_full_disk_leave_it_too(used, monkeypatch):
    out, new = used
    before = everything(out)
    failing(monkeypatch, "b", KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        publish(new, out)
    failing(monkeypatch, "added", OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(RunError, match="the disk is full"):
        publish(new, out)
    assert everything(out) == before


def in_another_process(code, *paths):
    start = "import os, sys; from pathlib import Path; from piperel.runner.publish import *\n"
    return subprocess.Popen(
        [sys.executable, "-c", f"{start}new, out = map(Path, sys.argv[1:])\n{code}", *paths]
    )


@pytest.mark.slow
@pytest.mark.parametrize("edit_again", [False, True])
def test_the_next_run_undoes_one_that_was_killed_halfway(used, edit_again):
    out, new = used
    before = everything(out)
    dies = f"do = os.replace; os.replace = lambda a, b: os._exit(9) if b.name == {MANIFEST!r} else do(a, b)"
    assert in_another_process(f"{dies}\npublish(new, out)", new, out).wait() == 9
    assert (out / "a").read_text() == "2"
    if edit_again:
        (out / "edited").write_text("mine again")
    check_target(out, ["a"])
    if edit_again:
        assert {"mine again", "mine"} == {path.read_text() for path in out.glob("edited*")}
    else:
        assert everything(out) == before


@pytest.mark.slow
def test_runs_into_one_folder_take_turns(tmp_path):
    """Each looks, while it holds the lock, for a folder that is all of one run."""
    names = [f"file{number}" for number in range(20)]
    code = """
from piperel.runner.lock import locked
for _ in range(30):
    assert not publish(new, out)
    with locked(out):
        assert len({path.read_text() for path in out.glob("file*")}) == 1
"""
    sources = [fill(tmp_path / run, **dict.fromkeys(names, run)) for run in "xyz"]
    processes = [in_another_process(code, source, tmp_path / "out") for source in sources]
    assert [process.wait() for process in processes] == [0, 0, 0]
    assert contents(tmp_path / "out").keys() == set(names)


def test_the_users_file_in_a_site_that_has_no_manifest_is_kept(tmp_path):
    out = fill(tmp_path / "out", **{".buildinfo": "", "report.html": "mine"})
    (kept,) = publish(fill(tmp_path / "1", **{"report.html": "1"}), out)
    assert kept.read_text() == "mine" and (out / "report.html").read_text() == "1"


def test_a_folder_that_cannot_be_written_is_refused_by_the_check(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr(Path, "open", refuse)  # the superuser could write whatever the permissions
    with pytest.raises(RunError, match=r"cannot be written \(Read-only file system\)"):
        check_target(tmp_path / "new" / "out", ["a"])
    assert not list(tmp_path.iterdir())
