"""Listen on the loopback address until Ctrl-C, and leave nothing behind."""

import os
import signal
import socket
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any

from werkzeug.serving import WSGIRequestHandler, make_server

from piperel.runner import RunError
from piperel.serve.app import create_app
from piperel.serve.guards import LOOPBACK, Guards
from piperel.serve.server_state import ServerState

_USUAL_PORT = 8765


def serve(site: Path, port: int | None, *, browser: bool, debug: bool, say: Callable[[str], None]) -> None:
    """With no `port`, the usual one if it is free, or else any."""
    with _listen(port) as listener:
        port = listener.getsockname()[1]
        guards, state = Guards(port), ServerState(site.absolute(), debug=debug)
        try:
            _stop_once()
            app = create_app(state, guards)
            server = make_server(
                LOOPBACK, port, app, threaded=True, request_handler=_Quiet, fd=listener.fileno()
            )
            state.runs.warm()
            if not state.book.is_built:
                say(
                    f"There is no built book in {site}. The page offers to build it, and the forms work without."
                )
            say(f"Open {guards.address()}\nPress Ctrl-C to stop, which deletes all uploads and results.")
            if browser:  # a browser that was not running yet may not return
                Thread(target=webbrowser.open, args=[guards.address_for_one_use()], daemon=True).start()
            server.serve_forever()
        except KeyboardInterrupt:
            pass
        finally:
            state.close()
    with suppress(OSError):  # the terminal may be gone
        say("Stopped. The uploads and results are deleted.")


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        reason = os.strerror(error.errno) if error.errno else error
        raise RunError(f"port {port} cannot be used ({reason}); give another, or leave --port out") from None


def _stop_once() -> None:
    """A second Ctrl-C must not cut the tidying short. Closing the terminal stops the server too."""
    stops = [signal.SIGINT, signal.SIGTERM]
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
        stops.append(signal.SIGHUP)

    def stop(*_: object) -> None:
        for each in stops:
            signal.signal(each, lambda *_: None)
        raise KeyboardInterrupt

    for each in stops:
        signal.signal(each, stop)


class _Quiet(WSGIRequestHandler):
    timeout = 120  # seconds, for a connection that sends nothing

    def log(self, *_: Any) -> None:
        """A log of requests would bury the address, and repeat the token."""
