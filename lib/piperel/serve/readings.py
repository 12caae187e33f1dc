"""How each file of a form is read, as `piperel check` has it, and the menus that correct it."""

import hashlib
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from threading import Lock
from typing import Any

import yaml

from piperel import InputError
from piperel.check.digest import Digest, digest
from piperel.check.readings import READINGS
from piperel.inputs.outline import Outline, Quantity, outline, sheets_of
from piperel.runner.faults import OurFault, explain_exception
from piperel.runner.kinds import READ_WITH
from piperel.serve.form import Form

_ONE_AT_A_TIME = Lock()  # a long listing takes a gigabyte
_TO_PASTE = re.compile(r"\nCheck this[^\n]*\n\n(columns:\n.*)\Z", re.DOTALL)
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
    if isinstance(found, str):
        shown.refusal, proposals = for_the_page(found)
    else:
        shown.digest = found
    shown.sheet = form.typed.get(form.setting(kind, "sheet") or "", "")
    shown.columns = {name: _label(name, first) for name, first in table.columns.items()}
    shown.menus = [_menu(each, table, columns or {}, proposals) for each in table.quantities]
    return shown


def for_the_page(refusal: str) -> tuple[str, dict[str, str]]:
    """Without the advice on case files, where menus serve; and the column that it proposes for each quantity."""
    refusal = refusal.replace("in a case file or with -p:\n\n", "under Rows and other settings, as in ")
    block = _TO_PASTE.search(refusal.replace("\n\nearlier_columns:", "\n\ncolumns:"))
    if block is None:
        return refusal, {}
    try:
        proposals = yaml.load(block[1], yaml.BaseLoader)["columns"]
    except yaml.YAMLError:
        proposals = {}
    text = refusal[: block.start()].replace("name its columns as below", "choose its columns below")
    return re.sub(r"\nAll headers: .*", "", text), proposals if isinstance(proposals, dict) else {}


def forget() -> None:
    for cached in (_sheets, _outline, _read):
        cached.cache_clear()


_sheets = lru_cache(maxsize=16)(sheets_of)


@lru_cache(maxsize=16)
def _outline(kind: str, path: Path, sheet: str | None, columns: str) -> Outline:
    return outline(kind, path, sheet, json.loads(columns))


@lru_cache(maxsize=16)
def _read(kind: str, name: str, values: str) -> Digest | str:
    """Or the refusal. An upload never changes, so its path in `values` stands for its content."""
    try:
        return digest(name, kind, READINGS[kind](json.loads(values), lambda _: None))
    except InputError as error:
        return str(error)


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
