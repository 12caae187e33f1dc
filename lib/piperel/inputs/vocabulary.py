"""What the words of a label or a header mean, by the table in `words.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path

from piperel import InputError
from piperel._files.numbers import NARROW

UNKNOWN = "unknown"  # the meaning of a word that the table lacks
Meanings = frozenset[str]

_TABLE = tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
_FOR_USERS = (
    "metal loss, cluster, member, dent, weld, wall, span, sleeve, wrap, recoat, repair, start, end, other"
)


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """The words of a header or a label, in lower case.

    >>> words("GirthWeld"), words("Pipe Diameter (O.D.)"), words("O'clock")
    (('girth', 'weld'), ('pipe', 'diameter', 'od'), ('oclock',))
    """
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", unicodedata.normalize("NFC", text).translate(NARROW))
    text = re.sub(r"(?<=\b\w)[.'’`](?=\w)", "", text.casefold())
    return tuple(re.findall(r"[^\W_]+|[+/#]", text))


def _bare(word: str) -> str:
    """Without accents, which people leave out."""
    if word.isascii():
        return word
    return "".join(c for c in unicodedata.normalize("NFKD", word) if not unicodedata.combining(c))


def _label_words(label: str) -> list[str]:
    elided = re.sub(r"(?i)\b([dl])['’]", r"\1 ", label)  # as in perte d'épaisseur
    return [_bare(word) for word in words(elided) if word not in "+/#"]


def _entries(languages: Mapping[str, str]) -> Iterator[list[str]]:
    for listed in languages.values():
        for entry in listed.split(","):
            yield _bare(entry.casefold()).split()


def _fits(pattern: str, word: str) -> bool:
    if pattern == "0":
        return word.isdecimal()
    stem = pattern.strip("*")
    if pattern.startswith("*"):
        return stem in word if pattern.endswith("*") else word.endswith(stem)
    return word.startswith(stem) if pattern.endswith("*") else word == pattern


_ROWS = [(phrase, meaning) for meaning, listed in _TABLE["rows"].items() for phrase in _entries(listed)]
_HEADERS = [(word, english) for english, listed in _TABLE["headers"].items() for (word,) in _entries(listed)]


@lru_cache(maxsize=100_000)
def _starting_with(word: str) -> list[tuple[list[str], str]]:
    return [(phrase, meaning) for phrase, meaning in _ROWS if _fits(phrase[0], word)]


class Vocabulary:
    """The table, and before it the user's `own` words, each with the known words that it stands for."""

    def __init__(self, own: Mapping[str, str] | None = None) -> None:
        self._own: list[tuple[list[str], Meanings]] = []
        entries = []
        for label, meaning in (own or {}).items():
            meanings = self.meanings(str(meaning))
            if UNKNOWN in meanings or not meanings - {"neutral"} or not _label_words(str(label)):
                cause = f"words must explain {label!r} by some of: {_FOR_USERS}; got {meaning!r}"
                raise InputError(cause, names=["words"], standalone=True)
            if words(str(meaning)) == ("other",):  # and so no metal loss, whatever else the label says
                meanings |= {"no corrosion"}
            entries.append((_label_words(str(label)), meanings))
        self._own = sorted(entries, key=lambda entry: -len(entry[0]))

    @property
    def numbers_matter(self) -> bool:
        return any(letter.isdecimal() for phrase, _ in self._own for letter in "".join(phrase))

    def meanings(self, label: str) -> Meanings:
        """All that the words of a label mean.

        >>> sorted(Vocabulary().meanings("Начало ремонтной муфты"))
        ['repair', 'sleeve', 'start']
        >>> sorted(Vocabulary({"Syöpymä": "metal loss"}).meanings("Syöpymä, ulkoinen"))
        ['metal loss', 'unknown']
        """
        parts, found, reached = _label_words(label), set[str](), 0
        for place in range(len(parts)):
            length, meanings = self._first(parts[place:])
            # Phrases may overlap, as in "girth weld anomaly". Only one that lies inside another does not count.
            if place + length > reached:
                found |= meanings
                reached = place + length
        return frozenset(found)

    def _first(self, rest: list[str]) -> tuple[int, Meanings]:
        """The length and the meanings of the longest phrase at the start."""
        for phrase, meanings in self._own:
            if rest[: len(phrase)] == phrase:
                return len(phrase), meanings
        fitting = [
            (len(phrase), meaning)
            for phrase, meaning in _starting_with(rest[0])
            if len(phrase) <= len(rest) and all(map(_fits, phrase, rest))
        ]
        length = max((length for length, _ in fitting), default=1)
        return length, frozenset([meaning for each, meaning in fitting if each == length] or [UNKNOWN])


@lru_cache(maxsize=4096)
def in_english(word: str) -> tuple[str, ...]:
    """A word of a header; itself, if the table lacks it.

    >>> in_english("rohrlänge"), in_english("de"), in_english("depth")
    (('joint', 'length'), (), ('depth',))
    """
    return tuple(next((english for known, english in _HEADERS if _fits(known, _bare(word))), word).split())


@cache
def telling_words() -> list[str]:
    """Words whose letters tell one legacy code page from another."""
    languages = [*_TABLE["headers"].values(), _TABLE["rows"]["metal loss"]]
    listed = (word for each in languages for text in each.values() for word in re.findall(r"\w{5,}", text))
    return sorted({word for word in listed if not word.isascii()})
