"""The parameters that the chapters `inspection` and `growth` share, besides those of `Uncertainty`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from piperel._quantities import BaseCase, param
from piperel.assess._metal_loss import STRENGTH_HELP, leak_fraction_param, method_param
from piperel.assess.inspection.groups import CLOCK_AT, INTERACTION


@dataclass(frozen=True, kw_only=True)
class DigRules(BaseCase):
    """When an anomaly is due. These are the keywords of `plan_digs`."""

    method: str = method_param("b31gmod_10ksi")
    years: float = param(5.0, "time from the inspection to the column pf", at_least=0, at_most=100)
    plan_years: int = param(10, "how far ahead to plan, if beyond years", "main", at_least=1, at_most=100)
    target_pf: float = param(1e-3, "annual probability above which a dig is due", "main", above=0, below=1)
    pressure_factor: float = param(
        1.0,
        "multiplies every pressure; 0.8 lowers each by 20 %",
        "main",
        above=0,
        at_most=2,
        plausible=(0.45, 2, "it is the fraction that remains, so 0.8 lowers the pressure by 20 %"),
    )
    design_factor: float = param(
        0.72, "safe pressure over burst pressure; dnv adds its own factor of 0.9", above=0, at_most=1
    )
    leak_fraction: float = leak_fraction_param()
    interaction: str = param("6t", "gap, in walls, under which anomalies interact", choices=INTERACTION)
    clock_at: str | None = param(
        None,
        "point of a box that its clock position gives; none: centre, checked against start",
        choices=CLOCK_AT,
    )
    repairs_confirmed: bool = param(False, "the repair records show that each repair stops its anomalies")
    dig_gap_m: float = param(5.0, "maximum gap between two anomalies of one excavation", at_least=0)


def _or_as_listed(help: str, **rest: Any) -> Any:
    return param(None, f"{help}; none: from the listing", "main", above=0, **rest)


@dataclass(frozen=True, kw_only=True)
class Overrides(BaseCase):
    """What a user may give in place of what a listing says. These are keywords of its readers."""

    metal_loss: Sequence[str] | None = param(None, "kinds of row to assess; none: the usual ones", "main")
    diameter_mm: float | None = _or_as_listed("outside diameter", basis="OD")
    wall_mm: float | None = _or_as_listed("wall thickness")
    strength_mpa: float | None = _or_as_listed(STRENGTH_HELP, basis="SMYS or UTS")
    pressure_mpa: float | None = _or_as_listed("maximum allowable operating pressure (MAOP)", basis="gauge")
