"""A gas analysis as a laboratory writes it, turned into the components of the models."""

import difflib
import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from piperel import InputError
from piperel._checks import checked
from piperel.physics.components import COMPONENTS, Gas

WATER, TOTAL, ABSENT = "H2O", "total", "absent"
_SPELLINGS = {
    "CH4": "c1 methane",
    "C2H6": "c2 ethane",
    "C3H8": "c3 nc3 propane npropane",
    "iC4": "ic4h10 isoc4 isoc4h10 c4i ibutane isobutane butaneiso 2methylpropane methylpropane",
    "nC4": "c4 c4h10 nc4h10 c4n butane butanes nbutane butanen",
    "N2": "nitrogen",
    "CO2": "carbondioxide",
    "H2S": "hydrogensulfide hydrogensulphide",
    "C5+": "",
    "He": "helium",
    "H2": "hydrogen",
    "O2": "oxygen o2ar aro2 o2+ar ar+o2 oxygenargon argonoxygen oxygen+argon argon+oxygen",
    "Ar": "argon",
    "CO": "carbonmonoxide",
    WATER: "water watervapor watervapour",
    TOTAL: "totals sum",
}
_NAMES = {word: name for name, words in _SPELLINGS.items() for word in [name.casefold(), *words.split()]}
_BRANCH = r"(\d*(di|tri|tetra)?(methyl|ethyl|propyl))"
_HEAVY = re.compile(
    r"(n|i|iso|neo|cyclo|cy|other|cis|trans)?("
    r"c([5-9]|[1-9]\d)(h\d\d?)?s?"
    rf"|{_BRANCH}*(cyclo)?(pent|hex|hept|oct|non|(un|do|tri|tetra|penta|hexa|hepta|octa|nona)?dec|e?icos)anes?"
    rf"|{_BRANCH}+butane|(22)?dimethylpropane"
    rf"|{_BRANCH}*benzene|toluene|(ortho|meta|para|[omp+&])*xylenes?|btex?|btx|mch|mcp|aromatics|naphthenes"
    r")(\+|plus|andheavier)?"
)
_HIDES_GUESTS = re.compile(r"(c[1-4]|(meth|eth|prop|but)anes?)(\+|plus|andheavier)")
_FILLS_LARGE_CAGES = re.compile(r"neo|cyclopentane|^cyclohexane|^benzene|dimethylpropane|^c6h6")
_NOT_A_GAS = {
    "methanol": "methanol meoh ch3oh",
    "meg": "meg ethyleneglycol monoethyleneglycol glycol",
}
_UNIT = re.compile(r"[\s(\[,]*((mole?|vol)\.?[\s-]*(%|frac\w*|per ?cent)|%)[)\]]?\s*$")
_SUM_TOLERANCE = 0.02


class Entry(NamedTuple):
    """One line of an analysis."""

    given: str
    fraction: float  # of the dry gas, once that adds up to 1
    taken_as: str  # a key of COMPONENTS; or WATER, TOTAL or ABSENT, which are left out

    @property
    def fills_large_cages(self) -> bool:
        """Whether it is one of the few heavy molecules that form hydrate, which as C5+ it does not."""
        return self.taken_as == "C5+" and bool(_FILLS_LARGE_CAGES.search(_squeezed(self.given)))


def composition(gas: Gas) -> dict[str, float]:
    """Mole fractions of the dry gas, under the book's names, from fractions or per cent under any usual name.

    Pentanes and all that is heavier, aromatics included, are added up as C5+. A plain "C4" or "butane" is n-butane.
    Water, a total and whatever is 0 are left out. An unknown name raises `InputError`.

    Args:
        gas: maps names to mole fractions or per cent, which must add up to 1 or to 100, within 2 %

    Returns:
        a dict of mole fractions that add up to 1

    >>> composition({"Methane": 90, "c2": 7, "i-C5": 1, "C6+": 1, "Helium (He)": 1, "argon": 0})
    {'CH4': 0.9, 'C2H6': 0.07, 'C5+': 0.02, 'He': 0.01}
    """
    shares = dict.fromkeys(COMPONENTS, 0.0)
    for entry in entries(gas):
        if entry.taken_as in shares:
            shares[entry.taken_as] += entry.fraction
    return {name: share for name, share in shares.items() if share}


def entries(gas: Gas) -> list[Entry]:
    """What each line of an analysis is taken as."""
    try:
        return _entries(gas)
    except InputError as error:
        raise InputError(str(error), names=["gas"]) from None


def _entries(gas: Gas) -> list[Entry]:
    if not isinstance(gas, Mapping) or not gas:
        raise InputError(
            f"gas must map components to mole fractions, as in {{CH4: 0.9, C2H6: 0.1}}; got {gas!r}",
            names=["gas"],
        )
    lines: list[tuple[str, float, str]] = []
    shares: dict[str, float] = {}
    for given, value in gas.items():
        share = checked(f"the share of {given} in gas", value, at_least=0)
        if share.ndim:
            raise InputError(f"the share of {given} in gas must be one number; got {value!r}")
        name = _recognised(str(given))
        if name is None and share:
            raise InputError(f"gas has the unknown component {given!r}. {_cure(str(given))}", names=["gas"])
        name = name if name and share else ABSENT
        if name in shares and name not in ("C5+", ABSENT):
            raise InputError(f"gas gives {name} twice, the second time as {given!r}; keep one", names=["gas"])
        shares[name] = shares.get(name, 0) + float(share)
        lines.append((str(given), float(share), name))
    dry = sum(shares.get(name, 0) for name in COMPONENTS)
    total = dry + shares.get(WATER, 0)
    if not np.isclose(total, [1, 100], rtol=_SUM_TOLERANCE).any():
        raise InputError(
            f"gas must add up to 1 or to 100, within {_SUM_TOLERANCE:.0%}; got {total:g}. Give every component in the "
            "same unit: 10,000 ppm are 1 %",
            names=["gas"],
        )
    if dry < total / 2:
        raise InputError(
            f"gas must be mostly gas, but {1 - dry / total:.0%} of it is water; give the dry analysis",
            names=["gas"],
        )
    return [Entry(given, share / dry, name) for given, share, name in lines]


def _squeezed(text: str) -> str:
    word = re.sub(r"[\s_,./'‐‑–−-]", "", unicodedata.normalize("NFKC", text).casefold())
    return re.sub(r"^normal", "n", word)


@lru_cache(maxsize=1024)
def _recognised(given: str) -> str | None:
    """A name alone, or a name and a formula that agree, as in "Ethane (C2)" or "Nitrogen, N2"."""
    text = _UNIT.sub("", given.casefold())
    whole = _one_name(text)
    if whole is not None:
        return whole
    both = re.fullmatch(r"(.+?)\s*[(\[](.+)[)\]]", text.strip()) or re.fullmatch(
        r"(.+)[,\s](.+)", text.strip()
    )
    if both is None:
        return None
    first, second = map(_one_name, both.groups())
    if first == "iC4" and _squeezed(both[2]) in ("c4", "c4h10"):  # the formula of either butane
        return first
    return first if first == second else None


def _one_name(text: str) -> str | None:
    word = _squeezed(text)
    if _HEAVY.fullmatch(word):
        return "C5+"
    return _NAMES.get(word) or (_NAMES.get(word + "e") if word.endswith("an") else None)


def _cure(given: str) -> str:
    word = _squeezed(given)
    for inhibitor, words in _NOT_A_GAS.items():
        if word in words.split():
            return f"An inhibitor is no part of the dry gas: leave it out, and give {inhibitor}_wt_pct of the water"
    if _HIDES_GUESTS.fullmatch(word):
        return "Propane and the butanes form hydrate readily, so they cannot be lumped: list C3, iC4, nC4 and C5+"
    if "ppm" in word:
        return "Give it under its plain name, in the unit of the rest: 10,000 ppm are 1 %"
    if re.search(r"(wt|weight|mass)", word):
        return "Give the analysis by mole, not by mass"
    if word in ("ethylene", "ethene", "c2h4", "propylene", "propene", "c3h6"):
        like = "C2" if word in ("ethylene", "ethene", "c2h4") else "C3"
        return f"It forms hydrate, but the model has no constants for it. If it is a trace, add it to {like}"
    near = difflib.get_close_matches(word.replace("0", "o"), _NAMES, n=1, cutoff=0.8)
    guess = f"Did you mean {_NAMES[near[0]]}? " if near else ""
    return (
        f"{guess}The model knows {', '.join(COMPONENTS)}, by formula or by name. Add a heavier hydrocarbon to C5+, "
        "and leave out a trace of anything else"
    )
