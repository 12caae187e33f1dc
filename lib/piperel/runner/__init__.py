"""Run and sweep chapters. It imports no numerics: those run in the chapters' kernels.

The `piperel` command is the public interface; the modules here are not.
"""

from piperel._errors import Refusal

__all__: list[str] = []


class RunError(Refusal):
    """A failure that is told to the user in one message, with no traceback."""
