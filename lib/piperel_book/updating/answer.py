"""The checks on the case, the answer, and the table behind it."""

from collections.abc import Mapping, Sequence

from scipy import stats

from piperel import inputs, report
from piperel._quantities import Doubt
from piperel._wording import listed
from piperel.assess.decisions import judge
from piperel.reliability import Estimate, Update
from piperel.report import chance, drawing, sci

EXAMPLE = {
    "diameter_mm": 610,
    "wall_mm": 9.5,
    "strength_mpa": 520,
    "strength_sd_mpa": 40,
    "pressure_mpa": 7,
    "pressure_sd_mpa": 0.4,
    "depth_mean_mm": 1,
    "test_pressure_mpa": 8.75,
    "depth_mm": 3.5,
}
_LEAST_PF = 1e-12
_LEAKS_FIRST = 0.25  # of the burst pressure of the intact pipe, of which 0.2 is left at a leak
_SURPRISE = 0.01


def check(given: Mapping[str, float], seed: int, confirmed: Sequence[str] | None) -> list[str]:
    """Refuse what cannot be, and return what looks like a wrong unit."""
    doubts = inputs.review(given, example=EXAMPLE, confirmed=confirmed)
    for doubt in doubts:
        report.warning(doubt)
    for name, value in given.items():
        inputs.checked(name, value, above=None if name == "depth_mm" else 0)
    wall_mm = given["wall_mm"]
    inputs.checked("wall_mm", wall_mm, below=given["diameter_mm"] / 2)
    inputs.checked("depth_mm", given["depth_mm"], at_least=0, below=wall_mm)
    inputs.checked("depth_mean_mm", given["depth_mean_mm"], below=wall_mm)
    inputs.checked("strength_sd_mpa", given["strength_sd_mpa"], at_most=given["strength_mpa"] / 2)
    inputs.checked("pressure_sd_mpa", given["pressure_sd_mpa"], at_most=given["pressure_mpa"])
    intact_mpa = 2 * given["strength_mpa"] * wall_mm / given["diameter_mm"]
    inputs.checked("test_pressure_mpa", given["test_pressure_mpa"], below=float(f"{intact_mpa:.4g}"))
    inputs.checked("target_pf", given["target_pf"], at_least=_LEAST_PF, below=0.5)
    inputs.checked("seed", seed, at_least=0)
    return doubts


def show(
    prior: Estimate, updates: Mapping[str, Update], given: Mapping[str, float], doubts: Sequence[str]
) -> None:
    target_pf, names = given["target_pf"], _evidence(given)
    verdicts = {"meets": "meets", "misses": "misses", "undecided": "is not shown to meet"}
    headline = f"With no evidence, the pipe {verdicts[judge(prior, target_pf)]} the target of {sci(target_pf)} a year."
    for verdict, words in {
        "meets": "meet it",
        "misses": "miss it",
        "undecided": "still not be shown to meet it",
    }.items():
        if which := [names[key] for key, update in updates.items() if judge(update, target_pf) == verdict]:
            headline += f" It would {words} after {listed(which, 'or')}."
    numbers = {"with no evidence": _told(prior)}
    numbers |= {f"after {names[key]}": _told(update) for key, update in updates.items()}
    if (
        given["pressure_mpa"]
        < _LEAKS_FIRST * 2 * given["strength_mpa"] * given["wall_mm"] / given["diameter_mm"]
    ):
        headline = f"Against bursting only, and not against a leak: {headline}"
        doubts = [
            *doubts,
            "At so low a pressure, a groove passes 80 % of the wall, which counts as a leak, about as soon as it "
            "bursts or sooner. A leak is likelier than any failure here; the chapter inspection counts both.",
        ]
    report.answer(
        headline,
        numbers,
        not_covered="Growth after the evidence, any other defect, cracks, and the custom of counting a leak from 80 % "
        "of the wall. Each piece of evidence is taken alone, and counts only once it has really been seen.",
        warnings=[*doubts, *_surprises(updates["test"], given)],
    )


def table(prior: Estimate, updates: Mapping[str, Update], given: Mapping[str, float]) -> None:
    estimates = [prior, *updates.values()]
    report.table(
        {
            "Evidence": ["none", *(_evidence(given)[key] for key in updates)],
            "Probability in a year": [_told(estimate) for estimate in estimates],
            "95 % interval": [
                drawing.interval(each.interval) if each.interval[1] >= _LEAST_PF else _told(each)
                for each in estimates
            ],
            "Against the target": [judge(estimate, given["target_pf"]) for estimate in estimates],
        },
        f"What each piece of evidence buys. The test has a probability of "
        f"{chance(max(1 - updates['test'].evidence, 0), 1e-3)} of bursting the pipe.",
    )


def _evidence(given: Mapping[str, float]) -> dict[str, str]:
    return {
        "test": f"a test held at {given['test_pressure_mpa']:g} MPa",
        "dig": f"a dig that measures {given['depth_mm']:g} mm",
        "inspection": "a clean inspection",
    }


def _told(estimate: Estimate) -> str:
    return chance(estimate.pf, _LEAST_PF if estimate.pf else max(estimate.interval[1], _LEAST_PF))


def _surprises(tested: Update, given: Mapping[str, float]) -> list[str]:
    said: list[str] = []
    # A reading is an exponential depth plus a normal error.
    reading = stats.exponnorm(given["depth_mean_mm"] / given["depth_sd_mm"], scale=given["depth_sd_mm"])
    if reading.sf(given["depth_mm"]) < _SURPRISE:
        text = (
            f"A depth_mm of {given['depth_mm']:g} would be a surprise with a depth_mean_mm of "
            f"{given['depth_mean_mm']:g}. If it was really measured, that prior is too hopeful, and all four "
            "probabilities are too low. Raise depth_mean_mm."
        )
        said.append(Doubt(text, ["depth_mean_mm"]))
    if tested.evidence < 0.9:
        said.append(f"The test is likely to do harm: it bursts {1 - tested.evidence:.0%} of such pipes.")
    return said
