"""The hydrate model against measurements, and the error that a design allows for."""

import numpy as np
import pandas as pd

from piperel import inputs, report
from piperel.assess import hydrate_error
from piperel.physics import hydrate
from piperel.report import COLORS, drawing

_PLUS_MINUS = "\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}"
_GROUPS = {
    "lean": ("Natural gas, methane", hydrate_error.NATURAL_GAS),
    "other": ("Other gases", hydrate_error.OTHER_GAS),
    "sour": ("Sour gas", hydrate_error.SOUR_GAS),
    "methanol": ("With methanol", hydrate_error.INHIBITED),
    "meg": ("With MEG", hydrate_error.INHIBITED),
    "brine": ("CO₂ with salt", hydrate_error.BRINE),
}


def parity() -> None:
    points = measured_and_computed()
    groups = {name: points[points.kind == name] for name in _GROUPS}
    fig, axes = drawing.panels(5.4, rows=2, columns=3)
    for ax, (name, (title, allowed)) in zip(axes, _GROUPS.items(), strict=True):
        rows = groups[name]
        ends_c = np.array([rows.temperature_c.min() - 3, rows.temperature_c.max() + 3])
        centre_c = ends_c - allowed.bias_c
        ax.fill_between(
            ends_c, centre_c - 2 * allowed.sd_c, centre_c + 2 * allowed.sd_c, color="0.85", linewidth=0
        )
        ax.plot(ends_c, ends_c, "k", linewidth=0.7)
        ax.plot(rows.temperature_c, rows.ours_c, "o", color=COLORS.blue, markersize=3)
        ax.set(title=title, xlim=ends_c, ylim=ends_c)
    fig.supxlabel("Measured hydrate temperature (°C)", fontsize=10)
    fig.supylabel("Computed (°C)", fontsize=10)
    report.figure(
        fig,
        f"A **parity plot** of {len(points)} measurements: a perfect model would put each on the diagonal. Below it, "
        "the model is too cold, which is the unsafe side. The grey band is the error that a design allows for, two "
        "standard deviations to each side.",
        alt="Six panels of computed against measured hydrate temperatures, one for each kind of fluid. The points lie "
        "close to the diagonal, and scatter most with an inhibitor.",
    )
    errors_c = [rows.temperature_c - rows.ours_c for rows in groups.values()]
    report.table(
        {
            "Fluid": [title for title, _ in _GROUPS.values()],
            "Points": [len(error_c) for error_c in errors_c],
            "Mean absolute": [error_c.abs().mean() for error_c in errors_c],
            "The same, NeqSim": [
                (rows.temperature_c - rows.neqsim_c).abs().mean() for rows in groups.values()
            ],
            "Mean ± sd": [f"{e.mean():.2f}{_PLUS_MINUS}{e.std():.2f}".replace("-", "−") for e in errors_c],
            "Most unsafe": [error_c.max() for error_c in errors_c],
            "Allowed for": [
                f"{allowed.bias_c:g}{_PLUS_MINUS}{allowed.sd_c:g}" for _, allowed in _GROUPS.values()
            ],
        },
        "The error, measured less computed, in K. NeqSim is an open process simulator, here with its "
        "cubic-plus-association model; it was not run with salt. A third of the sour points have an inhibitor too.",
        formats={"Mean absolute": ".2f", "The same, NeqSim": ".2f", "Most unsafe": ".1f"},
    )


def measured_and_computed() -> pd.DataFrame:
    points = inputs.hydrate_measurements()
    components = list(points.loc[:, "CH4":"C5+"].columns)
    for _, rows in points.groupby(components):
        gas = {name: rows[name].iloc[0] for name in components}
        points.loc[rows.index, "ours_c"] = hydrate.equilibrium_temperature(
            gas, rows.pressure_mpa, rows.methanol_wt_pct, rows.meg_wt_pct, warn=False
        )
    inhibitor = np.where(points.methanol_wt_pct > 0, "methanol", "meg")
    points["kind"] = np.where(points.group == "inhibited", inhibitor, points.group)
    brines = inputs.brine_measurements()
    salts = {name: brines[name] for name in ("nacl_wt_pct", "kcl_wt_pct", "cacl2_wt_pct")}
    ours_c = hydrate.equilibrium_temperature({"CO2": 1}, brines.pressure_mpa, **salts, warn=False)
    return pd.concat([points, brines.assign(kind="brine", ours_c=ours_c)], ignore_index=True)
