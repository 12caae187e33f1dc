"""The fix that a refusal proposes, as a button. Nothing is applied until the user presses it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from piperel._errors import Refusal
from piperel.inputs.headers import BLANK
from piperel.runner import RunError
from piperel.runner.parameters import as_text
from piperel.serve.form import Form
from piperel.serve.values import from_field, to_field

# Each entry of these has a menu, and stands alone. Any other value is proposed whole.
_BY_ENTRY = "columns", "words"
_LONGEST_SHOWN = 400


@dataclass(frozen=True)
class Offer:
    text: str
    changes: str  # what the button sends: JSON, from each parameter to the text for its field


def is_blank(value: Any) -> bool:
    """Whether a proposed value leaves something for the user to choose."""
    if isinstance(value, Mapping):
        return any(map(is_blank, value.values()))
    return isinstance(value, str) and (value == BLANK or value.endswith(f"[{BLANK}]"))


def for_the_page(error: Refusal) -> str:
    """Without the advice for a terminal. What neither a menu nor the button can propose is spelt out."""
    to_type = [
        f"set {name} as in {as_text(value)}"
        for name, value in error.fix.items()
        if is_blank(value) and not name.endswith(_BY_ENTRY)
    ]
    if not to_type:
        return error.cause
    return (
        f"{error.cause.removesuffix('.')}. To do so, {' and '.join(to_type)}, with a value for each {BLANK}."
    )


def offer(form: Form, fix: Mapping[str, Any]) -> Offer | None:
    """None unless the fix is complete, so that the button always lifts its refusal."""
    parameters, given = form.chapter.parameters, form.given()[0]
    if is_blank(fix) or not fix.keys() <= parameters.keys() - set(form.kinds):
        return None
    changes = {}
    for name, value in fix.items():
        if name.endswith(_BY_ENTRY) and isinstance(value, Mapping):
            value = {key: each for key, each in value.items() if (given.get(name) or {}).get(key) != each}
        if value != {}:
            changes[name] = to_field(parameters[name], value)
    text = "; ".join(f"{name}: {value:.{_LONGEST_SHOWN}}" for name, value in changes.items())
    return Offer(text, json.dumps(changes)) if changes else None


def apply(form: Form, changes: str) -> None:
    """As if the user had typed them."""
    try:
        texts = {name: str(text) for name, text in json.loads(changes).items()}
    except (ValueError, AttributeError, RecursionError):
        texts = {}
    if not texts or not texts.keys() <= form.chapter.parameters.keys() - set(form.kinds):
        raise RunError(f"the form offers no such fix as {changes!r:.100}")
    for name, text in texts.items():
        parameter = form.chapter.parameters[name]
        if name.endswith(_BY_ENTRY):
            entries = [from_field(parameter, each) or {} for each in (form.typed.get(name, ""), text)]
            text = to_field(parameter, entries[0] | entries[1])
        form.typed[name] = text
