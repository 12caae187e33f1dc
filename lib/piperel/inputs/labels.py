"""The labels of a table's rows, each understood once."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from piperel.inputs.vocabulary import Meanings, Vocabulary


class Labels:
    def __init__(self, texts: np.ndarray, vocabulary: Vocabulary) -> None:
        self.texts = texts
        places, distinct = pd.factorize(texts)
        if len(distinct) and not vocabulary.numbers_matter:  # so that a million serial numbers are one label
            plain = re.sub(r"\d+", "0", "\n".join(distinct)).split("\n")
            merged, distinct = pd.factorize(np.array(plain, dtype=object))
            places = merged[places]
        found = np.fromiter(map(vocabulary.meanings, distinct), object, len(distinct))
        merged, self._meanings = pd.factorize(found)
        self._places = merged[places]

    def where(self, test: Callable[[Meanings], object]) -> np.ndarray:
        return np.array([bool(test(meanings)) for meanings in self._meanings], dtype=bool)[self._places]

    def have(self, *any_of: str) -> np.ndarray:
        return self.where(lambda meanings: not meanings.isdisjoint(any_of))

    def are_just(self, meaning: str, *besides: str) -> np.ndarray:
        """Labels that mean this, and nothing else but what is neutral or allowed `besides`."""
        return self.where(lambda meanings: meaning in meanings and meanings <= {meaning, "neutral", *besides})

    def at(self, row: int) -> Meanings:
        return self._meanings[self._places[row]]
