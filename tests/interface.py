"""What the installed piperel offers to programs, as plain data that a later release can be held to."""

import dataclasses
import importlib
import inspect
from functools import cached_property
from importlib import metadata
from types import ModuleType

import click

PACKAGES = ["reliability", "physics", "assess", "inputs", "report"]


def describe():
    return {"library": library(), "commands": commands(), "routes": routes(), "chapters": chapters()}


def library():
    """Every public name, with the arguments of what can be called and the attributes of classes."""
    found = {}
    modules = [importlib.import_module(name) for name in ["piperel", *(f"piperel.{p}" for p in PACKAGES)]]
    for module in modules:
        for name in module.__all__:
            member, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = None
            if isinstance(member, ModuleType):
                modules.append(member)
            elif callable(member) and getattr(member, "__module__", "").startswith("piperel"):
                found[path] = arguments(member)
                if inspect.isclass(member):
                    found |= {f"{path}.{key}": value for key, value in attributes(member).items()}
    return found


def attributes(cls):
    found = {field.name: None for field in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else {}
    found |= dict.fromkeys(getattr(cls, "_fields", []))
    for base in cls.__mro__:
        for name in vars(base) if base.__module__.startswith("piperel") else []:
            member = getattr(cls, name, None)
            if name.startswith("_"):
                continue
            if isinstance(member, property | cached_property):
                found[name] = None
            elif inspect.isroutine(member):
                found[name] = arguments(member)
    return found


def arguments(function):
    """Each as `name kind` or `name kind default`."""
    if inspect.isclass(function) and issubclass(function, Exception):
        return None
    return [
        f"{p.name} {p.kind.name}" + ("" if p.default is p.empty else f" {p.default!r}".partition(" at 0x")[0])
        for p in inspect.signature(function).parameters.values()
    ]


def commands():
    (script,) = metadata.entry_points(group="console_scripts", name="piperel")
    main = script.load()
    return {name: options(command) for name, command in {"piperel": main, **main.commands}.items()}


def options(command):
    return {
        spelling: {
            "values": 0 if getattr(option, "is_flag", False) else option.nargs,
            "repeats": option.multiple,
            "required": option.required,
        }
        for option in command.params
        for spelling in (option.opts if isinstance(option, click.Option) else [option.name.upper()])
    }


def routes():
    from piperel.serve.app import create_app
    from piperel.serve.guards import Guards

    found = {}
    for rule in create_app(None, Guards(0)).url_map.iter_rules():
        found[rule.rule] = sorted({*found.get(rule.rule, []), *rule.methods})
    return found


def chapters():
    from piperel.runner.chapters import all_chapters

    return {
        name: {p.name: [p.kind, p.optional, p.default] for p in chapter.parameters.values()}
        for name, chapter in all_chapters().items()
    }
