"""The sketch, and the figures of the inlet, the heat loss and the cost."""

from dataclasses import replace

import numpy as np
from matplotlib.patches import Circle, Rectangle
from matplotlib.ticker import NullLocator
from scipy import stats

from piperel import reliability, report
from piperel.assess import winterization
from piperel.assess.winterization import ProtectionPlan
from piperel.physics import hydrate
from piperel.report import COLORS, drawing, sci
from piperel_book.winterization.answer import chance, degrees, enough

_POHF = "Probability of hydrate"
_LAYER = "Insulation (mm)"


def sketch() -> None:
    fig, ax = drawing.sketch(2.5, (-2.6, 4.2), (-1.1, 1.1), to_scale=True)
    for radius, color in [(1, "0.88"), (0.68, "0.4"), (0.58, COLORS.sky)]:
        ax.add_patch(Circle((0, 0), radius, color=color))
    ax.add_patch(Circle((0.38, -0.66), 0.08, color=COLORS.red))
    ax.text(0, 0, "wet gas\n$T$, $p$", ha="center", va="center")
    for words, spot, height in [
        ("insulation, out to a diameter $D_\\mathrm{ins}$", (0.6, 0.6), 0.8),
        ("steel, of bore $d$ and diameter $D$", (0.62, 0.1), 0.1),
        ("heating cable, of $q$ watts a metre", (0.44, -0.66), -0.66),
    ]:
        ax.annotate(words, spot, (1.4, height), va="center", arrowprops={"arrowstyle": "-", "color": "k"})
    for height in (-0.6, -0.2, 0.2):
        drawing.arrow(ax, (-2.3, height), (-1.2, height), COLORS.blue)
    ax.text(-1.75, 0.45, "wind at $T_a$", ha="center")
    report.figure(
        fig,
        "A cut across the line. Insulation slows the loss of heat, the cable makes up for it, and methanol in the "
        "water lets the gas get colder before hydrate forms.",
        alt="Concentric rings of gas, steel and insulation, with a heating cable on the steel and wind from the left.",
    )


def risk_matrix(plan: ProtectionPlan) -> None:
    shades = {"low": "#d9f0d3", "medium": "#fff3b0", "high": "#fdbf8f", "very high": "#ee8577"}
    fig, ax = drawing.panel(3.3)
    for row, levels in enumerate(winterization.RISK_MATRIX):
        for column, level in enumerate(levels):
            left, bottom = 2 * column, 10.0 ** (row - 5)
            ax.add_patch(Rectangle((left, bottom), 2, 9 * bottom, facecolor=shades[level], edgecolor="w"))
            ax.text(left + 1, 3 * bottom, level, ha="center", va="center", fontsize=9, color="0.3")
    drawing.target_line(ax, plan.basis.target_pohf)
    for pohf, marker, label in [
        (plan.pohf, "ko", "by extremes"),
        (plan.pohf_direct, "wD", "direct, gas"),
        (plan.pohf_wall, "w^", "direct, wall"),
    ]:
        spot = plan.basis.severity, max(pohf, 1e-5)
        ax.plot(*spot, marker, markeredgecolor="k", clip_on=False, label=label, zorder=5)
    ax.set(xlim=(0, 10), ylim=(1e-5, 1), yscale="log", xlabel="Severity", ylabel=_POHF)
    ax.secondary_xaxis("top").set_xticks(np.arange(1, 10, 2), list(winterization.CONSEQUENCES))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.grid(False)
    drawing.legend_beside(fig)
    report.figure(
        fig,
        "The risk matrix, and the inlet by each limit state. The direct ones compare the gas, or the bare wall, with "
        "the hydrate temperature; the other sets the air and the pressure at their extremes. A point on a border "
        "belongs to the cell below it or to its left, and the lowest row goes on down to zero.",
        alt="A five by five risk matrix of probability and severity, with three marks and a dashed target.",
    )


def insulation_against_tracing(plan: ProtectionPlan) -> None:
    line, table = plan.basis.line, plan.tracing
    layers_mm = np.linspace(0, table.insulation_mm.max(), 161)
    paths = line.heat_path(layers_mm)

    fig, (left, right) = drawing.panels(3.6, sharex=True)
    left.stackplot(
        layers_mm,
        100 * paths.resistances_m_k_w * paths.conductance_w_m_k,
        labels=["gas film", "steel", "insulation", "air film"],
        colors=[COLORS.sky, "k", "0.85", COLORS.green],
        linewidth=0,
    )
    left.set(xlabel=_LAYER, ylabel="Share of the resistance (%)", xlim=(0, layers_mm[-1]), ylim=(0, 100))
    left.legend(loc="center right")
    right.plot(table.insulation_mm, table.thesis_w_m, label="for the added degrees: $K\\,W_e$")
    right.plot(table.insulation_mm, table.holding_w_m, "--", label="to hold the gas at $T + W_e$")
    thin = table.iloc[3]  # bare pipe would dwarf the rest
    right.set(xlabel=_LAYER, ylabel="Tracing (W/m)")
    right.set_ylim(0, max(thin.holding_w_m, thin.thesis_w_m, thin.conductance_w_m_k))
    right.legend()
    report.figure(
        fig,
        "Left: where the resistance lies. Right: insulation traded for tracing, where $K$ is the conductance and $W_e$ "
        "the degrees needed by the extremes. The wattage $K\\,W_e$ makes up only the loss that $W_e$ more degrees "
        "would add. To hold the gas at that temperature, in air at $T_a$, the cable must make up the whole loss, "
        "$K\\,(T + W_e - T_a)$.",
        alt="Stacked shares of four resistances, and two falling curves of wattage, against insulation thickness.",
    )
    conductance = float(line.heat_path(plan.basis.insulation_mm).conductance_w_m_k)
    report.say(
        f"Under {plan.basis.insulation_mm:g} mm, $K$ is {sci(conductance, 3)} W/(m K). The rule $K\\,W_e$ gives "
        f"**{plan.tracing_w_m:.1f} W/m**. Holding the temperature takes **{plan.holding_w_m:.1f} W/m**."
    )


def tracing_slider(plan: ProtectionPlan) -> None:
    basis, line = plan.basis, replace(plan.basis.line, wind_cov=0)
    x_m, hydrate_c = plan.profile.distance_m.to_numpy(), plan.equilibrium_temperature_c
    ten_degrees_w_m = 10 * float(line.heat_path(basis.insulation_mm).conductance_w_m_k)
    top_w_m = max(1.3 * plan.outlet_tracing_w_m, plan.tracing_w_m, ten_degrees_w_m)
    watts = np.unique([*np.linspace(0, top_w_m, 11), plan.tracing_w_m, plan.outlet_tracing_w_m])
    means_c, sd_c = line.temperature(x_m, basis.insulation_mm, watts[:, None], wall=True)
    lows_c, highs_c = means_c - 2 * sd_c, means_c + 2 * sd_c
    pohf = line.probability(x_m, basis.insulation_mm, watts[:, None], design=True)
    extent_c = min(lows_c.min(), hydrate_c) - 2, max(highs_c.max(), hydrate_c) + 2
    floor = basis.target_pohf / 100

    fig, (left, right) = drawing.panels(3.3)
    left.axhspan(extent_c[0], hydrate_c, color="0.9", label="hydrate")
    left.set(ylabel="Wall temperature (°C)", ylim=extent_c)
    drawing.target_line(right, basis.target_pohf)
    right.set(ylabel=_POHF, yscale="log", ylim=(floor, 2))
    right.yaxis.set_minor_locator(NullLocator())
    for ax in (left, right):
        ax.set(xlabel="Distance (m)", xlim=(0, line.length_m))
        ax.legend(loc="lower left")

    def draw(i: int) -> str:
        left.fill_between(x_m, lows_c[i], highs_c[i], color=COLORS.blue, alpha=0.25, linewidth=0)
        left.plot(x_m, means_c[i], color=COLORS.blue)
        right.plot(x_m, np.maximum(pohf[i], floor / 10), color=COLORS.red)
        which = ", which covers only the added degrees," if 0 < watts[i] == plan.tracing_w_m else ""
        return (
            f"With {watts[i]:.1f} W/m{which} the wall ends at {degrees(means_c[i, -1])} °C, and the probability "
            f"there is {chance(pohf[i, -1])}."
        )

    report.slider(
        fig,
        "Tracing",
        range(len(watts)),
        draw,
        f"The line under {basis.insulation_mm:g} mm of insulation, without methanol, in a steady wind. The band is two "
        "standard deviations to each side. No cable helps the gas at the inlet, which has not yet been warmed.",
        alt="The wall's temperature and the probability of hydrate along the pipe, for one strength of tracing.",
        start=int(np.searchsorted(watts, plan.tracing_w_m)),
    )
    how = f"with **{enough(plan.outlet_tracing_w_m)} W/m**" if plan.outlet_tracing_w_m else "as it is"
    report.say(
        f"With no tracing, the probability after {line.length_m:,g} m is {chance(plan.outlet_pohf_wall_bare)} for bare "
        f"pipe, and {chance(plan.outlet_pohf_wall_insulated)} under this insulation. The insulated outlet meets the "
        f"target {how}."
    )


def cold_wall(plan: ProtectionPlan) -> None:
    line, layer_mm = replace(plan.basis.line, wind_cov=0), plan.basis.insulation_mm
    layers_mm = np.linspace(0, max(30, 1.2 * layer_mm), 121)
    wall_c, _ = line.temperature(0, layers_mm, wall=True)
    fig, (left, right) = drawing.panels(3.2, sharex=True)
    left.axhline(line.operating_temperature_c, color="k", linestyle="--", label="gas")
    left.plot(layers_mm, wall_c, color=COLORS.blue, label="wall")
    left.axhline(plan.equilibrium_temperature_c, color=COLORS.red, linestyle=":", label="hydrate temperature")
    left.set(xlabel=_LAYER, ylabel="Mean at the inlet (°C)")
    right.axhline(plan.pohf_direct, color="k", linestyle="--", label="gas, exact model")
    right.plot(
        layers_mm,
        line.probability(0, layers_mm, design=True),
        color=COLORS.blue,
        label="wall, with model error",
    )
    right.set(xlabel=_LAYER, ylabel=_POHF, ylim=(-0.03, 1.03))
    for ax in (left, right):
        ax.legend(fontsize=8)
    report.figure(
        fig,
        f"The inlet, in a steady wind and without methanol or tracing. The bare wall is at {degrees(wall_c[0])} °C, "
        f"and the probability of hydrate on it is {chance(plan.pohf_wall)}. Under {layer_mm:g} mm of insulation it is "
        f"{chance(plan.pohf_wall_insulated)}. The gas alone, by an exact model, has {chance(plan.pohf_direct)}.",
        alt="The wall's temperature and its probability of hydrate against the thickness of insulation. A few "
        "millimetres bring the wall close to the gas.",
    )


def two_limit_states(plan: ProtectionPlan) -> None:
    line, bound_sd = plan.basis.line, plan.basis.bound_sd

    def hydrate_c(sds: np.ndarray) -> np.ndarray:
        """At a pressure so many standard deviations above the mean."""
        pressure_mpa = line.operating_pressure_mpa + sds * line.pressure_sd_mpa
        return hydrate.equilibrium_temperature(line.gas, pressure_mpa, meg_wt_pct=line.meg_wt_pct, warn=False)

    below_c, above_c, extreme_c = hydrate_c(np.array([-1, 1, bound_sd]))
    direct_c = line.operating_temperature_c - plan.equilibrium_temperature_c
    direct_sd_c = np.hypot(line.temperature_sd_c, (above_c - below_c) / 2)
    pressure_takes_c, air_takes_c = extreme_c - plan.equilibrium_temperature_c, bound_sd * line.ambient_sd_c
    extremes_sd_c = np.hypot(line.temperature_sd_c, line.ambient_sd_c)
    bounds = np.linspace(0, max(4, bound_sd), 41)
    by_bound = stats.norm.cdf(
        hydrate_c(bounds) + bounds * line.ambient_sd_c, line.operating_temperature_c, extremes_sd_c
    )

    fig, (left, right) = drawing.panels(3.4)
    for mean_c, sd_c, color, style, label in [
        (direct_c - pressure_takes_c - air_takes_c, extremes_sd_c, COLORS.orange, "--", "by extremes"),
        (direct_c, direct_sd_c, COLORS.blue, "-", "direct"),
    ]:
        g = mean_c + sd_c * np.linspace(-4, 4, 400)
        density = stats.norm.pdf(g, mean_c, sd_c)
        left.plot(g, density, style, color=color, label=label)
        left.fill_between(g, density, where=g < 0, color=color, alpha=0.3, linewidth=0)
    left.axvline(0, color="k", linewidth=0.8)
    left.set(xlabel="Margin $g$ (K)", ylabel="Density (1/K)")
    right.plot(bounds, by_bound, "--", color=COLORS.orange)
    right.plot(bound_sd, plan.pohf, "o", color=COLORS.orange)
    right.axhline(plan.pohf_direct, color=COLORS.blue)
    right.set(xlabel="Standard deviations to the extremes", ylabel=_POHF, ylim=(-0.03, 1.03))
    fig.legend(loc="outside upper center", ncols=2)
    report.figure(
        fig,
        "Left: both margins at the inlet, drawn as normal, with any part below zero shaded. Right: the probability by "
        "extremes, `pohf`, moves with the choice of extremes, and the direct one has no such choice.",
        alt="Two bell curves of the margin, and the probability against the number of standard deviations to the "
        "extremes.",
    )
    report.say(
        f"Here the mean direct margin is {degrees(direct_c)} K. The pressure's extreme takes {pressure_takes_c:.1f} K "
        f"from it, and the air's {air_takes_c:.1f} K. **Use a direct limit state**, which gives the probability of an "
        "event. If you want a safety margin, lower the target, where all can see it."
    )


def random_wind(plan: ProtectionPlan) -> None:
    line, target = plan.basis.line, plan.basis.target_pohf
    layers_mm = np.unique([0, 3, 10, 40, plan.basis.insulation_mm])
    storm_m_s = reliability.weibull(line.wind_m_s, max(line.wind_cov, 1e-3) * line.wind_m_s).ppf(0.99)
    conductances = {
        "K, mean wind (W/(m K))": line.heat_path(layers_mm).conductance_w_m_k,
        "K, 99th percentile (W/(m K))": line.heat_path(layers_mm, storm_m_s).conductance_w_m_k,
    }
    wattages = {
        "Tracing, steady wind (W/m)": replace(line, wind_cov=0).tracing_needed(
            target, layers_mm, design=True
        ),
        "Tracing, random wind (W/m)": line.tracing_needed(target, layers_mm, design=True),
    }
    report.table(
        {_LAYER: layers_mm, **conductances, **wattages},
        f"The conductance K at {line.wind_m_s:g} and {storm_m_s:.0f} m/s, and the tracing with which the "
        "outlet's wall meets the target without methanol.",
        formats=dict.fromkeys(conductances, ".2f") | dict.fromkeys(wattages, enough),
    )


def cheapest_mix(plan: ProtectionPlan) -> None:
    best, mixes = plan.best, plan.mixes
    if best is None or plan.best_pohf is None:
        return
    inlet, outlet = map(chance, plan.best_pohf)
    at_the_ends = f"Its probability of hydrate is {inlet} at the inlet and {outlet} at the outlet."
    if not plan.needs_protection:
        report.say(f"The cheapest mix is the bare line. {at_the_ends}")
        return
    fig, ax = drawing.panel(3.4)
    parts = {name: mixes[f"{name}_cost"] for name in ("methanol", "tracing", "insulation")}
    ax.stackplot(
        mixes.insulation_mm, *parts.values(), labels=parts, colors=[COLORS.sky, COLORS.orange, "0.8"]
    )
    ax.plot(best.insulation_mm, best.cost, "ko", label="cheapest", clip_on=False)
    thickest_mm = mixes.insulation_mm.max()
    ax.set(xlabel=_LAYER, ylabel="Cost for a year", xlim=(0, thickest_mm), ylim=(0, 2.5 * best.cost or 1))
    ax.yaxis.set_major_formatter("{x:,.0f}")
    drawing.legend_beside(fig, reverse=True)
    report.figure(
        fig,
        "The cheapest mix for each thickness, and what its cost is made of. Tracing and methanol cover the same loss "
        "of heat, so the cheaper of them tends to take all of it. Thicker insulation leaves less to cover.",
        alt="Stacked yearly costs of methanol, tracing and insulation against thickness, with the lowest total marked.",
    )
    report.say(
        f"The cheapest mix is **{best.insulation_mm:g} mm** of insulation, **{enough(best.tracing_w_m)} W/m** "
        f"of tracing and **{enough(best.methanol_wt_pct)} wt%** of methanol "
        f"({sci(best.methanol_kg_day, 3)} kg a day), at {sci(best.cost, 3)} a year."
    )
    if best.insulation_mm == thickest_mm:
        report.note("That is the thickest insulation tried. More might be cheaper still.")
    report.say(at_the_ends)
