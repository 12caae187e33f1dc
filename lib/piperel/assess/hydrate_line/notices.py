"""What a reader of a line's result must be warned of, beyond the ranges of the models."""

import numpy as np

from piperel.assess import _fluid
from piperel.assess.hydrate_line.case import WetGasLine
from piperel.assess.hydrate_line.lines import SampledLines
from piperel.assess.hydrate_line.remedies import NO_SALT, dose_needed
from piperel.assess.hydrate_line.sampling import LineProbability
from piperel.physics import flow, hydrate
from piperel.physics.gas import Mixture, checked_state

_SAMPLES_TRIED, _NODES_TRIED = 1000, 12


def on_samples(
    inlet_only: LineProbability, full: LineProbability, warnings: list[str], notes: list[str]
) -> None:
    if inlet_only.not_carried:
        remarks = warnings if inlet_only.not_carried > 0.001 * inlet_only.samples else notes
        remarks.append(
            f"The line cannot carry {inlet_only.not_carried:,} of the {inlet_only.samples:,} samples. The "
            "probabilities are those of the rest. If these counted as hydrate, the outlet's would be "
            f"{inlet_only.upper[-1]:.3g}."
        )
    if inlet_only.outside_range:
        warnings.append(
            f"{inlet_only.outside_range:,} samples are wet above {hydrate.MAX_PRESSURE_MPA:g} MPa, outside the "
            "range of the hydrate model."
        )
    if full.not_carried / full.samples > 0.005:
        warnings.append(
            "For the Sobol indices, samples that are no flow take the margin of the mean inlet. They are many here."
        )


def on_the_fluid(case: WetGasLine) -> list[str]:
    remarks = _fluid.remarks_on(case.gas, case.solutes)
    listed_mg_m3 = _fluid.water_in_analysis_mg_m3(case.gas)
    if listed_mg_m3 > 1.1 * case.water_mg_m3:
        remarks.append(
            f"The water in the gas analysis amounts to {listed_mg_m3:.3g} mg/m³, but water_mg_m3 is "
            f"{case.water_mg_m3:g}, and only that is used. Set it to the true content."
        )
    return remarks


def on_fresh_water(lines: SampledLines) -> list[str]:
    """Salt is credited in all the water. That needs a warning if water that condenses would miss the target."""
    if not lines.case.solutes.salt_wt_pct or lines.case.brine_mixes or lines.spare_c(**NO_SALT) >= 0:
        return []
    methanol, meg = (
        "more than the model covers" if dose is None else f"{np.ceil(10 * dose) / 10:.1f} wt%"
        for dose in (dose_needed(lines, name, **NO_SALT) for name in ("methanol_wt_pct", "meg_wt_pct"))
    )
    return [
        "These results take the salt to be in all the water. Water that condenses on the wall has none, and there "
        f"the line misses its target: the methanol that it takes is {methanol}, or the MEG {meg}. If the brine "
        "washes the whole wall, give the salts as diluted and set brine_mixes to true."
    ]


def on_dense_co2(lines: SampledLines) -> list[str]:
    """A line of CO2 that is a gas at its mean can still condense on a cold day."""
    nodes = np.linspace(0, lines.pressure_mpa.shape[1] - 1, _NODES_TRIED).astype(int)
    T, P = (values[:_SAMPLES_TRIED, nodes] for values in (lines.temperature_c, lines.pressure_mpa))
    dense = Mixture(lines.case.gas).is_dense_co2(*checked_state(np.clip(T, -150, 350), np.minimum(P, 500)))
    return [f"{flow.DENSE_CO2}."] if dense.any(axis=1).mean() > lines.case.target_probability else []


def on_the_route(case: WetGasLine) -> list[str]:
    """The far end of a line is its coldest, so a short length can clear a line that forms hydrate."""
    if not case.unassessed_km:
        return []
    return [
        f"length_km is {case.length_km:g}, so the last {case.unassessed_km:g} km of the elevation file are not "
        "assessed. Leave length_km out to follow the whole route."
    ]
