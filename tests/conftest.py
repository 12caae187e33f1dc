import json
import os
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock
from hypothesis import settings

from cases import CASES, as_pairs
from command import piperel
from piperel.runner import RunError
from piperel.runner.chapters import get_chapter
from piperel.site.pdf import OFFLINE_FLAGS, find_browser
from server import InProcess, Server
from warm import Warm

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")

# Without these, each new context also renders parts of the browser's own window, which nobody sees.
LEAN_FLAGS = [
    "--disable-gpu",
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,SpareRendererForSitePerProcess",
]
RELEASES = sorted((Path(__file__).parent / "released").glob("version_*"))


@pytest.fixture(scope="session")
def shared_folder(tmp_path_factory):
    """One for all the processes of this run."""
    folder = tmp_path_factory.getbasetemp()
    return folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder


@pytest.fixture
def rerun(name, shared_folder):
    """`piperel run` on the changed case of the chapter `name`. All tests of that chapter share the one run."""
    folder, said = shared_folder / f"rerun-{name}", shared_folder / f"rerun-{name}.json"
    with FileLock(f"{folder}.lock"):
        if not said.exists():
            # It starts from the case file of the first release that has the chapter, and writes over its folder.
            options = [part for pair in as_pairs(CASES[name].changed) for part in ("-p", *pair)]
            shutil.rmtree(folder, ignore_errors=True)
            for stored in [path for release in RELEASES for path in release.glob(f"out/{name}")][:1]:
                shutil.copytree(stored, folder)
                options += ["-f", folder / "parameters.yml"]
            done = piperel("run", name, *options, "-o", folder)
            assert done.returncode == 0, done.stderr
            said.write_text(json.dumps({"out": done.stdout, "err": done.stderr}))
    return SimpleNamespace(chapter=get_chapter(name), folder=folder, **json.loads(said.read_text()))


@pytest.fixture(scope="session")
def warm():
    chapters = Warm()
    yield chapters
    chapters.kernel.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """`piperel serve`, with no book."""
    with Server(tmp_path_factory.mktemp("serve"), "--port", 0, "--no-browser") as started:
        yield started
        assert started.stop() == "Stopped. The uploads and results are deleted.\n"


@pytest.fixture
def in_process(tmp_path):
    with InProcess(tmp_path / "no book") as pages:
        yield pages


@pytest.fixture
def open_served(browser):
    """Open a server's printed address. Afterwards, fail on any script error, or a request to another place."""
    problems, contexts = [], []

    def open_page(server, path=None, width=1280, **options):
        context = browser.new_context(viewport={"width": width, "height": 800}, **options)
        contexts.append(context)
        context.set_default_timeout(120_000)
        context.route(
            re.compile(f"^(?!{re.escape(server.base)}/|data:)"),
            lambda route: (problems.append(route.request.url), route.abort()),
        )
        context.on("weberror", lambda error: problems.append(str(error.error)))
        context.on("dialog", lambda dialog: (problems.append(dialog.message), dialog.dismiss()))
        # A refused form has the status 422, which the browser logs.
        context.on(
            "console", lambda log: log.type == "error" and "422" not in log.text and problems.append(log.text)
        )
        page = context.new_page()
        page.goto(f"{server.base}{path}?token={server.token}" if path else server.address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not problems


@pytest.fixture(scope="session")
def browser_path():
    try:
        return find_browser()
    except RunError as error:
        if os.environ.get("PIPEREL_NEED_BROWSER"):
            raise
        pytest.skip(f"this test needs a browser: {error}")


@pytest.fixture(scope="session")
def browser(browser_path):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=browser_path, args=[*OFFLINE_FLAGS, *LEAN_FLAGS])
