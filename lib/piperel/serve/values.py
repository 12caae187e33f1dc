"""A parameter's value as the text of a field, and back again."""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from piperel.runner import RunError
from piperel.runner.chapters import Parameter
from piperel.runner.parameters import as_text, convert
from piperel.runner.unit_conversion import has_unit

_MAY_HOLD_DECIMALS = "list[float]", "PerDefect", "dict[str, float]"
# Digits, a comma and digits, which stand alone: 2.5,4 and 3,5,7 can only be lists.
_DECIMAL_COMMA = re.compile(r"(?:^|[\s\[(:=;])([+−-]?\d+,\d+)(?=,?(?:$|[\s\]);}]))")


def from_field(parameter: Parameter, text: str) -> Any:
    """As after `-p`. A list or a mapping of text may also be JSON, whose items can hold any mark."""
    assert parameter.kind != "File"  # or text could name a path
    if parameter.kind in ("list[str]", "dict[str, str]"):
        with suppress(ValueError, RecursionError, RunError):
            found = json.loads(text, object_pairs_hook=_without_repeats)
            if isinstance(found, list | dict):
                return _writable(parameter, convert(parameter, found, Path()))
    if parameter.kind in _MAY_HOLD_DECIMALS and not has_unit(parameter, text):
        _refuse_a_decimal_comma(parameter, text)
    return _writable(parameter, convert(parameter, text, Path()))


def to_field(parameter: Parameter, value: Any) -> str:
    """The plainest text that gives the value back."""
    plain = as_text(_writable(parameter, value))
    with suppress(RunError):
        if isinstance(value, str) or (plain.isprintable() and from_field(parameter, plain) == value):
            return plain
    return json.dumps(value, ensure_ascii=False)


def _refuse_a_decimal_comma(parameter: Parameter, text: str) -> None:
    """A defect of 5,5 mm would pass as two of 5 mm."""
    if found := _DECIMAL_COMMA.search(text):
        if_two = "; if it is two, put a space after the comma" if "dict" not in parameter.kind else ""
        raise RunError(
            f"{parameter.name} holds {found[1]!r:.50}. If that is one number, write it with a decimal point "
            f"and no comma{if_two}",
            names=[parameter.name],
        )


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) < len(pairs):
        raise RunError("a name is given twice")  # `convert` says it again, in full
    return dict(pairs)


def _writable(parameter: Parameter, value: Any) -> Any:
    """An escape in JSON or YAML can stand for half a character, which no page or file can hold."""
    try:
        json.dumps(value, ensure_ascii=False).encode()
    except UnicodeEncodeError:
        cause = f"{parameter.name} holds an escape that is no character; got {value!a:.200}"
        raise RunError(cause, names=[parameter.name]) from None
    return value
