import ast
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

LIB = Path(__file__).parents[1] / "lib"
MAY_IMPORT = {
    "_files": set(),
    "_quantities": set(),
    "physics": set(),
    "reliability": set(),
    "assess": {"physics", "reliability", "_quantities"},
    "inputs": {"physics", "_files", "_quantities"},
    "report": {"_files", "_quantities"},
    "runner": {"_files", "physics"},  # only once a grade or a volume of gas is typed
    "site": {"runner", "_quantities"},  # and the public names of all, to list them
    "check": {"inputs", "assess", "physics", "runner", "_files", "_quantities"},
    "compare": {"assess", "runner", "_files"},
    "serve": {"runner", "check", "compare", "inputs", "_quantities"},
    "cli": {"runner", "site", "check", "compare", "serve", "_files"},
}


def imports(path):
    """Each as a list of its dotted parts."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = [node.module] if isinstance(node, ast.ImportFrom) else []
            yield from (".".join([*prefix, alias.name]).split(".") for alias in node.names)


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_imports_run_one_way(part):
    paths = [*LIB.glob(f"piperel/{part}/**/*.py"), *LIB.glob(f"piperel/{part}.py")]
    assert paths
    for path in paths:
        found = list(imports(path))
        ours = {name[1] for name in found if name[0] == "piperel" and len(name) > 1}
        assert ours & MAY_IMPORT.keys() <= MAY_IMPORT[part] | {part}, path
        assert "piperel_book" not in {name[0] for name in found}, path
        if part in ("physics", "reliability", "assess", "inputs"):
            assert not {"matplotlib", "seaborn", "IPython"} & {name[0] for name in found}, path


def test_a_chapters_package_imports_no_other_chapters_and_no_runner():
    for path in LIB.glob("piperel_book/*/*.py"):
        for package, part, *_ in (name for name in imports(path) if len(name) > 1):
            assert package != "piperel_book" or part == path.parent.name, path
            assert package != "piperel" or part not in ("runner", "site", "serve", "cli"), path


def test_every_imported_package_is_declared():
    project = tomllib.loads((LIB.parent / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = [*project["dependencies"], *project["optional-dependencies"]["dask"]]
    declared = {canonicalize_name(Requirement(line).name) for line in wanted}
    modules = {name[0] for path in LIB.rglob("*.py") for name in imports(path)}
    owners = metadata.packages_distributions()
    for module in modules - sys.stdlib_module_names - {"piperel", "piperel_book"}:
        assert declared & set(map(canonicalize_name, owners[module])), module


def test_a_refusal_is_never_a_plain_value_error():
    """The command takes one of those for a fault of ours, as it is in `report`, which only chapters call."""
    parts = "_files", "_quantities", "physics", "reliability", "assess", "inputs"
    paths = [path for part in parts for path in LIB.glob(f"piperel/{part}/**/*.py")]
    paths += [*LIB.glob("piperel_book/**/*.py"), *LIB.parent.glob("notebooks/*.py")]
    assert not [path for path in paths if "raise ValueError" in path.read_text("utf-8")]
