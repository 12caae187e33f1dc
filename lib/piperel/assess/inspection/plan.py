"""From a listing to a dig list."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from piperel import InputError
from piperel._checks import Array
from piperel._quantities import questioning, values_of
from piperel.assess._metal_loss import Listing, notes_apart
from piperel.assess.inspection.excavations import describe_excavations, find_excavations
from piperel.assess.inspection.groups import due_together, find_groups, for_members, group_sizes
from piperel.assess.inspection.modes import leak_hazard
from piperel.assess.inspection.notices import remarks
from piperel.assess.inspection.parameters import DigRules
from piperel.assess.inspection.probability import due_year, yearly_probability
from piperel.assess.inspection.rates import MeasuredRates, look_ahead, rates_of_groups
from piperel.assess.inspection.result import SIZES, DigPlan, failures_left
from piperel.assess.inspection.uncertainty import Uncertainty
from piperel.physics import burst

_SHORTEST_LINE_M = 12  # one joint of pipe
_LISTED_LAST = ["width_mm", "side", "manufacturing"]  # so that the first columns of a table never move


class _Assessed(NamedTuple):
    """Anomalies, or groups taken as anomalies. The tables have a row for each year."""

    columns: dict[str, Any]
    pf_by_year: Array
    yearly: Array
    yearly_leak: Array
    due: Array
    rupture_share: Array
    leaked_already: Array
    growth: np.ndarray | None


def plan_digs(
    listing: Listing,
    uncertainty: Uncertainty | None = None,
    *,
    method: str = DigRules.method,
    years: float = DigRules.years,
    plan_years: int = DigRules.plan_years,
    target_pf: float = DigRules.target_pf,
    design_factor: float = DigRules.design_factor,
    leak_fraction: float = DigRules.leak_fraction,
    interaction: str = DigRules.interaction,
    dig_gap_m: float = DigRules.dig_gap_m,
    rates: MeasuredRates | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> DigPlan:
    """Assess every anomaly of a listing from `inputs.read_listing`, and rank those that need a dig.

    An anomaly is due in the first year in which its probability of failing, given survival so far, passes
    `target_pf`; dig before that year starts. It is due at once if it is more likely than not past `leak_fraction`
    of the wall, or if `design_factor` times its burst pressure is below the operating pressure. The plan looks
    `plan_years` ahead, and at least as far as `years`, the time at which the column `pf` is given. On a long line,
    `progress(done, total)` is told how many anomalies are assessed.

    Neighbours that interact are also assessed as one anomaly, and are all due when that or any of them is. Anomalies
    that are due and lie close together make one excavation.

    The plan's `status` is "misses target" if anything is due. Its `notices` say where it cannot be trusted, and include
    those of the listing and of the `rates`. None is raised as a Python warning.

    Args:
        listing: a `Listing`, from `inputs.read_listing`
        uncertainty: an `Uncertainty`; None for its defaults
        method: the burst method, a key of `physics.burst.METHODS`
        years (years): the time after the inspection at which the column `pf` is given, from 0 to 100
        plan_years (years): how far the plan looks ahead, a whole number from 1 to 100
        target_pf (no unit): the yearly probability of failure that one anomaly may have
        design_factor (no unit): the share of its burst pressure at which an anomaly may be operated
        leak_fraction (no unit): the depth that counts as a leak, over the wall
        interaction: "6t" or "3t" joins neighbours that are under 6 or 3 walls apart; "none" joins none
        dig_gap_m (m): the longest gap between two anomalies of one excavation
        rates: the `rates` of a `growth.Growth`; None for the assumed ones alone
        progress: a function `progress(done, total)`, or None

    Returns:
        a `DigPlan`, with the tables `excavations`, `dig_list`, `anomalies` and `years`, and `warnings`

    >>> from piperel.inputs import read_listing
    >>> plan = plan_digs(read_listing())
    >>> plan.dig_list.due_year.is_monotonic_increasing
    True
    """
    rules = DigRules.from_parameters(locals())
    model, uncertainty = burst.get_method(method), uncertainty or Uncertainty()
    if listing.strength not in ("", model.strength):
        raise InputError(
            f"method {method} takes the {model.strength}, but the listing's strength was read as {listing.strength}; "
            f"read it with strength={model.strength!r}",
            names=["method"],
        )
    if listing.anomalies.empty:
        raise InputError("listing must hold at least one anomaly; got none", names=["listing"])

    anomalies = listing.anomalies.reset_index(drop=True)
    if rates is not None and len(rates.own) != len(anomalies):
        raise InputError(
            f"rates must be of this listing's {len(anomalies):,} anomalies; got {len(rates.own):,}"
        )
    given = {name: anomalies[name] for name in [*SIZES, "pressure_mpa"]} | values_of(uncertainty)
    assess = partial(_assess, u=uncertainty, rules=rules)
    with questioning(given | values_of(rules)) as doubts:
        burst.checked_defect(**{name: anomalies[name] for name in SIZES})
        groups = find_groups(anomalies, interaction)
        alone = assess(anomalies, rates, progress)
        boxes = group_sizes(anomalies, groups)
        joined = assess(boxes, rates_of_groups(rates, groups), None)

    due = due_together(alone.due, joined.due, groups)
    anomalies = _with_results(anomalies, groups, boxes, alone, joined, due)
    unrepaired = ~anomalies.repaired.to_numpy()
    order = _by_urgency(due, groups, alone, joined)
    to_dig = order[(unrepaired & np.isfinite(due))[order]]
    excavation = np.full(len(anomalies), np.nan)
    excavation[to_dig] = find_excavations(anomalies.iloc[to_dig], dig_gap_m)
    anomalies["excavation"] = pd.array(excavation, dtype="Int64")
    dig_list = anomalies.iloc[to_dig].reset_index(drop=True)
    dig_list.insert(0, "rank", np.arange(1, len(dig_list) + 1))

    line_km = max(listing.end_m - listing.start_m, _SHORTEST_LINE_M) / 1000
    per_km = {
        name: each / line_km for name, each in _failures(alone, joined, groups, unrepaired, due).items()
    }
    warnings, notes = notes_apart(remarks(listing, anomalies, alone.leaked_already, uncertainty, rules))
    return DigPlan(
        anomalies=anomalies,
        dig_list=dig_list,
        years=pd.DataFrame({"year": np.arange(1, len(alone.yearly) + 1)} | per_km),
        warnings=(*(rates.warnings if rates else ()), *doubts, *listing.notes, *warnings),
        notes=(*getattr(listing, "remarks", ()), *notes),
        line_km=line_km,
        pf_by_year=alone.pf_by_year,
        yearly_pf=alone.yearly,
        by_urgency=order,
        ruptures_expected_already=float((alone.pf_by_year[0] - alone.leaked_already).sum()),
        uncertainty=uncertainty,
        pf_years=years,
        excavations=describe_excavations(dig_list, anomalies, getattr(listing, "welds", None)),
        group_yearly_pf=joined.yearly,
        **{name: rule for name, rule in vars(rules).items() if name not in ("years", "plan_years")},
    )


def _assess(
    boxes: pd.DataFrame,
    rates: MeasuredRates | None,
    progress: Callable[[int, int], None] | None,
    u: Uncertainty,
    rules: DigRules,
) -> _Assessed:
    sizes: dict[str, Any] = {name: boxes[name].to_numpy() for name in SIZES}
    pressure_mpa, method = boxes.pressure_mpa.to_numpy(), rules.method
    case = {**sizes, "pressure_mpa": pressure_mpa, "method": method, "leak_fraction": rules.leak_fraction}
    calendar = np.arange(int(max(rules.plan_years, np.ceil(rules.years))) + 1)
    times = np.union1d(calendar, [rules.years]).astype(float)
    ahead = look_ahead(case, times, u, rates, rules.target_pf, progress)
    whole = slice(None) if len(times) == len(calendar) else np.isin(times, calendar)
    then = np.searchsorted(times, rules.years)
    pf_by_year, burst_mpa = ahead.pf[whole], burst.failure_pressure(method, **sizes, warn=False)

    yearly = yearly_probability(pf_by_year)
    too_deep = ahead.leak[0] >= 0.5
    too_weak = rules.design_factor * burst_mpa < pressure_mpa
    due = due_year(yearly, rules.target_pf, at_once=too_deep | too_weak)
    reasons = np.array(["", "depth", "safe pressure", "probability"], dtype=object)
    in_range = burst.in_range(method, **{n: sizes[n] for n in ["wall_mm", "strength_mpa", "depth_mm"]})
    columns = {
        "burst_mpa": burst_mpa,
        "pf": ahead.pf[then],
        "depth_pct": 100 * sizes["depth_mm"] / sizes["wall_mm"],
        "pf_at_inspection": pf_by_year[0],
        "leak": ahead.leak[then],
        "yearly_pf": yearly[0],
        "due_year": _years(due),
        "due_because": reasons[np.select([too_deep, too_weak, np.isfinite(due)], [1, 2, 3], 0)],
        "in_range": in_range,
    }
    leaks, total = leak_hazard(case, u, pf_by_year, ahead.leak[whole], yearly), yearly.sum(axis=0)
    already = pf_by_year[0] - ahead.leak[0]
    # With no growth there is no hazard to share out, and the state at the inspection speaks.
    share = np.divide(
        total - leaks.sum(axis=0), total, out=already / (pf_by_year[0] + 1e-300), where=total > 1e-12
    )
    return _Assessed(columns, pf_by_year, yearly, leaks, due, share, ahead.leak[0], ahead.growth)


def _years(due: Array) -> Any:
    return pd.array(np.where(np.isfinite(due), due, np.nan), dtype="Int64")


def _with_results(
    anomalies: pd.DataFrame,
    groups: np.ndarray,
    boxes: pd.DataFrame,
    alone: _Assessed,
    joined: _Assessed,
    due: Array,
) -> pd.DataFrame:
    def of_group(name: str) -> Array:
        return for_members(joined.columns[name], groups, alone.columns[name])

    sooner = due < alone.due
    reason = np.where(for_members(joined.due, groups, due) == due, of_group("due_because"), "neighbour")
    rupture_share = np.maximum(
        alone.rupture_share, for_members(joined.rupture_share, groups, alone.rupture_share)
    )
    table = anomalies.drop(columns=_LISTED_LAST, errors="ignore").assign(
        **alone.columns | {"due_year": _years(due)}
    )
    table = table.join(anomalies.filter(_LISTED_LAST)).assign(
        rupture_share=rupture_share.round(3),
        group=pd.array(np.where(groups > 0, groups, np.nan), dtype="Int64"),
        group_length_mm=for_members(
            boxes.length_mm.to_numpy().round(6), groups, anomalies.length_mm.to_numpy(float)
        ),
        group_depth_pct=of_group("depth_pct"),
        group_burst_mpa=of_group("burst_mpa"),
        group_pf=of_group("pf"),
        group_due_because=np.where(sooner, reason, ""),
        due_year_alone=alone.columns["due_year"],
    )
    if alone.growth is not None and joined.growth is not None:
        table["growth"] = np.where(sooner, for_members(joined.growth, groups, alone.growth), alone.growth)
    return table


def _by_urgency(due: Array, groups: np.ndarray, alone: _Assessed, joined: _Assessed) -> np.ndarray:
    """Earliest due first. Within a year, the highest probability in that year; among those due at once, `pf`.

    The members of a group stand together, at the place of the group or of its worst member.
    """

    def urgency(each: _Assessed, year: Array) -> Array:
        row = np.clip(year, 1, len(each.yearly)).astype(int) - 1
        return np.where(year == 0, each.columns["pf"], each.yearly[row, np.arange(len(year))])

    members, own = groups > 0, urgency(alone, due)
    group_due = np.empty(len(joined.due))
    group_due[groups[members] - 1] = due[members]
    worst = urgency(joined, group_due)
    np.maximum.at(worst, groups[members] - 1, own[members])
    return np.lexsort((-own, groups, -for_members(worst, groups, own), due))


def _failures(
    alone: _Assessed, joined: _Assessed, groups: np.ndarray, unrepaired: np.ndarray, due: Array
) -> dict[str, Array]:
    """Expected numbers add up whether or not the anomalies are independent."""
    members, count = np.flatnonzero((groups > 0) & unrepaired), len(joined.due)
    group_due, live = np.zeros(count), np.bincount(groups[members] - 1, minlength=count) > 0
    group_due[groups[members] - 1] = due[members]

    def beyond_members(of_groups: Array, of_anomalies: Array) -> Array:
        return of_groups - np.array(
            [np.bincount(groups[members] - 1, row[members], count) for row in of_anomalies]
        )

    # A group stands in for its members in any year in which it gives more than they do.
    added = np.maximum(beyond_members(joined.yearly, alone.yearly), 0)
    added_leaks = np.where(added > 0, beyond_members(joined.yearly_leak, alone.yearly_leak), 0)
    total, left = alone.yearly @ unrepaired, failures_left(alone.yearly, unrepaired, due)
    with_groups = total + added @ live
    leaks = np.clip(alone.yearly_leak @ unrepaired + added_leaks @ live, 0, with_groups)
    return {
        "failures_km_yr": total,
        "after_digs_km_yr": left,
        "with_groups_km_yr": with_groups,
        "with_groups_after_digs_km_yr": left + failures_left(added, live, group_due),
        "leaks_km_yr": leaks,
        "ruptures_km_yr": with_groups - leaks,
    }
