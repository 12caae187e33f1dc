"""`piperel serve`: the book, and a form for each chapter, on the user's own machine.

It holds no engineering: `runner` converts values and runs chapters, and `check` and `inputs` read files. The
command is its public interface.
"""

__all__: list[str] = []
