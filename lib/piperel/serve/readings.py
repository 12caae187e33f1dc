"""How each file of a form is read, as `piperel check` has it, and the menus that correct it."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

from piperel import InputError
from piperel._errors import Refusal
from piperel.check.digest import Digest, digest
from piperel.check.readings import READINGS
from piperel.inputs.outline import Outline, Quantity, outline, sheets_of
from piperel.runner.faults import OurFault, explain_exception
from piperel.runner.kinds import READ_WITH
from piperel.runner.parameters import as_text
from piperel.serve.form import Form

_ONE_AT_A_TIME = Lock()  # a long listing takes a gigabyte
_LONGEST_SAMPLE = 40


@dataclass(frozen=True)
class Menu:
    """Of the column and the unit of one quantity."""

    quantity: Quantity
    column: str
    unit: str
    proposal: str  # by a refusal; it is never chosen for the user
    in_use: bool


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
            shown.refusal = failure.told(debug) if isinstance(failure, OurFault) else str(failure)
            return shown
    proposals: dict[str, str] = {}
    if isinstance(found, InputError):
        shown.refusal, shown.names, shown.fixes = for_the_page(found), found.names, list(found.fix)
        proposals = found.fix.get(form.setting(kind, "columns") or "", {})
    else:
        shown.digest = found
    shown.sheet = form.typed.get(form.setting(kind, "sheet") or "", "")
    shown.columns = {name: _label(name, first) for name, first in table.columns.items()}
    shown.menus = [_menu(each, table, columns or {}, proposals) for each in table.quantities]
    return shown


def for_the_page(error: Refusal) -> str:
    """Without the advice for a terminal. Menus serve for the columns that it proposes."""
    fixes = [
        f"set {name}, under Rows and other settings, as in {as_text(to)}"
        for name, to in error.fix.items()
        if name.endswith("only")
    ]
    return f"{error.cause.removesuffix('.')}. To do so, {' and '.join(fixes)}." if fixes else error.cause


def forget() -> None:
    for cached in (_sheets, _outline, _read):
        cached.cache_clear()


_sheets = lru_cache(maxsize=16)(sheets_of)


@lru_cache(maxsize=16)
def _outline(kind: str, path: Path, sheet: str | None, columns: str) -> Outline:
    return outline(kind, path, sheet, json.loads(columns))


@lru_cache(maxsize=16)
def _read(kind: str, name: str, values: str) -> Digest | InputError:
    """Or the refusal. An upload never changes, so its path in `values` stands for its content."""
    try:
        return digest(name, kind, READINGS[kind](json.loads(values), lambda _: None))
    except InputError as error:
        return error.with_traceback(None)  # which would keep the whole table in the cache


def _label(name: str, first: list[str]) -> str:
    return f"{name} ({' | '.join(first):.{_LONGEST_SAMPLE}})" if first else name


def _menu(quantity: Quantity, table: Outline, named: Mapping[str, str], proposals: Mapping[str, str]) -> Menu:
    text = named.get(quantity.key, "")
    column, unit = text, ""
    for symbol in quantity.units:
        header = text.removesuffix(f" [{symbol}]")
        if text not in table.columns and header != text and header in table.columns:
            column, unit = header, symbol
    proposal = proposals.get(quantity.key, text)
    in_use = bool(text or quantity.found or quantity.required or proposal)
    return Menu(quantity, column, unit, "" if proposal == text else proposal, in_use)
