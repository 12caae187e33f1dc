"""The pages of the book, the list of forms, and the offer to build."""

from flask import Blueprint, Response, abort, jsonify, redirect, render_template, send_file, url_for
from flask.typing import ResponseReturnValue

from piperel.runner.chapters import all_chapters
from piperel.serve import guards
from piperel.serve.book import with_button
from piperel.serve.server_state import state

pages = Blueprint("book", __name__)


@pages.get("/")
def home() -> ResponseReturnValue:
    return file("index.html") if state().book.is_built else chapters()


@pages.get("/rerun/", strict_slashes=False)
def chapters() -> str:
    return render_template("chapters.html", chapters=all_chapters().values(), book=state().book)


@pages.post("/build")
def build() -> ResponseReturnValue:
    state().book.build()
    return redirect(url_for(".chapters"), 303)


@pages.get("/build/progress")
def progress() -> Response:
    book = state().book
    return jsonify(stage="building" if book.is_building else "ended", text=book.progress)


@pages.get("/<path:address>")
def file(address: str) -> Response:
    path = state().book.find(address)
    if path is None:
        abort(404)
    if address == f"notebooks/{path.stem}.html" and path.stem in all_chapters():
        response = Response(with_button(path.read_text("utf-8"), path.stem))
    else:
        # Windows may list a script as plain text, which no browser would run.
        response = send_file(path, "text/javascript" if path.suffix == ".js" else None)
    response.headers["Content-Security-Policy"] = guards.BOOK
    return response
