"""The labels of a table's rows, each understood once."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from piperel.inputs.vocabulary import COVERED, DECLARATIONS, QUALIFIERS, Meanings, Vocabulary


def undeclared(meanings: Meanings) -> set[str]:
    """Without the record of what the user has declared."""
    return {each for each in meanings if each not in DECLARATIONS and not each.startswith(COVERED)}


class Labels:
    def __init__(self, texts: np.ndarray, vocabulary: Vocabulary) -> None:
        self.texts, self.vocabulary = texts, vocabulary
        places, distinct = pd.factorize(texts)
        if len(distinct) and not vocabulary.numbers_matter:  # so that a million serial numbers are one label
            plain = re.sub(r"\d+", "0", "\n".join(distinct)).split("\n")
            merged, distinct = pd.factorize(np.array(plain, dtype=object))
            places = merged[places]
        found = np.fromiter(map(vocabulary.meanings, distinct), object, len(distinct))
        merged, self._meanings = pd.factorize(found)
        self._places = merged[places]

    def where(self, test: Callable[[Meanings], object]) -> np.ndarray:
        return self.convert(lambda meanings: bool(test(meanings)), bool)

    def convert(self, function: Callable[[Meanings], object], dtype: type) -> np.ndarray:
        """A function of each row's meanings."""
        return np.fromiter(map(function, self._meanings), dtype, len(self._meanings))[self._places]

    def have(self, *any_of: str) -> np.ndarray:
        return self.where(lambda meanings: not meanings.isdisjoint(any_of))

    def are_just(self, meaning: str, *besides: str) -> np.ndarray:
        """Labels that mean this, and nothing else but what is neutral or allowed `besides`."""
        allowed = {meaning, *besides, *QUALIFIERS} - {"anomaly", "feature"}
        return self.where(lambda meanings: meaning in meanings and undeclared(meanings) <= allowed)

    def at(self, row: int) -> Meanings:
        return self._meanings[self._places[row]]
