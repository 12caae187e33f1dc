"""Chapters in one warm kernel, as a sweep runs them."""

from piperel.runner import RunError
from piperel.runner.cells import read_for_results
from piperel.runner.chapters import get_chapter
from piperel.runner.kernel import Kernel
from piperel.runner.outcome import read_answer, read_results
from piperel.runner.parameters import resolve


class Warm:
    def __init__(self):
        self.kernel = Kernel(unseen=True)
        self.answer = None  # of the last run

    def run(self, name, case_file=None, **typed):
        """The results for these parameters, as typed after -p; and the answer's headline."""
        if self.kernel.closed:
            self.kernel = Kernel(unseen=True)
        chapter = get_chapter(name)
        values = resolve(chapter, [(key, str(value)) for key, value in typed.items()], case_file)
        executed = self.kernel.execute(read_for_results(chapter), values)
        self.answer = read_answer(executed)
        return read_results(executed, self.kernel.folder) | {"headline": self.answer.headline}

    def said(self, name, **typed):
        """The refusal, or else the warnings."""
        try:
            return self.run(name, **typed)["warnings"]
        except RunError as error:
            return [str(error)]
