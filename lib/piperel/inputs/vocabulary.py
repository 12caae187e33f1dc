"""What the words of a label or a header mean, by the table in `words.toml`."""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterator, Mapping
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from piperel import InputError
from piperel._files.numbers import NARROW

UNKNOWN = "unknown"  # the meaning of a word that the table lacks
TAGGED = "tagged"  # every such word of the label is an identifier, as in "Valve VES-2"
COVERED = "covered "  # before each meaning that a word had until the user declared it
OVERRULED = "overruled"  # a word for a flaw, which the user explains as something else
Meanings = frozenset[str]

THREATS = "crack", "dent", "gouge", "seam corrosion", "weld anomaly", "other flaw"  # the most urgent first
DECLARATIONS = "harmless", "assessed elsewhere"
FOR_USERS = (
    *("metal loss", "cluster", "member", "weld", "seam", "wall", "span", *THREATS),
    *("sleeve", "wrap", "recoat", "repair", "start", "end", *DECLARATIONS),
)
# These say more about a thing, and do not make it another.
QUALIFIERS = frozenset(
    {"neutral", "near", "evidence", "feature", "anomaly", "pipe", "marker", TAGGED, OVERRULED}
)

_TABLE = tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
_DENIABLE = frozenset({*THREATS, "metal loss", "anomaly"})
_CLAUSE_END = re.compile(r"(?i)[,;:.()/|]| [-–] |\bbut\b")
_TAG = re.compile(r"\b([A-Z]{1,4})[-#] ?\d|\b([^\W\d]{0,2}\d+[^\W\d]?)\b")


class _Phrase(NamedTuple):
    length: int  # in words
    meanings: Meanings
    languages: frozenset[str] = frozenset()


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


def _entries(languages: Mapping[str, str]) -> Iterator[tuple[list[str], str]]:
    for language, listed in languages.items():
        for entry in listed.split(","):
            yield _bare(entry.casefold()).split(), language


def _fits(pattern: str, word: str) -> bool:
    if pattern == "0":
        return word.isdecimal()
    stem = pattern.strip("*")
    if pattern.startswith("*"):
        return stem in word if pattern.endswith("*") else word.endswith(stem)
    return word.startswith(stem) if pattern.endswith("*") else word == pattern


_ROWS = [(*entry, meaning) for meaning, listed in _TABLE["rows"].items() for entry in _entries(listed)]
_HEADERS = [
    (word, english) for english, listed in _TABLE["headers"].items() for (word,), _ in _entries(listed)
]
# Most entries start with a whole word, and are looked up; the rest are tried one by one.
_BY_PATTERN = [row for row in _ROWS if "*" in row[0][0] or row[0][0] == "0"]
_STEMS = re.compile("|".join([r"^\d+$", *(row[0][0].strip("*") for row in _BY_PATTERN if row[0][0] != "0")]))
_BY_WORD: dict[str, list[tuple[list[str], str, str]]] = {}
for _row in _ROWS:
    if _row not in _BY_PATTERN:
        _BY_WORD.setdefault(_row[0][0], []).append(_row)


@lru_cache(maxsize=100_000)
def _starting_with(word: str) -> list[tuple[list[str], str, str]]:
    patterned = [row for row in _BY_PATTERN if _fits(row[0][0], word)] if _STEMS.search(word) else []
    return [*_BY_WORD.get(word, []), *patterned]


def is_metal_loss(meanings: Meanings) -> bool:
    """Whether a row of this kind is assessed. Metal loss at a flawed weld is, and the weld is reported too.

    >>> means = Vocabulary().meanings
    >>> [is_metal_loss(means(kind)) for kind in ["CLUSTER", "Corrosion no. 12", "metal loss / weld anomaly"]]
    [True, True, True]
    >>> [is_metal_loss(means(kind)) for kind in ["Dent with metal loss", "Weld, no corrosion"]]
    [False, False]
    """
    threats = {each.removeprefix(COVERED) for each in meanings}.intersection(THREATS)
    if "no corrosion" in meanings:
        return False
    return threats <= {"weld anomaly"} if "metal loss" in meanings else "cluster" in meanings and not threats


def _kept(before: Meanings, after: Meanings) -> set[str]:
    """What is remembered of a known word that the user explains otherwise."""
    if "damage" in before and "damage" not in after:
        return {OVERRULED}
    return {"anomaly"} & before if "metal loss" in after else set()  # so that a weld anomaly stays one


def _is_declaration(meaning: str) -> bool:
    return " ".join(words(meaning)) in (*DECLARATIONS, "other")


class Vocabulary:
    """The table, and before it the user's `own` words, each with the known words that it stands for."""

    def __init__(self, own: Mapping[str, str] | None = None) -> None:
        self.own = {str(label): str(meaning) for label, meaning in (own or {}).items()}
        self.of_seam_corrosion = ""  # its declaration, which holds however the listing shows it
        self._own: list[tuple[list[str], Meanings]] = []
        entries = []
        for label, meaning in self.own.items():
            said = " ".join(words(meaning))
            declared = _is_declaration(meaning)
            meanings = self._declared(label, said) if declared else self.meanings(meaning)
            is_vague = meanings <= QUALIFIERS - {"anomaly", "marker", "pipe"}
            if UNKNOWN in meanings or is_vague or not _label_words(label):
                cause = f"words must explain {label!r} by some of: {', '.join(FOR_USERS)}; got {meaning!r}"
                raise InputError(cause, names=["words"], standalone=True)
            if not declared:
                meanings |= _kept(self.meanings(label), meanings)
            if declared and words(label) == ("seam", "corrosion") and said != "other":
                self.of_seam_corrosion = said
            else:
                entries.append((_label_words(label), meanings))
        self._own = sorted(entries, key=lambda entry: -len(entry[0]))

    def _declared(self, label: str, said: str) -> Meanings:
        before = self.meanings(label)
        covered = {COVERED + meaning for meaning in before}
        if said == "other":  # and so no metal loss, whatever else the label says
            return frozenset({"harmless", "fitting", "no corrosion", *covered})
        if "weld" in before and before <= {"weld", "wall", "neutral"}:
            return frozenset({said, *before, *covered})
        if is_metal_loss(before) and "weld anomaly" in before:  # the declaration is about the weld
            return frozenset({said, "metal loss", COVERED + "weld anomaly"})
        return frozenset({said, "fitting", *covered})

    def for_remarks(self, header: str, kinds: Collection[str]) -> "Vocabulary":
        """That of a column of free text, where the user may declare words as in "comment: old crack".

        A declaration of one of the `kinds` is about those rows alone.
        """
        prefix, own = f"{header.casefold()}:", {}
        for label, meaning in self.own.items():
            if label.casefold().startswith(prefix):
                own[label[len(prefix) :]] = meaning
            elif not (_is_declaration(meaning) and label.casefold() in kinds):
                own.setdefault(label, meaning)
        return self if own == self.own else Vocabulary(own)

    @property
    def numbers_matter(self) -> bool:
        return any(letter.isdecimal() for phrase, _ in self._own for letter in "".join(phrase))

    def meanings(self, label: str) -> Meanings:
        """All that the words of a label mean. Each threat also means "damage".

        >>> sorted(Vocabulary().meanings("Начало ремонтной муфты"))
        ['repair', 'sleeve', 'start']
        >>> sorted(Vocabulary({"Syöpymä": "metal loss"}).meanings("Syöpymä, ulkoinen"))
        ['metal loss', 'unknown']
        >>> sorted(Vocabulary().meanings("Dent, no cracks found"))
        ['damage', 'dent', 'neutral']
        """
        parts = _label_words(label)
        phrases = self._phrases(parts)
        if ("?" not in label and any("not" in each.meanings for each in phrases.values())) or "free" in parts:
            _deny(phrases, parts, label)
        found, is_near = set[str](), False
        for phrase in phrases.values():
            found |= phrase.meanings - {"weld", "seam"} if is_near else phrase.meanings
            is_near = bool(phrase.meanings & {"near", "not"}) or (is_near and phrase.meanings == {"neutral"})
        if UNKNOWN in found and (tags := _TAG.findall(label)):
            unknown = {parts[place] for place, each in phrases.items() if UNKNOWN in each.meanings}
            if unknown <= {"".join(tag).casefold() for tag in tags}:
                found.add(TAGGED)
        if _names_a_weld_anomaly(phrases, parts):
            found.add("weld anomaly")
        if not found.isdisjoint(THREATS):
            found.add("damage")
        return frozenset(found)

    def _phrases(self, parts: list[str]) -> dict[int, _Phrase]:
        """By the place of their first word. They may overlap; only one that lies inside another does not count."""
        phrases, reached = {}, 0
        for place in range(len(parts)):
            phrase = self._first(parts[place:])
            if place + phrase.length > reached:
                phrases[place], reached = phrase, place + phrase.length
        return phrases

    def _first(self, rest: list[str]) -> _Phrase:
        """The longest phrase at the start."""
        fitting = [
            (len(phrase), meaning, language)
            for phrase, language, meaning in _starting_with(rest[0])
            if len(phrase) <= len(rest) and all(map(_fits, phrase[1:], rest[1:]))
        ]
        length = max(fitting)[0] if fitting else 1
        for phrase, own in self._own:
            # Declaring "wall" harmless says nothing of "wall loss".
            if rest[: len(phrase)] == phrase and (len(phrase) >= length or own.isdisjoint(DECLARATIONS)):
                return _Phrase(len(phrase), own)
        if not fitting:
            return _Phrase(1, frozenset([UNKNOWN]))
        meanings = frozenset(meaning for each, meaning, _ in fitting if each == length)
        if not meanings.isdisjoint({"no corrosion", "crack"}):  # as in Korrosionsschutz
            meanings -= {"metal loss"}
        return _Phrase(
            length, meanings, frozenset(language for each, _, language in fitting if each == length)
        )


def _names_a_weld_anomaly(phrases: dict[int, _Phrase], parts: list[str]) -> bool:
    """As "girth weld defect" and "défaut de soudure" do, and "metal loss anomaly at a weld" does not."""
    named = [each.meanings for place, each in phrases.items() if parts[place] not in ("of", "de", "da", "do")]
    welds, flaws = {"weld", "seam", COVERED + "seam"}, {"anomaly", COVERED + "anomaly"}
    return any(
        (one & welds and other & flaws) or (one & flaws and other & welds) for one, other in pairwise(named)
    )


def _deny(phrases: dict[int, _Phrase], parts: list[str], label: str) -> None:
    """Make neutral each denial that ends its clause: "no dent or crack found", "cracks not found", "crack-free".

    The denial must be in the language of the flaw, as "no" is Portuguese for "in the".
    """
    start = 0
    for clause in _CLAUSE_END.split(label):
        end = start + len(_label_words(clause))
        places = [place for place in phrases if start <= place < end]
        start = end
        flaws = [place for place in places if phrases[place].meanings & _DENIABLE]
        for place in places:
            is_negator = "not" in phrases[place].meanings or parts[place] == "free"
            later = [each for each in places if each > place]
            if not is_negator or not all(_may_be_in_a_denial(phrases[each], parts[each]) for each in later):
                continue
            denied = [each for each in flaws if each > place]
            if not denied and all("evidence" in phrases[each].meanings for each in later):
                earlier = [
                    each for each in places if each < place and "evidence" not in phrases[each].meanings
                ]
                denied = [each for each in earlier[-1:] if each in flaws]
            if denied and all(phrases[each].languages & phrases[place].languages for each in denied):
                phrases.update(dict.fromkeys([*denied, place, *later], _Phrase(1, frozenset(["neutral"]))))
                break


def _may_be_in_a_denial(phrase: _Phrase, word: str) -> bool:
    return bool(phrase.meanings & {*_DENIABLE, "evidence"}) or word in ("of", "or", "and", "de", "like")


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
