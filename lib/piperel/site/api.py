"""The API reference, from the docstrings, which are Markdown. A line `% api: PACKAGE` in a page becomes it."""

import ast
import dataclasses
import importlib
import inspect
import re
import textwrap
from collections.abc import Iterator
from functools import cached_property
from types import ModuleType
from typing import Any

from sphinx.application import Sphinx

_LONGEST_LINE = 90
_PROPERTY = property, cached_property


def expand(app: Sphinx, docname: str, source: list[str]) -> None:
    source[0] = re.sub(r"(?m)^% api: (\w+)$", lambda match: "\n\n".join(_page(match[1])), source[0])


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


def _page(package: str) -> Iterator[str]:
    yield _docstring(importlib.import_module(f"piperel.{package}"))
    for name, member in public_names(package):
        short = name.removeprefix(f"{package}.")
        yield f"({label(name)})=\n{'#' * (2 + short.count('.'))} {_escaped(short)}"
        if isinstance(member, ModuleType):
            yield _docstring(member)
        elif inspect.isroutine(member) or (
            inspect.isclass(member) and member.__module__.startswith("piperel")
        ):
            yield from _callable(short, member)
        else:
            yield f"```text\n{_value(member)}\n```"


def _callable(name: str, member: Any) -> Iterator[str]:
    if not (inspect.isclass(member) and issubclass(member, Exception)):
        yield f"```python\n{_signature(name, member)}\n```"
    yield _docstring(member)
    for attribute in vars(member) if inspect.isclass(member) else []:
        found = getattr(member, attribute, None)
        if not attribute.startswith("_") and (inspect.isroutine(found) or isinstance(found, _PROPERTY)):
            call = f".{attribute}" if isinstance(found, _PROPERTY) else _signature(f".{attribute}", found)
            yield f"```python\n{call}\n```\n\n{_docstring(found)}"


def _signature(name: str, member: Any) -> str:
    if inspect.isclass(member) and (dataclasses.is_dataclass(member) or issubclass(member, tuple)):
        return "\n".join([f"class {name}:", *_fields(member)])
    signature = inspect.signature(member)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values() if p.name != "self"]
    line = name + str(inspect.Signature(bare))
    return textwrap.fill(line, _LONGEST_LINE, subsequent_indent="    ")


def _fields(cls: type) -> Iterator[str]:
    """Each on a line, with its default and the comment that says what it holds."""
    source = inspect.getsource(cls)
    (definition,) = (node for node in ast.parse(source).body if isinstance(node, ast.ClassDef))
    for node in definition.body:
        if isinstance(node, ast.AnnAssign) and not ast.unparse(node.target).startswith("_"):
            value = node.value
            if isinstance(value, ast.Call) and ast.unparse(value.func) == "field":
                options = {option.arg: option.value for option in value.keywords}
                factory = options.get("default_factory")
                value = ast.Call(factory, [], []) if factory else options.get("default")
                value = factory.body if isinstance(factory, ast.Lambda) else value
            default = f" = {ast.unparse(value)}" if value else ""
            written = "\n".join(source.splitlines()[node.lineno - 1 : node.end_lineno])
            comment = "".join(re.findall("  # .*", written))
            yield f"    {ast.unparse(node.target)}: {ast.unparse(node.annotation)}{default}{comment}"


def _value(member: Any) -> str:
    text = repr(member)
    return (
        f"A mapping with the keys {', '.join(member)}"
        if len(text) > 400 and hasattr(member, "keys")
        else text
    )


def _docstring(member: Any) -> str:
    """Examples, tables and indented equations are fenced; in the prose, only backticks are markup."""
    text = inspect.cleandoc(member.__doc__ or "")
    if text.startswith(f"{getattr(member, '__name__', '')}("):  # what Python writes for a class that has none
        return ""
    blocks = []
    for block in filter(None, text.split("\n\n")):
        if block.startswith((">>>", "    ", "==")):
            blocks.append(f"```{'pycon' if block.startswith('>>>') else 'text'}\n{block}\n```")
        else:
            parts = block.split("`")
            blocks.append("`".join(part if i % 2 else _escaped(part) for i, part in enumerate(parts)))
    return "\n\n".join(blocks)


def _escaped(text: str) -> str:
    return re.sub(r"([*_$<\[\]\\|])", r"\\\1", text)
