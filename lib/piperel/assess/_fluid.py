"""What the three hydrate assessments share about a case's gas and water."""

from typing import Any

import pandas as pd

from piperel import InputError
from piperel._checks import checked
from piperel.physics import analysis, hydrate
from piperel.physics.components import DILUENTS, Gas
from piperel.physics.solutes import Solutes, log_activity
from piperel.physics.water import PURE_VAPOUR_MG_M3

_NAMES = {
    "methanol": "methanol",
    "meg": "MEG",
    "nacl": "NaCl",
    "kcl": "KCl",
    "cacl2": "CaCl₂",
    "mgcl2": "MgCl₂",
}
_LEFT_OUT = {
    analysis.WATER: "left out: the models take the dry gas",
    analysis.TOTAL: "left out: it is no component",
    analysis.ABSENT: "left out: it is 0",
}
_TRACE = 0.001


def solutes_of(case: Any) -> Solutes:
    """Those of a case's fields that are solutes, checked."""
    return checked_solutes(**{name: getattr(case, name, 0) for name in Solutes._fields})


def checked_solutes(**wt_pct: float) -> Solutes:
    most = hydrate.MAX_DOSE_WT_PCT
    given = Solutes(**wt_pct).keywords()
    for name in ("methanol_wt_pct", "meg_wt_pct"):
        checked(name, given[name], at_least=0, at_most=most)
    solutes = Solutes(*(float(checked(name, value, at_least=0)) for name, value in given.items()))
    if solutes.inhibitor_wt_pct > most + 1e-9:
        raise InputError(
            f"methanol_wt_pct and meg_wt_pct must add up to at most {most:g}; got {solutes.inhibitor_wt_pct:g}"
        )
    log_activity(**solutes.keywords())  # refuses too much salt
    return solutes


def in_words(solutes: Solutes) -> str:
    """What the water holds; empty if it is pure.

    >>> in_words(Solutes(meg_wt_pct=30, nacl_wt_pct=3.5))
    '30 wt% of MEG and 3.5 wt% of NaCl'
    """
    parts = [
        f"{share:g} wt% of {name}" for name, share in zip(_NAMES.values(), solutes, strict=True) if share
    ]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def analysis_table(gas: Gas) -> pd.DataFrame:
    """What became of each line of the analysis."""
    rows = [
        {
            "Given": entry.given,
            "As typed": float(share),
            "Mol% of the dry gas": float("nan") if entry.taken_as in _LEFT_OUT else 100 * entry.fraction,
            "Taken as": _fate(entry),
        }
        for entry, share in zip(analysis.entries(gas), gas.values(), strict=True)
    ]
    return pd.DataFrame(rows)


def _fate(entry: analysis.Entry) -> str:
    if entry.taken_as == "C5+":
        return "C5+: like n-pentane, and enters no cage"
    if entry.taken_as in DILUENTS:
        return f"{entry.taken_as}: dilutes the gas, and enters no cage"
    return _LEFT_OUT.get(entry.taken_as, entry.taken_as)


def water_in_analysis_mg_m3(gas: Gas) -> float:
    return PURE_VAPOUR_MG_M3 * sum(e.fraction for e in analysis.entries(gas) if e.taken_as == analysis.WATER)


def remarks_on(gas: Gas, solutes: Solutes) -> list[str]:
    """Warnings about a fluid, beyond those of the hydrate model's range."""
    remarks, fractions = [], analysis.composition(gas)
    rings = [entry for entry in analysis.entries(gas) if entry.fills_large_cages]
    # Beside more propane or isobutane, which hold the same cages, they hardly count.
    if sum(entry.fraction for entry in rings) > max(
        _TRACE, fractions.get("C3H8", 0) + fractions.get("iC4", 0)
    ):
        remarks.append(
            "The gas has more benzene, neopentane, cyclopentane and cyclohexane than propane and isobutane. They can "
            "form hydrate, but are taken as C5+, which does not. So hydrate may form warmer than is computed."
        )
    if solutes.methanol_wt_pct and solutes.meg_wt_pct:
        remarks.append("Methanol together with MEG is untested: their effects are blended by mole fraction.")
    return remarks
