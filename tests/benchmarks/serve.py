"""From a press of Run to the answer on the page, in Chromium, as a share of a cold `piperel run`."""

import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from command import run
from piperel.site.pdf import OFFLINE_FLAGS, find_browser
from server import Server


def served_seconds(page, server, days):
    """Until the answer, and until the whole report."""
    page.goto(f"{server.base}/rerun/corrosion")
    page.fill("[name=days]", str(days))
    start = time.perf_counter()
    page.press("[name=days]", "Enter")
    assert f"{days} days" in page.inner_text(".pr-headline")
    answer = time.perf_counter() - start
    page.wait_for_selector("body.done")
    return answer, time.perf_counter() - start


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as scratch,
        Server(scratch, "--port", 0, "--no-browser") as server,
        sync_playwright() as playwright,
    ):
        page = playwright.chromium.launch(executable_path=find_browser(), args=OFFLINE_FLAGS).new_page()
        page.goto(server.address)
        served_seconds(page, server, 50)
        print(
            "piperel serve: further runs of corrosion, each of a new case. Target: the answer in 0.2 or less"
        )
        print("piperel run (s)  answer (s)  share  whole report (s)  share")
        for days in (100, 200, 300, 400, 500):
            start = time.perf_counter()
            run("corrosion", Path(scratch, "out"), days=days)
            cold = time.perf_counter() - start
            answer, whole = served_seconds(page, server, days)
            print(f"{cold:15.2f} {answer:11.2f} {answer / cold:6.2f} {whole:17.2f} {whole / cold:6.2f}")
