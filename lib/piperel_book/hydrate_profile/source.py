"""The paper's line and its distributions, recomputed; and our hydrate model against measurements."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from piperel import inputs, report
from piperel.assess import hydrate_line
from piperel.assess.hydrate_line import LineProbability
from piperel.physics import hydrate
from piperel.report import COLORS, drawing
from piperel_book.hydrate_profile.figures import INLET_NAMES, LINE_STYLES

P, T, Q = INLET = "inlet_pressure_mpa", "inlet_temperature_c", "flow_kg_s"
GAS = {"C1": 90.52, "C2": 6.249, "C3": 0.45, "nC4": 0.08, "N2": 1.57, "CO2": 1.13, "H2S": 0.001}
NODES_KM = np.linspace(0, 100, 102)
LINE: dict[str, Any] = {
    P: 6,
    T: 30,
    Q: 67.6,
    "diameter_mm": 660,
    "wall_mm": 7,
    "roughness_mm": 0.015,
    "heat_transfer_w_m2_k": 1.5,
    "ground_temperature_c": 7,
}
_GROUPS = {
    "lean": "natural gas and methane",
    "other": "other gases",
    "inhibited": "with methanol or glycol",
    "sour": "with H₂S",
}

Runs = dict[str, dict[str, LineProbability]]  # by random input, then by family


def table_5_2() -> dict[str, dict[str, Any]]:
    """The distributions, by family and then by input."""
    return {
        "normal": {P: stats.norm(6, 0.9), T: stats.norm(30, 1), Q: stats.norm(67.6, 1)},
        "lognormal": {
            P: stats.lognorm(0.25, scale=np.exp(1.76)),
            T: stats.lognorm(0.1, scale=np.exp(3.37)),
            Q: stats.lognorm(0.25, scale=np.exp(4.18)),
        },
        "Gumbel": {P: stats.gumbel_r(4.6, 3), T: stats.gumbel_r(29.3, 1.5), Q: stats.gumbel_r(66.7, 2)},
        # The shift of Table 3.1, with the rate that gives the common mean.
        "exponential": {
            P: stats.expon(5.6, 6 - 5.6),
            T: stats.expon(29, 30 - 29),
            Q: stats.expon(66, 67.6 - 66),
        },
        "Rayleigh": {
            P: stats.rayleigh(scale=4.79),
            T: stats.rayleigh(scale=23.94),
            Q: stats.rayleigh(scale=53.94),
        },
    }


def run(
    variables: Mapping[str, Any], samples: int = 1000, rng: int = 1, *, hilly: bool = False
) -> LineProbability:
    """The published line, with these inputs random: flat, or over made-up hills of 300 m."""
    height_m = 150 * (1 - np.cos(2 * np.pi * NODES_KM / 40)) if hilly else 0
    return hydrate_line.probability(
        GAS,
        NODES_KM,
        {**LINE, **variables},
        water_mg_m3=300,
        height_m=height_m,
        samples=samples,
        rng=rng,
        warn=False,
    )


def run_families() -> Runs:
    table = table_5_2()
    return {name: {family: run({name: row[name]}) for family, row in table.items()} for name in INLET}


def five_families(runs: Runs) -> None:
    fig, axes = drawing.panels(3.3, columns=3, sharey=True)
    for ax, name in zip(axes, INLET, strict=True):
        for (family, each), style in zip(runs[name].items(), LINE_STYLES, strict=True):
            ax.plot(NODES_KM, each.probability, linestyle=style, label=family)
        ax.set(title=f"Random {INLET_NAMES[name]}", xlabel="Distance (km)")
    axes[0].set_ylabel("Probability of hydrate")
    drawing.legend_below(fig, 5, of=axes[0])
    report.figure(
        fig,
        "The paper's Figures 5.7 to 5.9, recomputed on the flat line. The curves differ so widely because the "
        "distributions differ in spread, as the table shows, and not because of their shapes.",
        alt="Three panels of the probability along the line, each with five very different curves.",
    )

    table = table_5_2()
    moments = {
        f"{INLET_NAMES[name]}: mean ± sd": [
            f"{row[name].mean():.2f} ± {row[name].std():.2f}" for row in table.values()
        ]
        for name in INLET
    }
    lost = {
        f"{INLET_NAMES[name]}: not carried": [each.not_carried / each.samples for each in runs[name].values()]
        for name in (P, Q)
    }
    report.table(
        {"family": list(table), **moments, **lost},
        "What Table 5.2's parameters amount to, in MPa, °C and kg/s; and the share of samples that are no flow.",
        formats=dict.fromkeys(lost, ".0%"),
    )


def measurements() -> None:
    measured = _measured_and_computed()
    errors = measured[["ours_c", "neqsim_c"]].sub(measured.temperature_c, axis=0)
    fig, (left, right) = drawing.panels(3.9)
    colors = COLORS.blue, COLORS.orange, COLORS.green, "k"
    for (group, label), marker, color in zip(_GROUPS.items(), "os^x", colors, strict=True):
        look: dict[str, Any] = {"color": color, "markersize": 4, "alpha": 0.8}
        rows = measured[measured.group == group]
        left.plot(rows.temperature_c, rows.ours_c, marker, label=label, **look)
        right.plot(rows.pressure_mpa, rows.ours_c - rows.temperature_c, marker, **look)
    left.axline((0, 0), slope=1, color="k", linewidth=0.8)
    right.axhline(0, color="k", linewidth=0.8)
    left.set(xlabel="Measured (°C)", ylabel="Computed (°C)")
    right.set(xlabel="Pressure (MPa)", ylabel="Computed less measured (°C)", xscale="log")
    drawing.decades(right.xaxis)
    drawing.legend_below(fig, 4)
    too_cold_c = -errors.ours_c[measured.group == "inhibited"].mean()
    report.figure(
        fig,
        f"{len(measured)} hydrate temperatures, quoted second-hand from a compilation drawn from NIST SRD 156. The "
        "model is good for sweet gas. It is poor for sour gas, and warns of it. With an inhibitor it is on average "
        f"{too_cold_c:.1f} °C too cold, which is the unsafe side.",
        alt="Computed against measured hydrate temperatures, close to the diagonal except for gases with hydrogen "
        "sulphide.",
    )

    mean_errors = errors.abs().groupby(measured.group).mean().loc[list(_GROUPS)]
    report.table(
        {
            "points": list(_GROUPS.values()),
            "number": measured.group.value_counts()[list(_GROUPS)],
            "this book": mean_errors.ours_c,
            "NeqSim 3.26": mean_errors.neqsim_c,
        },
        "Mean absolute error, in °C.",
        formats={"this book": ".2f", "NeqSim 3.26": ".2f"},
    )


def _measured_and_computed() -> pd.DataFrame:
    measured = inputs.hydrate_measurements()
    components = list(measured.loc[:, "CH4":"C5+"].columns)
    for _, rows in measured.groupby(components):
        gas = {name: rows[name].iloc[0] for name in components}
        measured.loc[rows.index, "ours_c"] = hydrate.equilibrium_temperature(
            gas, rows.pressure_mpa, rows.methanol_wt_pct, rows.meg_wt_pct, warn=False
        )
    return measured
