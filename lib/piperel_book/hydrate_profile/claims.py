"""What Ruan, Hou, Lu and Shi print, against what their inputs give."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from piperel import report
from piperel._checks import Array
from piperel.report import Claim, sci
from piperel_book.hydrate_profile.figures import INLET_NAMES
from piperel_book.hydrate_profile.source import GAS, INLET, NODES_KM, P, Q, Runs, T, run, table_5_2

_SPREAD = "The distributions of Table 5.2 differ far more in spread than in shape"
_OTHER_FOUR = "normal", "lognormal", "Gumbel", "Rayleigh"

ByFamily = dict[str, dict[str, float]]  # by random input, then by family


def show(runs: Runs) -> None:
    step = run({}, 1).probability
    effect_km = {
        name: {family: _area_km(each.probability, step) for family, each in runs[name].items()}
        for name in INLET
    }
    report.show_claims(
        [
            *_transforms(),
            *_coefficients_of_variation(),
            Claim.value("The gas analysis adds up", "Table 5.1", "100", sum(GAS.values())),
            *_means(),
            *_normal_inputs(runs, effect_km),
            *_sample_sizes(runs),
            *_families(runs, effect_km),
            _all_samples_flow(runs),
            Claim.not_checkable(
                "POD agrees with the solver",
                "Figure 3.6",
                "a figure",
                missing="The figure, and any stated error. Our own POD is tested above.",
            ),
        ]
    )


def _transforms() -> list[Claim]:
    u = (np.arange(100_000) + 0.5) / 100_000
    as_printed = [
        (stats.uniform(2, 3), 2 + 3 * u),
        (stats.expon(2, 1 / 3), 2 - np.log(1 - u) / 3),
        (stats.gumbel_r(2, 3), 2 - 3 * np.log(-np.log(u))),
        (stats.rayleigh(scale=2), np.sqrt(-2 * 2**2 * np.log(1 - u))),
    ]
    worst = max(np.abs(distribution.cdf(x) - u).max() for distribution, x in as_printed)
    normal = np.sqrt(-2 * np.log(u)) * np.sin(2 * np.pi * u)
    return [
        Claim.statement(
            "The uniform, exponential, Gumbel and Rayleigh transforms",
            "Table 3.1",
            "invert their distributions",
            f"to within {sci(max(worst, 1e-12), 1)}",
            holds=worst < 1e-9,
        ),
        Claim.statement(
            "The normal transform gives a standard normal variable",
            "Table 3.1",
            "mean 0, deviation 1",
            f"mean {normal.mean():.2f}, deviation {normal.std():.2f}",
            holds=abs(normal.mean()) < 0.01 and abs(normal.std() - 1) < 0.01,
            cause="As printed it uses one uniform number twice, where the Box-Muller method needs two. That may be a "
            "misprint. A Latin hypercube needs the inverse distribution function in any case.",
        ),
    ]


def _coefficients_of_variation() -> list[Claim]:
    def claim(family: str, printed: str, computed: float, margin: float = 0, cause: str = "") -> Claim:
        return Claim.value(
            f"Coefficient of variation of the {family} inlet pressure",
            "Table 3.2",
            printed,
            computed,
            margin=margin,
            margin_from="that of the standard deviation",
            cause=cause,
        )

    # The deviation over the mean printed beside it. The exponential and Rayleigh families leave no choice.
    return [
        claim("normal", "0.133", 0.8 / 6, 0.05 / 6),
        claim("lognormal", "0.533", 3.7 / 7, 0.05 / 7),
        claim("exponential", "1.0", 1),
        claim(
            "Gumbel",
            "0.310",
            2.5 / 8.28,
            0.05 / 8.28,
            "The mean and deviation beside it give less. A deviation of 2.57, which a scale of 2 has, would give it: "
            "2.5 seems cut short, not rounded.",
        ),
        claim("Rayleigh", "0.523", np.sqrt(4 / np.pi - 1)),
    ]


def _means() -> list[Claim]:
    table = table_5_2()
    means = {family: np.array([row[name].mean() for name in INLET]) for family, row in table.items()}

    def claim(family: str, slack: ArrayLike, cause: str = "") -> Claim:
        """The `slack` is how far half a unit of each printed parameter can move a mean."""
        return Claim.statement(
            f"The {family} inputs have the same means as the normal ones",
            "Table 5.2",
            "6.0, 30.0, 67.6",
            ", ".join(f"{mean:.2f}" for mean in means[family]),
            holds=bool(np.all(np.abs(means[family] - [6, 30, 67.6]) <= np.add(0.05, slack))),
            cause=cause,
        )

    gumbels = [gumbel.args for gumbel in table["Gumbel"].values()]
    as_deviations = ", ".join(
        f"{mode + np.euler_gamma * np.sqrt(6) / np.pi * sd:.2f}" for mode, sd in gumbels
    )
    return [
        claim(
            "lognormal",
            means["lognormal"] * [0.005 * 1.25, 0.005 * 1.1, 0.005 * 1.25],
            "The temperature's mean is too low. With 0.25 in place of 0.10, as for the other two inputs, it would be "
            "30.0.",
        ),
        claim(
            "Gumbel",
            0.05 * 1.58,
            "Table 3.1 uses the second number as the scale, but the locations seem to have been worked out with it as "
            f"the standard deviation. Read so, the means are {as_deviations}.",
        ),
        claim(
            "exponential",
            0.05,
            "Read as means, all three are too low. They may be the shifts of Table 3.1, with rates that the paper does "
            "not give.",
        ),
        claim("Rayleigh", 0.005 * 1.26),
    ]


def _normal_inputs(runs: Runs, effect_km: ByFamily) -> list[Claim]:
    normal = table_5_2()["normal"]
    # The first node is set by the one highest sample of the widest input, so it changes from run to run.
    firsts = [1 + int(np.argmax(run({P: normal[P]}, 100, rng).probability > 0)) for rng in range(9)]
    alone_km = {name: effect_km[name]["normal"] for name in INLET}
    pair = run({P: normal[P], T: normal[T]}, 10_000).probability
    from_pair_km = {name: _area_km(runs[name]["normal"].probability, pair) for name in (P, T)}
    return [
        Claim.statement(
            "No hydrate up to the 57th node, with 100 samples of one input",
            "Section 5.2",
            "first at node 58",
            f"node {min(firsts)} to {max(firsts)} in nine runs",
            holds=max(firsts) > 57,
            cause="Our line is flat, and the paper's is not. One degree moves the onset by about seven nodes.",
        ),
        Claim.statement(
            "The inputs rank as pressure, temperature, flow",
            "Section 5.2",
            "P > T > Q",
            f"{_listed(alone_km)} km",
            holds=alone_km[P] > alone_km[T] > alone_km[Q],
        ),
        Claim.statement(
            "Pressure alone gives much the same curve as two inputs",
            "Section 5.3",
            "similar",
            f"{from_pair_km[P]:.1f} km apart; temperature alone, {from_pair_km[T]:.1f} km",
            holds=from_pair_km[P] < from_pair_km[T] / 2,
        ),
        Claim.not_checkable(
            "The curve fluctuates more when the temperature is random",
            "Section 5.3",
            "greater volatility",
            missing="The elevation profile and Figure 5.3. On a flat line no curve fluctuates.",
        ),
    ]


def _sample_sizes(runs: Runs) -> list[Claim]:
    normal = table_5_2()["normal"]
    thousand = {name: runs[name]["normal"].probability for name in INLET}
    claims = []
    for name in (P, T):
        gap = np.abs(run({name: normal[name]}, 100).probability - thousand[name]).max()
        claims.append(
            Claim.statement(
                f"The curve for random {INLET_NAMES[name]} is stable from 100 samples on",
                "Section 5.4",
                "stable",
                f"{gap:.3f} from that of 1,000",
                holds=gap <= 0.02,
            )
        )
    off_km = {name: _area_km(run({name: normal[name]}, 10).probability, thousand[name]) for name in INLET}
    claims.append(
        Claim.statement(
            "The number of samples matters least for the flow",
            "Section 5.4",
            "little effect",
            f"10 samples are off by {_listed(off_km, '.2f')} km",
            holds=min(off_km, key=off_km.__getitem__) == Q,
        )
    )
    return claims


def _families(runs: Runs, effect_km: ByFamily) -> list[Claim]:
    level = {name: {family: each.probability.mean() for family, each in runs[name].items()} for name in INLET}
    claims = []
    for what, measure in [("has the greatest effect", effect_km), ("gives the highest probability", level)]:
        leaders = {name: _largest(measure[name]) for name in INLET}
        claims.append(
            Claim.statement(
                f"The exponential family {what}, for each input",
                "Section 5.5",
                "exponential",
                "; ".join(f"{INLET_NAMES[name]}: {family}" for name, family in leaders.items()),
                holds=set(leaders.values()) == {"exponential"},
                cause=f"{_SPREAD}, and the exponential's depends on how its one parameter is read.",
            )
        )
    uncounted = (
        "The widest are those of which many samples cannot flow, and the paper does not say how it counts "
        "these."
    )
    for name, family, why in [
        (P, "lognormal", uncounted),
        (T, "normal", "A wide one lets cold gas in at the inlet."),
    ]:
        others = {other: level[name][other] for other in _OTHER_FOUR}
        claims.append(
            Claim.statement(
                f"Of the other four, the {family} {INLET_NAMES[name]} gives the highest probability",
                "Section 5.5",
                family,
                f"line average: {_listed(others, '.2f')}",
                holds=_largest(others) == family,
                cause=f"{_SPREAD}. {why}",
            )
        )
    flows = runs[Q]
    apart_km = max(_area_km(flows[family].probability, flows["normal"].probability) for family in _OTHER_FOUR)
    claims.append(
        Claim.statement(
            "For the flow, the other four families hardly differ",
            "Section 5.5",
            "insignificant",
            _listed({family: effect_km[Q][family] for family in _OTHER_FOUR}) + " km",
            holds=apart_km < effect_km[T]["normal"],
            cause=f"{_SPREAD}: the lognormal and Rayleigh flows are many times as wide as the normal one.",
        )
    )
    return claims


def _all_samples_flow(runs: Runs) -> Claim:
    lost = {
        family: each.not_carried / each.samples for family, each in runs[P].items() if each.not_carried > 5
    }
    return Claim.statement(
        "The tabulated distributions are inlets of this line",
        "Sections 5.1 and 5.5",
        "all samples are used",
        f"not carried: {_listed(lost, '.0%')}",
        holds=not lost,
        cause="Below about 3 MPa the line cannot deliver its flow, and some Gumbel pressures are negative. POD would "
        "return a profile for such an inlet all the same, by extrapolation.",
    )


def _area_km(curve: Array, other: Array) -> float:
    return float(np.trapezoid(np.abs(curve - other), NODES_KM))


def _largest(values: Mapping[str, float]) -> str:
    return max(values, key=values.__getitem__)


def _listed(values: Mapping[str, float], style: str = ".1f") -> str:
    return ", ".join(f"{INLET_NAMES.get(name, name)} {value:{style}}" for name, value in values.items())
