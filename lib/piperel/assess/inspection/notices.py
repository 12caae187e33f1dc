"""Where a dig plan cannot be trusted."""

from collections.abc import Iterator

import pandas as pd
from scipy.special import ndtri

from piperel._checks import Array
from piperel._notices import Notice, blocking, caution, note
from piperel.assess._metal_loss import Listing, scope, too_strong
from piperel.assess.inspection.groups import CARRYING_LOAD, find_groups
from piperel.assess.inspection.parameters import DigRules
from piperel.assess.inspection.uncertainty import Uncertainty
from piperel.physics import burst

_ROUNDING = 1.02  # of a rated pressure or a grade


def remarks(
    listing: Listing, anomalies: pd.DataFrame, leaked: Array, u: Uncertainty, rules: DigRules
) -> Iterator[Notice]:
    """The plan's own notices. `leaked` is each anomaly's probability of a leak at the inspection."""
    if listing.depth_tolerance_pct is not None:
        stated_sd_pct = listing.depth_tolerance_pct / ndtri(0.9)
        yield (blocking if stated_sd_pct > 1.05 * u.depth_sd_pct else note)(
            f"The listing states a depth tolerance of {listing.depth_tolerance_pct:g} % of the wall (the median). If "
            f"that holds four times in five, depth_sd_pct should be {stated_sd_pct:.1f}. This run uses "
            f"{u.depth_sd_pct:g}.",
            "depth_sd_pct",
        )
    model, at_once = burst.get_method(rules.method), anomalies.due_year.eq(0).fillna(False)
    may_matter = ~anomalies.repair.isin(CARRYING_LOAD) & ~at_once
    if outside := (~anomalies.in_range).sum():
        yield (blocking if (too_strong(model, anomalies.strength_mpa) & may_matter).any() else caution)(
            lambda units: (
                f"{model.title} covers {scope(model, units)}. {outside:,} of the "
                f"{len(anomalies):,} anomalies are outside that range: the formula is extended to them, and in_range "
                "is False in anomalies.csv."
            ),
            "method",
        )
    hoop = anomalies.pressure_mpa * anomalies.diameter_mm / (2 * anomalies.wall_mm * anomalies.strength_mpa)
    if (most := hoop[may_matter].max()) > _ROUNDING * rules.design_factor:
        text = (
            f"Even in intact pipe, the hoop stress is {most:.2f} of the {model.strength}, and design_factor allows "
            f"{rules.design_factor:g}. The plan takes it that the line has held this pressure. Check both."
        )
        yield blocking(text, "pressure_mpa", "design_factor")
    recoated = anomalies[anomalies.repair.isin(["recoat", "repair"])]
    if len(bare := recoated[at_once[recoated.index] | (recoated.pf_at_inspection > rules.target_pf)]):
        worst_m = bare.distance_m.iloc[int(bare.pf_at_inspection.argmax())]
        # It was seen in the ditch when it was recoated. That may outweigh the tool's reading, but clears no line.
        clears_the_line = anomalies.due_year[~anomalies.repaired].isna().all()
        yield (blocking if at_once[bare.index].any() or clears_the_line else caution)(
            lambda units: (
                "Anomalies that would be due at once, or are over the target already, lie under a recoat, or a repair "
                f"of unstated kind: {len(bare):,}. The worst is at {units.text(worst_m, 'm', ',.2f')}. They are not in "
                "the dig list. Check the repair records: a recoat restores no strength."
            ),
            "listing",
        )
    covered = anomalies[anomalies.repair.isin(["recoat", "repair", "wrap"])]
    if growing := (covered.reindex(columns=["side"]).side.eq("internal") & covered.due_year.notna()).sum():
        yield blocking(
            f"Internal anomalies that would fall due lie under a recoat, a wrap, or a repair of unstated kind: "
            f"{growing:,}. They are not in the dig list, but no such repair stops corrosion from inside.",
            "listing",
        )
    yield from _of_interaction(anomalies, rules.interaction)
    # A yearly probability takes survival so far as given, so with slow growth even a deep anomaly is never due.
    unlisted = ~anomalies.repaired & anomalies.due_year.isna()
    if len(doubtful := anomalies[unlisted & (anomalies.pf_at_inspection > rules.target_pf)]):
        worst = doubtful.sort_values("pf_at_inspection").iloc[-1]
        # A line that stands has shown that it did not burst, but not that nothing is past the leak threshold.
        yield (blocking if leaked[doubtful.index].max() > rules.target_pf else caution)(
            f"Anomalies that are not in the dig list, but whose probability of failure is over the target already at "
            f"the inspection: {len(doubtful):,}. The highest is {worst.pf_at_inspection:.2g}, on line {worst.line}. "
            "They do not fall due because they grow too slowly, and the plan takes it that they have held so far. "
            "Check them: see pf_at_inspection in anomalies.csv.",
            "listing",
        )


def _of_interaction(anomalies: pd.DataFrame, interaction: str) -> Iterator[Notice]:
    place = anomalies.reindex(columns=["width_mm", "clock_h"]).isna()
    if interaction == "none":
        yield (blocking if find_groups(anomalies)[~anomalies.repaired].any() else caution)(
            "With interaction none, each anomaly is assessed alone. Close neighbours weaken the wall together, so "
            "digs may be due sooner than the list says.",
            "interaction",
        )
    elif (unknown := place.any(axis=1)).any():
        lacking = " or ".join(pd.Index(["width", "clock position"])[place.any()])
        text = (
            f"Anomalies with no {lacking}: {unknown.sum():,}. On the safe side, each is taken to reach all round the "
            "pipe, and joins any neighbour that is close enough along it."
        )
        in_doubt = anomalies.group.isin(anomalies.group[unknown].dropna()) & ~anomalies.repaired
        if sooner := (in_doubt & (anomalies.group_due_because != "")).sum():
            yield caution(f"{text} Their groups bring {sooner:,} forward, perhaps needlessly.")
        else:
            yield note(f"{text} That brings no dig forward.")
