import os
import tempfile
from contextlib import suppress
from pathlib import Path

import pytest

from piperel._paths import PROGRESS_VARIABLE
from piperel.runner import RunError
from piperel.runner.chapters import get_chapter
from piperel.site.pdf import find_browser, snap_folder

# Looking for doctests imports a file, which would run a whole chapter in every process.
collect_ignore_glob = ["notebooks/*.py", "tests/benchmarks", "tests/released/version_*"]


def pytest_configure(config):
    # Here and not in addopts, where the path would count from the working folder.
    if getattr(config.option, "nbval_sanitize_with", "") is None:
        config.option.nbval_sanitize_with = str(Path(__file__).parent / "tests" / "nbval.cfg")
    # The browser opens files that tests make, and a snap cannot see the system's temporary folder.
    with suppress(RunError):
        if folder := snap_folder(find_browser()):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.tempdir = os.environ["TMPDIR"] = str(folder)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a kernel or a run go to one process, and count as slow."""
    for item in items:
        fixtures = getattr(item, "fixturenames", [])
        if item.path.suffix == ".ipynb":
            item.add_marker(pytest.mark.xdist_group(item.path.name))
            item.add_marker(pytest.mark.smoke)
        elif "rerun" in fixtures:
            item.add_marker(pytest.mark.xdist_group(f"rerun-{item.callspec.params['name']}"))
        if item.path.suffix == ".ipynb" or {"rerun", "browser_path", "server"} & set(fixtures):
            item.add_marker(pytest.mark.slow)
    # One process builds the site while the others do the rest; all share its pages at the end.
    of_site = [item for item in items if "site" in getattr(item, "fixturenames", [])]
    items[:] = [*of_site[:1], *(item for item in items if item not in of_site), *of_site[1:]]


def pytest_runtest_teardown(item):
    """Keep what nbval has executed, for the site."""
    if getattr(item, "test_outputs", None) is not None:
        import executions

        outputs = vars(item.parent).setdefault("outputs_by_cell", {})
        outputs[item.cell.id] = item.test_outputs
        if item.cell is [cell for cell in item.parent.nb.cells if cell.cell_type == "code"][-1]:
            executions.keep(item.config.cache.mkdir("executions"), get_chapter(item.path.stem), outputs)
            outputs.clear()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup(item):
    """nbval starts its kernel here. A line of progress shows only on a slow machine, so it must be no output."""
    with pytest.MonkeyPatch.context() as patch:
        if item.path.suffix == ".ipynb":
            patch.setenv(PROGRESS_VARIABLE, os.devnull)
        return (yield)
