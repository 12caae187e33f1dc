"""The chapters as nbval has just executed them, kept so that the site's tests need not execute them again.

`python tests/executions.py FOLDER ARGUMENTS...` is the `piperel` command, with the executions that FOLDER holds.
"""

import hashlib
import json
import sys
from importlib import metadata
from pathlib import Path

import nbformat

from piperel import cli
from piperel.runner.cells import read_notebook
from piperel.runner.jobs import describe_code


def place(folder, chapter):
    """Under a checksum of the chapter and of all the code that it runs, so that a stale one is never found."""
    code = json.dumps([describe_code(chapter), metadata.version("matplotlib"), metadata.version("seaborn")])
    return folder / f"{chapter.name}-{hashlib.sha256(code.encode()).hexdigest()}.ipynb"


def keep(folder, chapter, outputs):
    """`outputs` are those of each code cell, by its id."""
    notebook = read_notebook(chapter)
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    if all(cell.id in outputs for cell in code):
        for cell in notebook.cells:
            cell.metadata.setdefault("tags", [])
        for count, cell in enumerate(code, 1):
            cell.outputs, cell.execution_count = nbformat.from_dict(outputs[cell.id]), count
        for old in folder.glob(f"{chapter.name}-*"):
            old.unlink()
        nbformat.write(notebook, place(folder, chapter))


if __name__ == "__main__":
    from piperel.site import build, execute

    def execute_the_rest(chapters, progress):
        # The last is executed in any case, or the build's own way to do it would go untested.
        paths = {chapter.name: place(Path(sys.argv[1]), chapter) for chapter in chapters[:-1]}
        kept = {name: nbformat.read(path, 4) for name, path in paths.items() if path.is_file()}
        kept |= execute.execute_all([chapter for chapter in chapters if chapter.name not in kept], progress)
        return {chapter.name: kept[chapter.name] for chapter in chapters}

    build.execute_all = execute_the_rest
    cli.main(sys.argv[2:])
