"""Hydrocarbons as laboratories and process simulators name them: 2-methylpentane, 2-m-C5, 2-Mpentane."""

import re
from typing import NamedTuple

_STEMS = (
    "meth eth prop but pent hex hept oct non dec undec dodec tridec tetradec pentadec hexadec heptadec octadec "
    "nonadec eicos"
)
_CARBONS = {stem: count for count, stem in enumerate(_STEMS.split(), 1)} | {"icos": 20, "triacont": 30}
_TIMES = {"": 1, "di": 2, "d": 2, "tri": 3, "t": 3, "tetra": 4}
_GROUPS = {"methyl": 1, "meth": 1, "me": 1, "m": 1, "ethyl": 2, "eth": 2, "et": 2, "e": 2}
_GROUPS |= {"isopropyl": 3, "ipropyl": 3, "propyl": 3, "p": 3, "butyl": 4}
_BRANCH = rf"(\d{{0,4}})({'|'.join(_TIMES)})({'|'.join(_GROUPS)})"
_PREFIX = r"n|i|iso|neo|other|cyclo|cy|1?(?:cis|trans|tr)"
_NAME = re.compile(
    rf"(?P<prefix>{_PREFIX})??(?P<branches>(?:{_BRANCH}){{0,3}}?)"
    r"(?P<ring>cyclo|cycl|cyc|cy|c)??"
    r"(?:c(?P<count>[1-9]\d?)(?:h(?P<hydrogens>\d\d?)|(?:to)?c(?P<last>[1-9]\d\d?|[5-9]))?s?"
    rf"|(?P<stem>{'|'.join(_CARBONS)})an(?:e|es)?|(?P<benzene>benzene?))"
    r"(?P<plus>\+|plus|andheavier)?"
)
_RINGS = re.compile(
    rf"({_PREFIX})?(toluene?|(ortho|meta|para|[omp+&]){{0,5}}(xylene?|xylenes)|btex?|btx|mch|mcp|aromatics|naphthenes"
    r"|(ps|pseudo)?cumene|mesitylene|naphthalene)(\+|plus|andheavier)?"
)


class Hydrocarbon(NamedTuple):
    carbons: int  # in a molecule; for a range of cuts, in its heaviest
    is_branched: bool = False
    is_ring: bool = False
    is_plus: bool = False  # it stands for all that is heavier too
    fills_large_cages: bool = False  # as benzene, neopentane, cyclopentane and cyclohexane do


def hydrocarbon(word: str) -> Hydrocarbon | None:
    """What a name says, once it is in lower case and without spaces or hyphens. None if it is no such name.

    >>> hydrocarbon("2mc5").carbons, hydrocarbon("224trimethylpentane").carbons, hydrocarbon("ethene")
    (6, 8, None)
    """
    if _RINGS.fullmatch(word):
        return Hydrocarbon(8, is_ring=True)
    if not (name := _NAME.fullmatch(word)):
        return None
    parent = 6 if name["benzene"] else _CARBONS.get(name["stem"]) or int(name["count"])
    # "23-Mbutane" has two methyl groups, and only its two positions say so.
    branches = sum(
        max(len(places), _TIMES[times]) * _GROUPS[group]
        for places, times, group in re.findall(_BRANCH, name["branches"])
    )
    is_ring = bool(name["ring"] or name["benzene"]) or name["prefix"] in ("cyclo", "cy")
    is_ring |= 0 < int(name["hydrogens"] or 0) <= 2 * parent
    if parent < (3 if branches and not is_ring else 5) and (is_ring or branches):
        return None  # an olefin, or a small ring: these form hydrate
    if name["last"] and parent < 5:
        return Hydrocarbon(parent, is_plus=True)
    carbons = max(parent + branches, int(name["last"] or 0))
    is_neopentane = carbons == 5 and (name["prefix"] == "neo" or parent == 3)
    is_bare_ring = is_ring and carbons <= 6 and not branches
    is_branched = bool(branches) or name["prefix"] in ("i", "iso", "neo")
    return Hydrocarbon(carbons, is_branched, is_ring, bool(name["plus"]), is_neopentane or is_bare_ring)
