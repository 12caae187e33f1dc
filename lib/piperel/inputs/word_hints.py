"""A value of the parameter `words` to propose, written so that it can be pasted into a case file."""

import json
import re
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from piperel._checks import Array
from piperel._wording import listed
from piperel.inputs.vocabulary import Vocabulary, words

_MOST_LABELS, _LONGEST_LABEL = 30, 300
_JOINT_M = 5, 26  # a single random length, to a double joint
_SERIAL = re.compile(r"(?<=\w\w)[\s#№@/:.,-]+\d[\d\W]*$")


def with_own(vocabulary: Vocabulary, proposed: Mapping[str, str]) -> dict[str, str]:
    """The user's words and these, as one parameter holds them all. A label stands without its serial number."""
    new: dict[str, str] = {}
    for label, meaning in proposed.items():
        if len(new) == _MOST_LABELS:
            break
        if len(label) <= _LONGEST_LABEL and words(label):
            new[_SERIAL.sub("", label)] = meaning
    replaced = set(map(words, new))
    return {label: meaning for label, meaning in vocabulary.own.items() if words(label) not in replaced} | new


def as_words(vocabulary: Vocabulary, proposed: Mapping[str, str]) -> str:
    """
    >>> print(as_words(Vocabulary({"KOR": "metal loss"}), {"Zorp 1": "harmless", "Zorp 2": "harmless"}))
    words: {"KOR": "metal loss", "Zorp": "harmless"}
    """
    return f"words: {json.dumps(with_own(vocabulary, proposed), ensure_ascii=False)}"


def guess_meanings(
    labels: list[str], kinds: np.ndarray, distance_m: Array, is_sized: np.ndarray
) -> dict[str, str]:
    """What each unknown kind is likeliest to be, by its rows: `is_sized` ones have a depth and a length."""
    rows = pd.DataFrame({"kind": kinds, "distance_m": distance_m, "is_sized": is_sized})
    guesses = dict.fromkeys(labels, "harmless")
    for label, alike in rows[rows.kind.isin(labels[:_MOST_LABELS])].groupby("kind"):
        steps_m = np.diff(np.sort(alike.distance_m.dropna()))
        if alike.is_sized.all():
            guesses[str(label)] = "metal loss"
        elif len(steps_m) and np.mean((steps_m > _JOINT_M[0]) & (steps_m < _JOINT_M[1])) > 0.7:
            guesses[str(label)] = "weld"
    return guesses


def advice_on_unknown(
    vocabulary: Vocabulary, guesses: Mapping[str, str], metal_loss: Collection[str] | None
) -> str:
    """If `metal_loss` lists the kinds to assess, `words` cannot add one."""
    corroded = [label for label, meaning in guesses.items() if meaning == "metal loss"]
    like_welds = [repr(label) for label, meaning in guesses.items() if meaning == "weld"]
    advice = f"Rows of {listed(like_welds)} lie a pipe joint apart, as girth welds do. " if like_welds else ""
    advice += "Say what each means, such as metal loss, weld, dent, crack, harmless or assessed elsewhere. "
    fixes = []
    if metal_loss is not None and corroded:
        guesses = {label: meaning for label, meaning in guesses.items() if label not in corroded}
        fixes.append(f"metal_loss: {json.dumps([*metal_loss, *corroded], ensure_ascii=False)}")
    if guesses:
        fixes.append(as_words(vocabulary, guesses))
    return f"{advice}Check this guess before you use it: {' and '.join(fixes)}."
