"""What a killed run leaves in the temporary folder, the next one deletes; and nothing else."""

import os
import subprocess
import sys
import tempfile
import time

import psutil
import pytest

from command import piperel
from piperel.runner.scratch import Scratch

HOLDER = """from piperel.runner.scratch import Scratch
with Scratch({!r}) as folder:
    (folder / "digs.csv").touch()
    print(flush=True)
    input()
"""


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def holder(purpose):
    command = [sys.executable, "-c", HOLDER.format(purpose)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    process.stdout.readline()
    return process


@pytest.mark.parametrize("purpose", ["run", "serve"])
def test_a_folder_stays_while_its_process_lives(temporary, purpose):
    with holder(purpose) as process:
        Scratch().close()
        assert list(temporary.rglob("digs.csv"))
        process.kill()
    assert list(temporary.rglob("digs.csv"))
    Scratch().close()
    assert not list(temporary.iterdir())


def test_a_folder_of_this_very_process_stays(temporary):
    with Scratch() as first, Scratch():
        assert first.is_dir()
    assert not list(temporary.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="each user has a temporary folder there")
def test_nothing_else_is_deleted(temporary, tmp_path, monkeypatch):
    with holder("run") as process:
        process.kill()
    for folder in (temporary / "piperel-debug-1", temporary / "piperel-run-notes", tmp_path / "linked"):
        folder.mkdir()
    (tmp_path / "linked" / "in-use").touch()
    (temporary / "piperel-run-link").symlink_to(tmp_path / "linked")
    before, user = set(tmp_path.rglob("*")), os.getuid()
    with monkeypatch.context() as patch:
        patch.setattr(os, "getuid", lambda: user + 1)
        Scratch().close()
    assert set(tmp_path.rglob("*")) == before
    Scratch().close()
    assert {path.name for path in temporary.iterdir()} == {
        "piperel-debug-1",
        "piperel-run-notes",
        "piperel-run-link",
    }
    assert list((tmp_path / "linked").iterdir()) == [tmp_path / "linked" / "in-use"]


@pytest.mark.slow
@pytest.mark.parametrize("command", [["run"], ["sweep", "--vary", "seed", "1,2,3,4"]], ids=["run", "sweep"])
def test_the_next_command_deletes_what_a_killed_one_left(temporary, tmp_path, command):
    arguments = [command[0], "lifetime", *command[1:], "-p", "years", "3", "-o", tmp_path / "out"]
    with subprocess.Popen([sys.executable, "-m", "piperel", *map(str, arguments)]) as process:
        while not list(temporary.glob("*/*/results.json")):
            assert process.poll() is None
            time.sleep(0.01)
        for each in [*psutil.Process(process.pid).children(recursive=True), process]:
            each.kill()
    assert list(temporary.iterdir())
    assert piperel(*arguments).returncode == 0
    assert not list(temporary.iterdir())
