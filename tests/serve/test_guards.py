"""Each guard, on a server that the test has started."""

import shlex
import signal
import socket
import sys
from http.cookies import SimpleCookie

import psutil
import pytest

from cases import DATA
from command import piperel
from server import PIPE, Server, has_ended, until

pytestmark = pytest.mark.slow
CLEAN, SECRET = DATA / "listings" / "clean.csv", b"length_m\n987654\n"
LONG_RUN = {"trials": "10000000"}


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """A server with a book of two pages, beside which lies a file that is none of its business."""
    folder = tmp_path_factory.mktemp("small")
    (folder / "site" / "notebooks").mkdir(parents=True)
    for name in ("index.html", "notebooks/corrosion.html"):
        (folder / "site" / name).write_text("<body><h1>A page</h1></body>")
    for name in ("secret.csv", "site/.hidden"):
        (folder / name).write_bytes(SECRET)
    (folder / "site" / "link.csv").symlink_to(folder / "secret.csv")
    (folder / "site" / "up").symlink_to(folder)
    with Server(folder, "--port", 0, "--no-browser", "--site", "site") as server:
        yield server


def test_it_listens_on_loopback_alone(small):
    processes = [psutil.Process(small.process.pid), *small.children()]
    sockets = [each for process in processes if process.is_running() for each in process.net_connections()]
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


@pytest.mark.parametrize("cookie", ["", "{name}=", "{name}=0123", "{name}=\xe9", "other={token}"])
def test_every_request_needs_the_token(small, cookie):
    cookie = cookie.format(name=small.cookie.partition("=")[0], token=small.token)
    for path in [
        "/",
        "/index.html",
        "/rerun/corrosion",
        "/runs",
        "/_serve/serve.js",
        "/nothing",
        "/?token=",
        "/?token=%C3%A9",
    ]:
        reply = small.ask(path, cookie=cookie)
        assert (
            reply.status == 403
            and small.token.encode() not in reply.body
            and "Set-Cookie" not in reply.headers
        )
    for path in ["/rerun/corrosion", "/build", "/runs/delete"]:
        assert small.post(path, cookie=cookie).status == 403


def test_the_token_moves_into_a_cookie_that_no_script_reads(small, server):
    reply = small.ask(f"/rerun/corrosion?token={small.token}", cookie="")
    assert reply.headers["Location"] == f"{small.base}/rerun/corrosion"
    (cookie,) = SimpleCookie(reply.headers["Set-Cookie"]).values()
    assert cookie["httponly"] and cookie["samesite"] == "Lax" and not cookie["expires"]
    assert len(small.token) >= 32 and small.ask(f"/?token={server.token}", cookie="").status == 403
    assert (
        small.ask(f"//example.invalid/?token={small.token}").headers["Location"].startswith(f"{small.base}/")
    )


@pytest.mark.parametrize(
    "header",
    [
        "Host: example.invalid:{port}",
        "Host: localhost.example.invalid:{port}",
        "Host: 127.0.0.1:1",
        "Host: ",
        "Origin: http://example.invalid",
        "Origin: http://127.0.0.1:1",
        "Origin: null",
        "Sec-Fetch-Site: same-site",
    ],
)
def test_a_foreign_host_or_origin_is_refused_even_with_the_token(small, header):
    headers = dict([header.format(port=small.port).split(": ")])
    assert small.ask("/index.html", headers=headers).status == 403
    assert small.ask(f"/?token={small.token}", headers=headers).status == 403
    assert small.post("/rerun/corrosion", headers=headers).status == 403


def test_its_own_names_are_accepted(small):
    for host in (f"localhost:{small.port}", f"127.0.0.1:{small.port}"):
        assert small.ask("/index.html", headers={"Host": host, "Origin": f"http://{host}"}).status == 200


def test_no_address_leads_outside_the_site_or_a_run(small):
    run = small.start("sampling")
    small.wait(run)
    ways = [
        "../secret.csv",
        "%2e%2e/secret.csv",
        "..%2fsecret.csv",
        "..%5csecret.csv",
        "notebooks/../../secret.csv",
    ]
    ways += [f"{small.temporary}/secret.csv", "../../../secret.csv", "link.csv", "up/secret.csv", ".hidden"]
    ways += ["notebooks", "index.html%00", "a" * 5000]
    for start in ("/", "/_serve/", "/rerun/", f"{run}/files/"):
        for way in ways:
            reply = small.ask(start + way)
            assert reply.status in (404, 308) and SECRET not in reply.body, start + way
    assert small.ask(f"{run}/files/results.json").status == 200


def test_the_button_is_added_as_the_page_is_served(small):
    assert (
        small.get("/notebooks/corrosion.html").page.find("a", string="Rerun on your own case")["href"]
        == "/rerun/corrosion"
    )
    assert (
        "Rerun" not in small.get("/").text + (small.temporary / "site/notebooks/corrosion.html").read_text()
    )


def test_a_folder_that_is_no_book_is_not_served(tmp_path):
    (tmp_path / "secret.csv").write_bytes(SECRET)
    with Server(tmp_path, "--port", 0, "--no-browser", "--site", ".") as server:
        assert server.ask("/secret.csv").status == 404 and "Build the book" in server.get("/").text


@pytest.mark.parametrize("field", ["data", "data.upload", "data.name"])
def test_a_form_cannot_name_a_path(small, field):
    for path in (small.temporary / "secret.csv", "secret.csv", "../../secret.csv"):
        reply = small.post("/rerun/distributions", {field: str(path)})
        assert reply.status == 422 and reply.refusal("data") and b"987654" not in reply.body
        assert small.post("/rerun/distributions", reply.fields).status == 422


def test_an_uploads_name_puts_it_nowhere_else(small):
    small.post("/rerun/inspection", {"listing": ("../../../escaped.csv", CLEAN.read_bytes())})
    (stored,) = small.temporary.rglob("escaped.csv")
    assert stored.parents[1].name == "uploads" and stored.parents[2].stat().st_mode & 0o077 == 0


def test_too_large_an_upload_is_refused_before_it_is_sent(small):
    headers = {"Content-Length": "300000000", "Content-Type": "multipart/form-data; boundary=x"}
    reply = small.ask("/rerun/inspection", "POST", None, headers)
    assert reply.status == 413 and "200 MB" in reply.text


def test_a_port_in_use_is_one_plain_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = piperel("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert done.returncode == 1 and "cannot be used" in done.stderr and len(done.stderr.splitlines()) == 1


def test_the_browser_is_started_with_a_token_that_serves_once(tmp_path):
    record = "import pathlib, sys; pathlib.Path('opened').write_text(sys.argv[1] + ' ')"
    with Server(
        tmp_path, "--port", 0, env={"BROWSER": f"{shlex.join([sys.executable, '-c', record])} %s"}
    ) as server:
        until(lambda: (tmp_path / "opened").exists() and (tmp_path / "opened").read_text())
        path = (tmp_path / "opened").read_text().strip().removeprefix(server.base)
        assert [server.ask(path, cookie="").status for _ in range(2)] == [303, 403]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process at once, whatever the signal")
@pytest.mark.parametrize("name_of_signal", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_stopping_in_a_run_leaves_no_kernel_and_no_upload(tmp_path, name_of_signal):
    how = getattr(signal, name_of_signal)
    if signal.getsignal(how) is signal.SIG_IGN and name_of_signal == "SIGHUP":
        pytest.skip("under nohup, the server is meant to outlast its terminal")
    with Server(tmp_path, "--port", 0, "--no-browser") as server:
        server.post("/rerun/inspection", {"listing": CLEAN, **PIPE})
        server.wait(server.start("corrosion", LONG_RUN), ["running"])
        kernels = server.children()
        assert kernels and list(tmp_path.rglob("clean.csv"))
        server.process.send_signal(how)
        assert "Traceback" not in server.stop(how)
    assert all(map(has_ended, kernels)) and not list(tmp_path.iterdir())


def test_stopping_in_a_build_leaves_nothing(tmp_path):
    with Server(tmp_path, "--port", 0, "--no-browser") as server:
        assert "Building the book" in server.get(server.post("/build").headers["Location"]).text
        until(lambda: set(server.children()) - set(psutil.Process(server.process.pid).children()))
        assert server.get("/rerun/corrosion").status == 200
        children = server.children()
        assert "Traceback" not in server.stop()
    until(lambda: all(map(has_ended, children)))
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


def test_a_build_that_fails_says_why(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with Server(tmp_path, "--port", 0, "--no-browser", "--site", ".") as server:
        server.post("/build")
        until(lambda: b"ended" in server.get("/build/progress").body)
        assert "index.html was not written by piperel" in server.get("/").text
    assert (tmp_path / "index.html").read_text() == "mine"


def test_the_next_start_deletes_what_a_killed_server_left_and_nothing_of_a_living_one(tmp_path):
    with Server(tmp_path, "--port", 0, "--no-browser") as first:
        first.post("/rerun/inspection", {"listing": CLEAN})
        Server(tmp_path, "--port", 0, "--no-browser").stop()
        first.stop(getattr(signal, "SIGKILL", signal.SIGTERM))
    assert list(tmp_path.rglob("clean.csv"))
    Server(tmp_path, "--port", 0, "--no-browser").stop()
    assert not list(tmp_path.rglob("clean.csv"))
