"""A browser that sees only some folders, as a snap does. A script stands in for it."""

import sys
import tempfile

import pytest

from piperel.runner import RunError
from piperel.site import build
from piperel.site.pdf import BROWSER_VARIABLE, folder_seen_by, snap_folder

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the mock is a script")

CONFINED = """#!{python}
# {comment}
import pathlib, sys
(pdf,) = [each.partition("=")[2] for each in sys.argv if each.startswith("--print-to-pdf=")]
if all({seen!r} in each for each in sys.argv if "/" in each and each != sys.argv[0]):
    pathlib.Path(pdf).write_text("%PDF")
"""


@pytest.fixture
def confined(tmp_path, monkeypatch):
    for name in ("home", "temporary"):
        (tmp_path / name).mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))

    def browser(seen, comment=""):
        path = tmp_path / "chromium-browser"
        path.write_text(CONFINED.format(python=sys.executable, seen=str(tmp_path / seen), comment=comment))
        path.chmod(0o755)
        return str(path)

    return browser


@pytest.mark.parametrize(
    ("seen", "comment", "chosen"),
    [
        ("", "", "temporary"),
        ("home", "", "home"),
        ("home", "exec /snap/bin/chromium", "home/snap/chromium/common"),
    ],
)
def test_the_build_works_where_the_browser_can_see(confined, tmp_path, seen, comment, chosen):
    assert folder_seen_by(confined(seen, comment)) == tmp_path / chosen
    assert not list(tmp_path.rglob("piperel-*"))


def test_a_link_to_the_snap_command_is_a_snap(confined, tmp_path):
    (tmp_path / "snap").write_text("")
    (tmp_path / "chromium").symlink_to(tmp_path / "snap")
    assert snap_folder(str(tmp_path / "chromium")) == tmp_path / "home" / "snap" / "chromium" / "common"


def test_a_browser_that_sees_no_folder_is_refused_before_any_chapter_runs(confined, tmp_path, monkeypatch):
    monkeypatch.setenv(BROWSER_VARIABLE, confined("elsewhere"))
    monkeypatch.setattr(build, "execute_all", lambda *_: pytest.fail("the work has begun"))
    with pytest.raises(RunError, match="set TMPDIR"):
        build.build(tmp_path / "site", pdf=True)
