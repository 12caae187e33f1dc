"""The built site, a loopback server that holds it under a sub-path, and its pages in Chromium."""

import os
import re
import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest
from filelock import FileLock

import executions


@pytest.fixture(scope="session")
def site(browser_path, shared_folder, pytestconfig):
    """PIPEREL_SITE names a site that is built already, which saves some minutes."""
    if built := os.environ.get("PIPEREL_SITE"):
        return Path(built).resolve()
    site = shared_folder / "site"
    with FileLock(shared_folder / "site.lock"):
        if not site.exists():
            command = [sys.executable, executions.__file__, pytestconfig.cache.mkdir("executions")]
            done = subprocess.run(
                [*command, "build", "--pdf", "-o", site], cwd=shared_folder, capture_output=True
            )
            assert done.returncode == 0, done.stderr.decode()
    return site


@pytest.fixture(scope="session")
def address(site):
    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *_):
            pass

        def translate_path(self, path):
            return super().translate_path(
                path.removeprefix("/some/book") if path.startswith("/some/book/") else "/none"
            )

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=site)) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/some/book/"
        server.shutdown()


@pytest.fixture
def visit(browser, address):
    """Open a page. Afterwards, fail on any console error, failed request or request to another place."""
    problems, contexts = [], []

    def open_page(path, width=1280, scheme="light", base=address):
        context = browser.new_context(viewport={"width": width, "height": 800}, color_scheme=scheme)
        contexts.append(context)
        context.route(
            re.compile(f"^(?!{re.escape(base)}|data:)"),  # a function would be asked about every request
            lambda route: (problems.append(route.request.url), route.abort()),
        )
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.on("response", lambda response: response.status >= 400 and problems.append(response.url))
        page.goto(base + path)
        page.wait_for_function("!document.querySelector('.math') || window.MathJax?.startup?.promise")
        page.evaluate("window.MathJax?.startup?.promise")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not problems
