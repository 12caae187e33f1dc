"""Run and sweep chapters. It imports no numerics: those run in the chapters' kernels.

The `piperel` command is the public interface; the modules here are not.
"""

__all__: list[str] = []


class RunError(Exception):
    """A failure that is told to the user in one message, with no traceback."""
