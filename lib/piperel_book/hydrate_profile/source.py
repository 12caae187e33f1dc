"""The paper's line and its distributions, recomputed by its own rule that hydrate needs free water."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import stats

from piperel import report
from piperel.assess import hydrate_line
from piperel.assess.hydrate_line import LineProbability
from piperel.report import drawing
from piperel_book.hydrate_profile.accuracy import parity as measurements  # noqa: F401  (released notebooks call it)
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
        free_water_only=True,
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
        "What the paper's Figures 5.7 to 5.9 are about, recomputed on the flat line; our copy lacks them. The curves "
        "differ so widely because the distributions differ in spread, as the table shows, and not because of their "
        "shapes.",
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
