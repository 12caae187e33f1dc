"""What the order of a label's phrases changes: a denial, a place that is only near, and a flaw of a weld."""

from collections.abc import Collection, Iterable, Sequence
from itertools import accumulate, pairwise, takewhile
from typing import NamedTuple

COVERED = "covered "  # before each meaning that a word had until the user declared it

_JOINING = "of", "or", "de", "like"
_CIRCUMSTANCE = "during", "on", "by", "at"


class Phrase(NamedTuple):
    length: int  # in words
    meanings: frozenset[str]
    languages: frozenset[str] = frozenset()


Phrases = dict[int, Phrase]  # by the place of their first word
_NEUTRAL = Phrase(1, frozenset(["neutral"]))


def deny(
    phrases: Phrases, words: Sequence[str], clause_lengths: Iterable[int], flaws: Collection[str]
) -> None:
    """Make neutral each denial of `flaws`: "no dent or crack found", "cracks not found", "crack-free"."""
    for start, end in pairwise(accumulate(clause_lengths, initial=0)):
        clause = {place: phrases[place] for place in range(start, end) if place in phrases}
        for place in clause:
            is_negator = "not" in clause[place].meanings or words[place] == "free"
            if is_negator and (denial := _denial(clause, words, place, flaws)):
                phrases.update(dict.fromkeys(denial, _NEUTRAL))
                break


def _denial(clause: Phrases, words: Sequence[str], negator: int, flaws: Collection[str]) -> list[int]:
    """Its places. It must run to the end of the clause, or to a circumstance: "no crack growth" denies no crack."""
    rest = [place for place in clause if place > negator]
    later = list(takewhile(lambda place: words[place] not in _CIRCUMSTANCE, rest))
    denied = [place for place in later if not clause[place].meanings.isdisjoint(flaws)]
    others = [place for place in later if place not in denied and "evidence" not in clause[place].meanings]
    if any(words[place] not in _JOINING for place in others):
        return []
    if words[negator] == "free" and later and words[later[0]] != "of":
        return []
    if not denied and not others and later == rest:
        earlier = [place for place in clause if place < negator and "evidence" not in clause[place].meanings]
        denied = [place for place in earlier[-1:] if not clause[place].meanings.isdisjoint(flaws)]
    # It must be in the language of the flaw, as "no" is Portuguese for "in the".
    is_denial = denied and all(clause[place].languages & clause[negator].languages for place in denied)
    return [*denied, negator, *later] if is_denial else []


def meanings_of(phrases: Phrases, words: Sequence[str]) -> set[str]:
    """A weld that is only near is none. "Girth weld defect" names a weld anomaly, and "defect at a weld" does not."""
    found, is_near = set[str](), False
    for phrase in phrases.values():
        found |= phrase.meanings - {"weld", "seam"} if is_near else phrase.meanings
        is_near = bool(phrase.meanings & {"near", "not"}) or (is_near and phrase.meanings == {"neutral"})
    welds, flaws = {"weld", "seam", COVERED + "seam"}, {"anomaly", COVERED + "anomaly"}
    if found & welds and found & flaws:
        named = [
            each.meanings for place, each in phrases.items() if words[place] not in ("of", "de", "da", "do")
        ]
        if any((a & welds and b & flaws) or (a & flaws and b & welds) for a, b in pairwise(named)):
            found.add("weld anomaly")
    return found
