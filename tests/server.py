"""`piperel serve`, started as a user starts it, and a plain client for it."""

import http.client
import io
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import openpyxl
import psutil
from bs4 import BeautifulSoup
from werkzeug.datastructures import FileStorage, MultiDict
from werkzeug.test import encode_multipart

WAIT_S = 300
PIPE = {"diameter_mm": "610", "strength_mpa": "448", "pressure_mpa": "5"}


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def page(self):
        return BeautifulSoup(self.body, "html.parser")

    @property
    def text(self):
        return " ".join(self.page.body.get_text().split())

    @property
    def fields(self):
        """What a browser would send, if nothing were touched."""
        form = self.page.select_one("form#case")
        typed = {tag["name"]: tag.get("value", "") for tag in form.select("input:not([type=file])")}
        chosen = {tag["name"]: tag.select_one("[selected]") or tag.option for tag in form.select("select")}
        return typed | {name: option["value"] for name, option in chosen.items()}

    def refusal(self, name):
        found = self.page.find(id=f"refusal-{name}")
        return found.get_text() if found else ""


class Server:
    """`temporary` stands for the machine's folder of temporary files."""

    def __init__(self, temporary, *options, env=None, cwd=None):
        self.temporary = Path(temporary)
        self.process = subprocess.Popen(
            [sys.executable, "-m", "piperel", "serve", *map(str, options)],
            cwd=cwd or temporary,
            env={**os.environ, "TMPDIR": str(temporary), **(env or {})},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        self.said = ""
        while "Ctrl-C" not in self.said:
            line = self.process.stdout.readline()
            assert line, self.said
            self.said += line
        self.address = re.search(r"http://\S+", self.said)[0]
        self.base, _, self.token = self.address.partition("/?token=")
        self.port = urlsplit(self.base).port
        self.cookie = self.ask(f"/?token={self.token}", cookie="").headers["Set-Cookie"].partition(";")[0]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self, how=signal.SIGINT):
        """Returns all that it printed after its address."""
        if self.process.stdout.closed:
            return ""
        self.process.send_signal(how)
        return self.process.communicate(timeout=WAIT_S)[0]

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def ask(self, path, method="GET", body=None, headers=None, cookie=None):
        """One request, with its path exactly as given."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=WAIT_S)
        cookie = self.cookie if cookie is None else cookie
        try:
            connection.request(method, path, body, {"Cookie": cookie, **(headers or {})})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def get(self, path):
        reply = self.ask(path)
        return self.get(reply.headers["Location"]) if reply.status == 303 else reply

    def post(self, path, fields=(), **options):
        """A file is a `Path`, or its name and its bytes."""
        parts = MultiDict()
        for name, value in fields.items() if isinstance(fields, dict) else fields:
            value = (value.name, value.read_bytes()) if isinstance(value, Path) else value
            parts.add(
                name, FileStorage(io.BytesIO(value[1]), value[0]) if type(value) is tuple else str(value)
            )
        boundary, body = encode_multipart(parts)
        headers = {"Content-Type": f"multipart/form-data; boundary={boundary}", **options.pop("headers", {})}
        return self.ask(path, "POST", body, headers, **options)

    def start(self, chapter, fields=None):
        """Press Run, and again if that shows how a file is read. Returns the run's address."""
        reply = self.post(f"/rerun/{chapter}", fields or {})
        if reply.status == 200:
            reply = self.post(f"/rerun/{chapter}", reply.fields)
        assert reply.status == 303, reply.text
        return reply.headers["Location"]

    def wait(self, run, stages=("running", "answered")):
        """The run's page, once it is past these stages."""
        until(
            lambda: (
                not any(f'"stage":"{each}"'.encode() in self.get(f"{run}/progress").body for each in stages)
            )
        )
        return self.get(run)


class InProcess(Server):
    """The same pages, with no socket and no process. A kernel starts only for a run."""

    def __init__(self, site):
        from piperel.serve.app import create_app
        from piperel.serve.guards import Guards
        from piperel.serve.server_state import ServerState

        guards, self.state = Guards(80), ServerState(site)
        self._client = create_app(self.state, guards).test_client()
        self._client.get(f"/?token={guards.token}")

    def stop(self):
        self.state.close()
        assert not self.state.folder.exists()

    def ask(self, path, method="GET", body=None, headers=None):
        response = self._client.open(path, method=method, data=body, headers=headers)
        return Reply(response.status_code, response.headers, response.data)


def until(holds):
    end = time.monotonic() + WAIT_S
    while not holds():
        assert time.monotonic() < end
        time.sleep(0.05)


def press(page, name):
    """Press a button that leads to another page, and wait for that page."""
    with page.expect_event("load"):
        page.get_by_role("button", name=name, exact=True).click()


def drop(page, path, onto="h1"):
    """As from a file manager."""
    make = """([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    }"""
    transfer = page.evaluate_handle(make, [path.name, list(path.read_bytes())])
    page.dispatch_event(onto, "drop", {"dataTransfer": transfer})


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("link", name=name, exact=True).click()
    return Path(started.value.path())


def write_workbook(path, summary="Summary"):
    """A summary and two runs. By 2023 the anomaly at 150 m is past the limit for a leak, and the others are slight."""
    book = openpyxl.Workbook()
    book.active.title = summary
    book.active.append(["Made up for a test"])
    for year, depths in {"2016": [10, 12, 10], "2023": [11, 85, 12]}.items():
        sheet = book.create_sheet(year)
        sheet.append(["Distance [m]", "Depth [%]", "Length [mm]", "Wall thickness [mm]"])
        for distance, depth in zip([30, 150, 900], depths, strict=True):
            sheet.append([distance, depth, 20, 12.7])
    book.save(path)
    return path


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
