"""Where the book's own files are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries the book inside the package; a checkout has it beside `lib`.
BOOK_ROOT = _PACKAGE / "_book" if (_PACKAGE / "_book").is_dir() else _PACKAGE.parents[1]
NOTEBOOKS = BOOK_ROOT / "notebooks"

# The runner names a folder in this environment variable; a chapter leaves its results there.
OUTPUT_VARIABLE = "PIPEREL_OUTPUT"
# In this one it names a file, which it watches; a long cell writes there how far it is.
PROGRESS_VARIABLE = "PIPEREL_PROGRESS"
# It sets this one where nobody will see the notebook, so that no time goes into pictures and tables.
UNSEEN_VARIABLE = "PIPEREL_UNSEEN"
# In this one it tells, as JSON, which parameters were typed `with_units`, and what is `confirmed`.
STATED_VARIABLE = "PIPEREL_STATED"
