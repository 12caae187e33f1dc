"""The parameters that a reader's refusals and notices name. Those of the earlier of two runs have a prefix."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from piperel import InputError

_FILE = ContextVar("file", default="")  # the parameter that names the file being read


def own(name: str) -> str:
    """What a parameter is called for the file being read."""
    is_earlier = _FILE.get() == "earlier_listing" and name in ("sheet", "columns", "only")
    return f"earlier_{name}" if is_earlier else name


def name_or_ignore(key: str) -> str:
    """How to settle a column that may be this field."""
    return f"name it as {key} in {own('columns')}; if not, give {own('columns')}: {{{key}: none}}"


def concerned(*names: str) -> list[str]:
    """The file's own parameter, and then these."""
    return [_FILE.get(), *map(own, names)]


@contextmanager
def naming(what: str, path: str | Path) -> Iterator[None]:
    """Around the reading of a file: each refusal begins with it. If they are nested, the outer one holds."""
    if _FILE.get():
        yield
        return
    token = _FILE.set(what)
    try:
        yield
    except InputError as error:
        error.names = tuple(concerned(*error.names))
        raise error._extended(f"{what} {Path(path).name}: ") from None
    finally:
        _FILE.reset(token)
