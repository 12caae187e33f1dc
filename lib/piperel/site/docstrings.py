"""What the source says about a public name: the parts of its docstring, and the comments on its fields.

A docstring has prose, then `Args:`, `Returns:` and a doctest. An argument is `name (unit): meaning`, where several
names may share a line, and what is no number has no unit. A field's meaning is that of its `param`, or the
comment at the end of its line, or one above it that starts with `#:`. A plain comment above a field introduces it and
those that follow.
"""

import ast
import dataclasses
import inspect
import re
from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from piperel._notices import Judged
from piperel._quantities import BaseCase
from piperel._quantities.names import unit_of

PROPERTY = property, cached_property
_ARGUMENT = re.compile(r"(?P<names>[*\w]+(?:, [*\w]+)*)(?: \((?P<unit>[^:]+)\))?: (?P<meaning>.+)")


class Entry(NamedTuple):
    """An argument or a field."""

    names: tuple[str, ...]
    unit: str
    meaning: str
    kind: str = ""  # a field's annotation
    default: str = ""
    lead: str = ""  # what is said of this field and those that follow


class Docstring(NamedTuple):
    prose: list[str]  # paragraphs, equations and tables
    arguments: list[Entry]
    returns: str
    examples: list[str]


def parse(member: Any) -> Docstring:
    text = inspect.cleandoc(member.__doc__ or "")
    if text.startswith(f"{getattr(member, '__name__', '')}("):  # what Python writes for a class that has none
        text = ""
    prose, arguments, returns, examples = [], [], "", []
    for block in filter(None, text.split("\n\n")):
        title, _, body = block.partition("\n")
        if title == "Args:":
            arguments = [_argument(" ".join(item.split())) for item in re.split(r"\n(?=    \S)", body)]
        elif title == "Returns:":
            returns = " ".join(body.split())
        elif title.startswith(">>>"):
            examples.append(block)
        else:
            prose.append(block)
    return Docstring(prose, arguments, returns, examples)


def _argument(text: str) -> Entry:
    match = _ARGUMENT.fullmatch(text)
    if match is None:
        raise ValueError(f"an argument must be written as 'name (unit): meaning'; got {text!r}")
    return Entry(tuple(match["names"].split(", ")), match["unit"] or "", match["meaning"])


def is_record(member: Any) -> bool:
    """Whether it is a class that is described by its fields."""
    return inspect.isclass(member) and (dataclasses.is_dataclass(member) or issubclass(member, tuple))


def attributes(cls: type) -> Iterator[tuple[str, Any]]:
    """The public methods and properties that a class defines, or inherits from a private one."""
    for name in dict.fromkeys(name for base in _own_bases(cls) for name in vars(base)):
        found = getattr(cls, name, None)
        if (name == "__call__" or not name.startswith("_")) and (
            inspect.isroutine(found) or isinstance(found, PROPERTY)
        ):
            yield name, found


def fields(cls: type) -> Iterator[Entry]:
    """The public fields of a dataclass or a named tuple. Those of a public base class are listed there."""
    declared = {
        name: each.metadata.get("declaration")
        for name, each in getattr(cls, "__dataclass_fields__", {}).items()
    }
    written = {entry.names[0]: entry for base in reversed(_own_bases(cls)) for entry in _written_fields(base)}
    for name, entry in written.items():
        if found := declared.get(name):
            own = cls.__dataclass_fields__[name]  # type: ignore[attr-defined]
            default = own.default if own.default_factory is dataclasses.MISSING else own.default_factory()
            entry = entry._replace(
                unit=f"{entry.unit} {found.basis}".strip(),
                meaning="; ".join(filter(None, [found.help, found.allowed()])),
                default="" if default is dataclasses.MISSING else repr(default),
            )
        yield entry


def _own_bases(cls: type) -> list[type]:
    """The class, and those of its bases that have no entry of their own."""
    ours = [base for base in cls.__mro__[1:] if base.__module__.startswith("piperel")]
    return [cls, *(base for base in ours if issubclass(base, BaseCase | Judged) and base is not BaseCase)]


def _written_fields(cls: type) -> Iterator[Entry]:
    source = inspect.getsource(cls)
    lines = source.splitlines()
    (definition,) = (node for node in ast.parse(source).body if isinstance(node, ast.ClassDef))
    for node in definition.body:
        if not isinstance(node, ast.AnnAssign) or (name := ast.unparse(node.target)).startswith("_"):
            continue
        above = re.findall(r"(?:\n *#.*)*\Z", "\n".join(lines[: node.lineno - 1]))[0]
        written = "\n".join(lines[node.lineno - 1 : node.end_lineno])
        meaning = " ".join(re.findall("#: (.*)", above) + re.findall("  # (.*)", written))
        kind = ast.unparse(node.annotation)
        unit = "" if kind == "pd.DataFrame" else unit_of(name)
        if not unit and kind in ("float", "float | None", "Array") and not re.search(r"\bunit\b", meaning):
            unit = "no unit"
        yield Entry((name,), unit, meaning, kind, _default(node.value), " ".join(re.findall("# (.*)", above)))


def _default(value: ast.expr | None) -> str:
    if isinstance(value, ast.Call) and ast.unparse(value.func) == "field":
        options = {option.arg: option.value for option in value.keywords}
        factory = options.get("default_factory")
        value = ast.Call(factory, [], []) if factory else options.get("default")
        value = factory.body if isinstance(factory, ast.Lambda) else value
    text = ast.unparse(value) if value else ""
    return "..." if text.startswith("_") else text  # a private name tells a reader nothing
