"""The answer, and the tables and sentences that go with the figures."""

from functools import partial

import numpy as np

from piperel import report
from piperel._wording import rounded_up
from piperel.assess.development_length import SensorPlace
from piperel.reliability import Estimate
from piperel.report import drawing, sci

TITLES = {
    "mcadams": "McAdams",
    "cicchitti": "Cicchitti",
    "dukler": "Dukler",
    "beattie_whalley": "Beattie-Whalley",
}
_NOT_COVERED = (
    "Slugs, gas that gathers at the top and solids that form a bed, which may take far longer to settle. The "
    "correlations were made for one phase in a smooth pipe, and are not tested on three. The scatter is assumed, not "
    "measured."
)


def show(place: SensorPlace) -> None:
    formula = TITLES[place.loop.mixture_viscosity]
    lengths_m = place.viscosities.length_m
    extremes_m = drawing.interval([lengths_m.min(), lengths_m.max()], 3)
    sensor = f"{sci(rounded_up(place.sensor_m, digits=3), 3)} m"
    numbers = {
        f"from the inlet to the sensor: {rounded_up(place.sensor_ratio):.1f} bores": sensor,
        f"development length with no scatter, by {formula}": f"{sci(place.length_m, 3)} m",
        "the same, by all four mixture viscosities": f"{extremes_m} m",
        f"Reynolds number by {formula}: {place.regime}": sci(float(place.flow.reynolds), 3),
    }
    not_covered = (
        f"A higher pressure than that at which the gas has {place.loop.gas_density_kg_m3:g} kg/m³: in turbulent flow, "
        f"a denser gas moves the sensor further from the inlet. {_NOT_COVERED}"
    )
    where = f"at least {sensor} from the inlet"
    if place.sensor_m < place.length_m:
        where += f" ({sci(place.length_m, 3)} m, if the viscosity of {formula} is the right one)"
    finding = (
        f"Put the first sensor {where}. By the model, a well-mixed flow is developed there with a probability of "
        f"{place.loop.developed_probability:g}. Check by a test that yours is well mixed: this model cannot tell."
    )
    report.answer(
        finding, numbers, not_covered=not_covered, warnings=place.notices, verdict=place.numbers_verdict
    )


def save(place: SensorPlace) -> None:
    report.save_table("viscosities", place.viscosities)
    report.results(
        length_ratio=place.length_ratio,
        length_m=place.length_m,
        reynolds=place.flow.reynolds,
        regime=place.regime,
        sensor_ratio=place.sensor_ratio,
        sensor_m=place.sensor_m,
    )


def viscosities(place: SensorPlace) -> None:
    density, velocity, quality = map(
        float, [place.flow.density_kg_m3, place.flow.velocity_m_s, place.flow.quality]
    )
    headers = {
        "viscosity_pa_s": "Viscosity (Pa s)",
        "reynolds": "Reynolds number",
        "length_ratio": "Length (bores)",
        "length_m": "Length (m)",
    }
    rows = place.viscosities[list(headers)].rename(columns=headers)
    rows.insert(0, "Mixture viscosity", place.viscosities.mixture_viscosity.map(TITLES))
    report.table(
        rows,
        f"The mixture has a density of {sci(density, 3)} kg/m³, moves at {sci(velocity, 3)} m/s, and has a quality "
        f"(the gas's share of the mass) of {sci(quality)}.",
        formats=dict.fromkeys(headers.values(), partial(sci, digits=3)),
    )
    report.say(
        f"By {TITLES[place.loop.mixture_viscosity]}, the flow is {place.regime}, and is developed after "
        f"**{place.length_ratio:.1f} bores**, or {sci(place.length_m, 3)} m."
    )


def fresh_trials(place: SensorPlace, fresh: Estimate) -> None:
    low, high = fresh.interval
    found = f"in {fresh.pf:.1%} of cases (95 % interval: {low:.1%} to {high:.1%})"
    if fresh.pf < 0.001:
        found = f"in less than {sci(100 * high)} % of cases, with 95 % confidence"
    early = np.mean(place.trial_ratios > place.length_ratio)
    share = f"{early:.0%}" if early >= 0.01 else "less than 1 % of the trials"
    report.say(
        f"Fresh trials find a sensor at **{sci(place.sensor_m, 3)} m**, which is {place.sensor_ratio:.1f} bores, too "
        f"early {found}. At the length computed with no scatter it would be too early in {share}."
    )
