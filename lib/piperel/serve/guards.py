"""Who may ask: only a page of this server, in a browser that was given the token."""

import secrets
from threading import Lock
from urllib.parse import urlencode

from flask import Flask, Response, abort, redirect, request
from werkzeug.wrappers import Response as AnyResponse

LOOPBACK = "127.0.0.1"
_NOTHING_ELSE = "default-src 'none'; base-uri 'none'; frame-ancestors 'none'; img-src 'self' data:"
_STYLE = "style-src 'self' 'unsafe-inline'"
OWN_PAGE = f"{_NOTHING_ELSE}; {_STYLE}; script-src 'self'; connect-src 'self'; form-action 'self'"
# A report has scripts of its own, beside the user's text. So it can send nothing.
REPORT = f"{_NOTHING_ELSE}; {_STYLE}; script-src 'unsafe-inline'; form-action 'none'"
BOOK = "default-src 'self' 'unsafe-inline' data:; base-uri 'none'; frame-ancestors 'none'; form-action 'self'"


class Guards:
    def __init__(self, port: int) -> None:
        self.token, self._port = secrets.token_hex(24), port
        # A browser sends its cookies to every port, so two servers need two names.
        self._cookie = f"piperel-{port}"
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")}
        self._single_use: str | None = None
        self._lock = Lock()

    def address(self) -> str:
        return f"http://{LOOPBACK}:{self._port}/?token={self.token}"

    def address_for_one_use(self) -> str:
        """To start a browser with: other users of the machine can read a program's arguments."""
        self._single_use = secrets.token_hex(24)
        return self.address().replace(self.token, self._single_use)

    def protect(self, app: Flask) -> None:
        app.before_request(self._admit)
        app.after_request(_with_headers)

    def _admit(self) -> AnyResponse | None:
        host = request.headers.get("Host", "").casefold()
        if host not in self._hosts:  # another name that was made to lead here
            abort(403, f"This server answers only as {LOOPBACK}:{self._port} or localhost:{self._port}.")
        # Links from elsewhere may lead here. Nothing else may, not even from another port of this machine.
        is_link = request.method == "GET" and request.headers.get("Sec-Fetch-Dest") == "document"
        is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}" or (
            is_foreign and not is_link
        ):
            abort(403, "This request comes from another site.")
        has_cookie = _same(request.cookies.get(self._cookie, ""), self.token)
        offered = request.args.get("token") if request.method in ("GET", "HEAD") else None
        if offered is not None and (self._accepts(offered) or has_cookie):
            rest = urlencode([pair for pair in request.args.items(multi=True) if pair[0] != "token"])
            response = redirect(f"{request.base_url}?{rest}".removesuffix("?"), 303)
            response.set_cookie(self._cookie, self.token, httponly=True, samesite="Lax")
            return response
        if not has_cookie:
            abort(
                403, "Open the whole address that piperel serve has printed. Its token is new at each start."
            )
        return None

    def _accepts(self, offered: str) -> bool:
        with self._lock:
            if self._single_use and _same(offered, self._single_use):
                self._single_use = None
                return True
        return _same(offered, self.token)


def _same(offered: str, secret: str) -> bool:
    return secrets.compare_digest(offered.encode(errors="replace"), secret.encode())


def _with_headers(response: Response) -> Response:
    response.headers.setdefault("Content-Security-Policy", OWN_PAGE)
    response.headers.setdefault("Cache-Control", "no-store")  # no listing stays in the browser's cache
    response.headers["X-Content-Type-Options"] = "nosniff"
    response.headers["Referrer-Policy"] = "same-origin"
    response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
    return response
