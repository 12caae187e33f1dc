"""How each file of a form is read, as `piperel check` has it, and what the page offers to correct it."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

from piperel import InputError
from piperel.check.digest import Digest, digest
from piperel.check.readings import READINGS
from piperel.inputs.outline import Outline, outline, sheets_of
from piperel.runner.faults import OurFault, explain_exception
from piperel.runner.kinds import READ_WITH
from piperel.serve.fixes import Offer, for_the_page, offer
from piperel.serve.form import Form
from piperel.serve.menus import Menu, Word, column_menus, with_offers, word_menus
from piperel.serve.uploads import Upload

_ONE_AT_A_TIME = Lock()  # a long listing takes a gigabyte
_LONGEST_SAMPLE = 40


@dataclass(frozen=True)
class _Found:
    """What is kept of a reading."""

    digest: Digest
    read: frozenset[str]  # the quantities
    has_unread: bool
    unknown_kinds: Mapping[str, int]
    offered_columns: Mapping[str, Sequence[str]]
    open_threats: Sequence[str]


@dataclass
class Shown:
    digest: Digest | None = None
    refusal: str = ""
    names: tuple[str, ...] = ()  # the parameters that the refusal concerns
    fixes: list[str] = field(default_factory=list)  # those for which it proposes a value
    waits_for: str = ""  # a field to fill in or correct first
    sheets: list[str] = field(default_factory=list)
    sheet: str = ""  # as typed: the one that the columns are of
    columns: dict[str, str] = field(default_factory=dict)  # a label for each name
    menus: list[Menu] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)
    threats: Sequence[str] = ()  # the labels of those that block until they are assessed elsewhere
    offer: Offer | None = None


def signature(form: Form, kind: str, values: Mapping[str, Any]) -> str:
    """It changes whenever other cells would be read, so that a run can wait until the user has seen them."""
    upload = form.source(kind)
    what = [upload and upload.key, *(values[name] for name in form.settings(kind))]
    return hashlib.sha256(json.dumps(what, sort_keys=True).encode()).hexdigest()[:32]


def show(form: Form, kind: str, values: Mapping[str, Any], wrong: Mapping[str, str], debug: bool) -> Shown:
    """`wrong` are the fields whose text was refused."""
    upload, shown = form.source(kind), Shown()
    if upload is None:
        return shown
    later = kind.removeprefix("earlier_")
    if form.source(later) is None:  # the earlier run takes its pipe from the later one
        return Shown(waits_for=later)
    sheet, columns = (values.get(form.setting(kind, what) or "") for what in ("sheet", "columns"))
    shown.waits_for = next((name for name in READ_WITH[kind] if name in wrong), "")
    with _ONE_AT_A_TIME:
        try:
            shown.sheets = _sheets(upload.path)
            table = _outline(kind, upload.path, sheet, json.dumps(columns))
            found = None if shown.waits_for else _read(kind, upload.name, json.dumps(values))
        except Exception as error:  # the form must come back, with all that was typed
            failure = explain_exception(error)
            shown.refusal = failure.told(debug) if isinstance(failure, OurFault) else failure.cause
            return shown
    fix = found.fix if isinstance(found, InputError) else {}
    shown.sheet = form.typed.get(form.setting(kind, "sheet") or "", "")
    shown.columns = {name: _label(name, first) for name, first in table.columns.items()}
    shown.menus = column_menus(table, columns or {}, fix.get(form.setting(kind, "columns") or "", {}))
    if isinstance(found, InputError):
        shown.refusal, shown.names, shown.fixes = for_the_page(found), found.names, list(fix)
        shown.offer = offer(form, fix)
        proposed, own = fix.get("words", {}), values.get("words") or {}
        shown.words = word_menus({label: None for label, to in proposed.items() if own.get(label) != to})
        taken = [menu for menu in shown.menus if menu.in_use]
        if any(menu.asks for menu in taken) and len(table.columns) > len(taken):
            shown.menus = with_offers(shown.menus, [menu.quantity.key for menu in taken], {})
    elif found:
        shown.digest, shown.words = found.digest, word_menus(found.unknown_kinds)
        shown.threats = found.open_threats if kind == later else ()  # an earlier run is not assessed
        if found.has_unread:
            shown.menus = with_offers(shown.menus, found.read, found.offered_columns)
    return shown


def sheets(upload: Upload) -> list[str]:
    with _ONE_AT_A_TIME:
        return _sheets(upload.path)


def headers(form: Form, kind: str) -> list[str]:
    """Of the table that the form's settings choose; none if there is no such table."""
    upload, given = form.source(kind), form.given()[0]
    sheet, columns = (given.get(form.setting(kind, what) or "") for what in ("sheet", "columns"))
    with _ONE_AT_A_TIME:
        return list(_outline(kind, upload.path, sheet, json.dumps(columns)).columns) if upload else []


def forget() -> None:
    for cached in (_sheets, _outline, _read):
        cached.cache_clear()


_sheets = lru_cache(maxsize=16)(sheets_of)


@lru_cache(maxsize=16)
def _outline(kind: str, path: Path, sheet: str | None, columns: str) -> Outline:
    return outline(kind, path, sheet, json.loads(columns))


@lru_cache(maxsize=16)
def _read(kind: str, name: str, values: str) -> _Found | InputError:
    """Or the refusal. An upload never changes, so its path in `values` stands for its content."""
    try:
        reading = READINGS[kind](json.loads(values), lambda _: None)
    except InputError as error:
        return error.with_traceback(None)  # which would keep the whole table in the cache
    read = frozenset(reading.columns.quantity)
    return _Found(
        digest(name, kind, reading),
        read,
        bool(reading.unread),
        reading.unknown_kinds,
        reading.offered_columns,
        reading.open_threats,
    )


def _label(name: str, first: list[str]) -> str:
    return f"{name} ({' | '.join(first):.{_LONGEST_SAMPLE}})" if first else name
