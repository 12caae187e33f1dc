"""Where a dig plan cannot be trusted."""

from typing import Protocol

import pandas as pd
from scipy.special import ndtri

from piperel.assess.inspection.uncertainty import Uncertainty
from piperel.physics import burst


class Listing(Protocol):
    """What a plan needs of an `inputs.Listing`."""

    @property
    def anomalies(self) -> pd.DataFrame: ...
    @property
    def start_m(self) -> float: ...
    @property
    def end_m(self) -> float: ...
    @property
    def depth_tolerance_pct(self) -> float | None: ...
    @property
    def notes(self) -> tuple[str, ...]: ...
    @property
    def strength(self) -> str: ...


def remarks(
    listing: Listing,
    anomalies: pd.DataFrame,
    model: burst.Method,
    uncertainty: Uncertainty,
    target_pf: float,
    interaction: str,
) -> tuple[list[str], list[str]]:
    """The warnings, and the notes."""
    warnings, notes = list(listing.notes), list(getattr(listing, "remarks", ()))
    if listing.depth_tolerance_pct is not None:
        stated_sd_pct = listing.depth_tolerance_pct / ndtri(0.9)
        text = (
            f"The listing states a depth tolerance of {listing.depth_tolerance_pct:g} % of the wall (the median). If "
            f"that holds four times in five, depth_sd_pct should be {stated_sd_pct:.1f}. This run uses "
            f"{uncertainty.depth_sd_pct:g}."
        )
        if stated_sd_pct > 1.05 * uncertainty.depth_sd_pct:
            warnings.append(text)
        else:
            notes.append(text)
    if outside := (~anomalies.in_range).sum():
        warnings.append(
            f"{model.title} covers {model.scope}. {outside:,} of the {len(anomalies):,} anomalies are outside that "
            "range: the formula is extended to them, and in_range is False in anomalies.csv."
        )
    bare = anomalies[anomalies.repair.isin(["recoat", "repair"]) & (anomalies.due_year == 0)]
    if len(bare):
        warnings.append(
            f"Anomalies that would be due at once lie under a recoat, or a repair of unstated kind: {len(bare):,}. "
            f"The first is at {bare.distance_m.min():,.2f} m. They are not in the dig list. Check the repair records: "
            "a recoat restores no strength."
        )
    inside = anomalies.reindex(columns=["side"]).side.eq("internal") & anomalies.repair.isin(
        ["recoat", "repair"]
    )
    if growing := (inside & anomalies.due_year.notna()).sum():
        warnings.append(
            f"Internal anomalies that would fall due lie under a recoat, or a repair of unstated kind: {growing:,}. "
            "They are not in the dig list, but a coating does not stop corrosion from inside."
        )
    _say_what_is_unknown(anomalies, interaction, warnings, notes)
    # A yearly probability takes survival so far as given, so with slow growth even a deep anomaly is never due.
    unlisted = anomalies[~anomalies.repaired & anomalies.due_year.isna()]
    doubtful = unlisted[unlisted.pf_at_inspection > target_pf]
    if not doubtful.empty:
        worst = doubtful.sort_values("pf_at_inspection").iloc[-1]
        warnings.append(
            f"Anomalies that are not in the dig list, but whose probability of failure is over the target already at "
            f"the inspection: {len(doubtful):,}. The highest is {worst.pf_at_inspection:.2g}, on line {worst.line}. "
            "They do not fall due because they grow too slowly, and the plan takes it that they have held so far. "
            "Check them: see pf_at_inspection in anomalies.csv."
        )
    return warnings, notes


def _say_what_is_unknown(
    anomalies: pd.DataFrame, interaction: str, warnings: list[str], notes: list[str]
) -> None:
    if interaction == "none":
        warnings.append(
            "With interaction none, each anomaly is assessed alone. Close neighbours weaken the wall together, so "
            "digs may be due sooner than the list says."
        )
        return
    place = anomalies.reindex(columns=["width_mm", "clock_h"]).isna()
    unknown = place.any(axis=1)
    if not unknown.any():
        return
    lacking = " or ".join(
        words for words, some in zip(["width", "clock position"], place.any(), strict=True) if some
    )
    text = (
        f"Anomalies with no {lacking}: {unknown.sum():,}. On the safe side, each is taken to reach all round the "
        "pipe, and joins any neighbour that is close enough along it."
    )
    in_doubt = anomalies.group.isin(anomalies.group[unknown].dropna()) & ~anomalies.repaired
    if sooner := (in_doubt & (anomalies.group_due_because != "")).sum():
        warnings.append(f"{text} Their groups bring {sooner:,} forward, perhaps needlessly.")
    else:
        notes.append(f"{text} That brings no dig forward.")
