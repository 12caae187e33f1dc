"""The API reference, from the docstrings. A page groups the public names under its own headings, with these lines:

    % api: physics                                    the package's docstring, and a list of the page's groups
    % api: physics.burst physics.burst.in_range       the entries of these names

Every public name of the package must be on its page once.
"""

import html
import importlib
import inspect
import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError

from piperel._quantities import BaseCase
from piperel.site import docstrings

_LINE = re.compile(r"(?m)^% api: (.+)$")
_HEADING = re.compile(r"(?m)^## (.+)$")


def expand(app: Sphinx, docname: str, source: list[str]) -> None:
    try:
        source[0] = expanded(source[0])
    except ValueError as error:
        raise ExtensionError(f"{docname}: {error}") from None


def expanded(page: str) -> str:
    """The page's Markdown, with each line `% api:` replaced. It raises `ValueError` unless the page is complete."""
    listed = _listed(page)
    if not listed:
        return page
    package = listed[0].partition(".")[0]
    members = dict(public_names(package))
    _require_each_once([package, *members], listed)

    def entries(line: re.Match[str]) -> str:
        parts: list[str] = []
        for name in line[1].split():
            parts += _opening(package, page, members) if name == package else _entry(name, members[name])
        return "\n\n".join(parts) + "\n"

    labelled = _HEADING.sub(lambda heading: f"({_group_label(package, heading[1])})=\n{heading[0]}", page)
    return _LINE.sub(entries, labelled)


def public_names(path: str) -> Iterator[tuple[str, Any]]:
    """What a module's `__all__` lists, and that of the modules in it, by dotted name under `piperel`."""
    module = importlib.import_module(f"piperel.{path}")
    for name in module.__all__:
        member = getattr(module, name)
        yield f"{path}.{name}", member
        if isinstance(member, ModuleType):
            yield from public_names(f"{path}.{name}")


def label(name: str) -> str:
    """The target of a name. Sphinx folds case, so a class is told from a function such as `fit` by a suffix."""
    return "api-" + re.sub(r"[._]+", "-", name).lower() + "-type" * name.rpartition(".")[2][0].isupper()


def _group_label(package: str, title: str) -> str:
    return f"task-{package}-" + re.sub(r"\W+", "-", title.lower())


def _listed(text: str) -> list[str]:
    return " ".join(_LINE.findall(text)).split()


def _require_each_once(public: list[str], listed: list[str]) -> None:
    faults = {
        "missing": [name for name in public if name not in listed],
        "listed twice": [name for name, count in Counter(listed).items() if count > 1],
        "not public": [name for name in listed if name not in public],
    }
    if any(faults.values()):
        found = "; ".join(f"{fault}: {', '.join(names)}" for fault, names in faults.items() if names)
        raise ValueError(f"each public name must be on one line '% api:' of its page; {found}")


def _opening(package: str, page: str, members: dict[str, Any]) -> Iterator[str]:
    """What the package is for, each group with its functions, and the package's example."""
    described = docstrings.parse(importlib.import_module(f"piperel.{package}"))
    yield from map(_paragraph, described.prose)
    _, *parts = _HEADING.split(page)
    rows = []
    for title, text in zip(parts[::2], parts[1::2], strict=True):
        names = _listed(text)
        shown = [name for name in names if inspect.isroutine(members[name])] or names
        links = ", ".join(f"[`{name.rpartition('.')[2]}`](#{label(name)})" for name in shown)
        rows.append((f"[{title}](#{_group_label(package, title)})", links))
    yield _list(rows, "pr-api-tasks")
    yield from _examples(described)


def _entry(name: str, member: Any) -> Iterator[str]:
    short = name.partition(".")[2]
    is_module = isinstance(member, ModuleType)
    yield f"({label(name)})=\n### {'The module ' * is_module}{_escaped(short)}"
    if is_module:
        described = docstrings.parse(member)
        yield from map(_paragraph, described.prose)
        yield from _examples(described)
    elif inspect.isroutine(member):
        yield _code(_signature(short, member))
        yield from _description(member)
    elif inspect.isclass(member) and member.__module__.startswith("piperel"):
        yield from _class(short, member)
    else:
        yield _code(_value(short, member))


def _class(name: str, cls: type) -> Iterator[str]:
    if docstrings.is_record(cls) or issubclass(cls, Exception):
        bases = ", ".join(base.__name__ for base in cls.__bases__ if _is_known(base))
        yield _code(f"class {name}({bases})" if bases else f"class {name}")
    else:
        yield _code(_signature(name, cls))
    yield from _description(cls)
    attributes = dict(docstrings.attributes(cls))
    methods = {key: found for key, found in attributes.items() if not isinstance(found, docstrings.PROPERTY)}
    derived = [
        docstrings.Entry((key,), docstrings.unit_of(key), " ".join(docstrings.parse(found).prose))
        for key, found in attributes.items()
        if key not in methods
    ]
    if derived:
        yield _title("Properties")
        yield _list(map(_row, derived))
    for key, method in methods.items():
        yield f"#### {_escaped(key)}"
        yield _code(_signature(f"{cls.__name__}.{key}", method))
        yield from _description(method)


def _is_known(base: type) -> bool:
    """Whether a reader can look this base class up."""
    return issubclass(base, Exception) or (
        base is not tuple and docstrings.is_record(base) and not issubclass(base, BaseCase)
    )


def _description(member: Any) -> Iterator[str]:
    described = docstrings.parse(member)
    yield from map(_paragraph, described.prose)
    if docstrings.is_record(member):
        yield from _fields(member)
    if described.arguments:
        yield _title("Parameters")
        yield _list(map(_row, described.arguments))
    if described.returns:
        yield f"{_title('Returns')} {_prose(described.returns)}."
    yield from _examples(described)


def _fields(cls: type) -> Iterator[str]:
    yield _title("Fields")
    groups: list[list[docstrings.Entry]] = []
    for field in docstrings.fields(cls):
        if field.lead or not groups:
            groups.append([])
        groups[-1].append(field)
    for group in groups:
        yield _prose(group[0].lead)
        yield _list(map(_row, group))


def _examples(described: docstrings.Docstring) -> Iterator[str]:
    if described.examples:
        yield _title("Example")
        yield _code("\n\n".join(described.examples), "pycon")


def _row(entry: docstrings.Entry) -> tuple[str, str]:
    names = ", ".join(f"`{name}`" for name in entry.names)
    unit = f" <span class='pr-api-unit'>{_prose(entry.unit)}</span>" if entry.unit else ""
    default = f" = {entry.default}" if entry.default else ""
    written = f" <span class='pr-api-type'>`{entry.kind}{default}`</span>" if entry.kind else ""
    return names + unit, _prose(entry.meaning) + written


def _list(rows: Iterable[tuple[str, str]], kind: str = "pr-api-names") -> str:
    items = "\n\n".join(f"{term}\n: {definition}" for term, definition in rows)
    return f":::{{div}} pr-api {kind}\n{items}\n:::"


def _title(text: str) -> str:
    return f"<span class='pr-api-title'>{text}</span>"


def _code(text: str, language: str = "python") -> str:
    return f"```{language}\n{text}\n```"


def _signature(name: str, member: Any) -> str:
    signature = inspect.signature(member)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"]
    return name + str(inspect.Signature(bare))


def _value(name: str, member: Any) -> str:
    text = member.__name__ if inspect.isclass(member) else repr(member)
    if hasattr(member, "keys"):
        text = repr(dict(member)) if len(text) <= 400 else f"{{{', '.join(f'{k!r}: ...' for k in member)}}}"
    return f"{name} = {text}"


def _paragraph(block: str) -> str:
    """A table, or equations in columns, scroll on a narrow screen, since wrapping would scramble them."""
    if not block.startswith(("    ", "==")):
        return _prose(block)
    text = textwrap.dedent(block)
    if "\n" not in text:
        return _code(text, "text")
    return f'<div class="pr-api-columns" tabindex="0"><pre>{html.escape(text)}</pre></div>'


def _prose(text: str) -> str:
    """Only backticks are markup."""
    return "`".join(part if i % 2 else _escaped(part) for i, part in enumerate(text.split("`")))


def _escaped(text: str) -> str:
    return re.sub(r"([*_$<\[\]\\|])", r"\\\1", text)
