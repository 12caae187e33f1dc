"""From a span, or a survey of spans, to how long each may stay."""

from dataclasses import dataclass, field, replace
from typing import Protocol

import numpy as np
import pandas as pd
from scipy import optimize

from piperel import InputError
from piperel._checks import Array, checked
from piperel._quantities import Doubt, fields_of, left_behind, questioning, replaced_by, review
from piperel._wording import listed
from piperel.assess.span import screening
from piperel.assess.span_fatigue import limits, probability, ranking
from piperel.assess.span_fatigue.case import FatigueCase
from piperel.physics import seabed

_OF_THE_LINE = (
    "diameter_mm wall_mm pressure_mpa coating_mm concrete_mm contents_kg_m3 temperature_change_c soil "
    "current_scale_m_s current_shape wave_m_s damping_ratio"
)
_UNSAFE = "may be on the unsafe side"


class Survey(screening.Survey, Protocol):
    """What an assessment needs of an `inputs.Survey`."""

    @property
    def gap_m(self) -> Array | None: ...
    @property
    def starts_are_sure(self) -> bool: ...
    @property
    def notes(self) -> tuple[str, ...]: ...


@dataclass(frozen=True, eq=False)
class SpanFatigue:
    """How long a span may stay. With a survey, the single values are those of its most urgent span.

    A span that buckles has a `pf` of 1, and a life and frequencies of 0. All times count from when a span formed.
    """

    case: FatigueCase = field(repr=False)  # as given; with a survey, at the length and gap of the most urgent
    buckles: bool  # whether the axial force buckles the span
    in_line_hz: float  # natural frequency along the current
    cross_flow_hz: float  # natural frequency up and down
    in_line_life_yr: float  # on the design curve, with nothing random; at most 10²⁰
    cross_flow_life_yr: float  # the same for motion up and down
    life_yr: float  # the shorter of the two
    pf: float  # the probability of failure by the case's years; rough below 10⁻¹², where it may be 0
    target_reached_yr: float  # when that probability reaches target_pf; at most 10,000
    allowable_span_m: float  # no span up to this length misses the target, at the given gaps; 0 if all do
    limited_by: str  # what sets that length: fatigue, buckling, or the range of the model
    buckling_span_m: float  # the shortest span that buckles; infinite with no compression
    out_of_range: tuple[str, ...]  # why the result for this span may be on the unsafe side
    covered_span_m: float  # the allowable span, or less if the model's range ends before it; 0 with waves
    by_year: pd.DataFrame = field(repr=False)  # years.csv: pf, and its increase since the row before
    spans: pd.DataFrame = field(repr=False)  # spans.csv, the most urgent first; empty with no survey
    warnings: tuple[str, ...]  # read these before acting

    @property
    def meets_target(self) -> bool:
        """Whether the span does, by the model. See `in_range` before relying on it."""
        return self.pf <= self.case.target_pf

    @property
    def in_range(self) -> bool:
        """Whether the model covers the span, and every surveyed span that it would leave as it is."""
        return not self.out_of_range and (self.spans.empty or not (self.spans.action == "assess").any())


def assess_fatigue(case: FatigueCase, survey: Survey | None = None) -> SpanFatigue:
    """Find a span's fatigue life, its probability of failure by each year, and the longest span that meets the target.

    Given a `survey`, it does so for every span, with its own gap where it has one, and ranks them in `spans`. Nothing
    is sampled. The result's `warnings` say where it cannot be trusted; none is raised as a Python warning.

    Args:
        case: a `FatigueCase`: the span, the pipe, the soil and the current
        survey: a `Survey`, from `inputs.read_survey` with `gaps=True`; None takes the case's one span

    Returns:
        a `SpanFatigue`, with `life_yr` in years, `pf`, `allowable_span_m` in m, `spans` and `warnings`

    >>> found = assess_fatigue(FatigueCase(span_m=30))
    >>> print(f"{found.life_yr:.0f} years, pf {found.pf:.2f}, allowed {found.allowable_span_m:.1f} m")
    19 years, pf 0.33, allowed 22.0 m
    """
    values = fields_of(case)
    with questioning(values) as doubts:
        if survey is None:
            found = _assess(case, ranking.rank_spans(case, *_one(case.span_m, case.gap_m)))
            found = replace(found, spans=pd.DataFrame())
        else:
            length_m, gap_m, of_the_file = _surveyed(case, survey)
            found = _assess(
                case,
                ranking.rank_spans(
                    case, length_m, gap_m, survey.start_m, survey.lines, survey.starts_are_sure
                ),
            )
            unused = replaced_by("survey", {"span_m": case.span_m}, fields_of(FatigueCase()))
            found = replace(found, warnings=(*unused, *of_the_file, *found.warnings))
    groups = {"diameter_mm wall_mm": _OF_THE_LINE + (" span_m" if survey is None else "")}
    left = left_behind(values, fields_of(FatigueCase()), groups, case.confirmed)
    return replace(found, warnings=(*doubts, *left, *found.warnings))


def _one(span_m: float, gap_m: float) -> tuple[Array, Array]:
    return np.array([span_m], dtype=float), np.array([gap_m], dtype=float)


def _surveyed(case: FatigueCase, survey: Survey) -> tuple[Array, Array, list[str]]:
    """The lengths, the gaps, and what must be said of them."""
    length_m = checked("each length of the survey", survey.length_m, above=0, at_most=3000)
    if not length_m.size:
        raise InputError("survey must hold at least one span; got none")
    own_m = np.full(len(length_m), np.nan) if survey.gap_m is None else np.asarray(survey.gap_m, dtype=float)
    blank = np.isnan(own_m)
    gap_m = checked("each gap of the survey", np.where(blank, case.gap_m, own_m), at_least=0)
    largest = {"span_m": length_m.max(), "gap_m": gap_m[~blank].max(initial=0)}
    said: list[str] = [
        Doubt(f"In the survey, the largest {text}", ["the survey"]) for text in review(largest)
    ]
    if survey.gap_m is not None and blank.any():
        said.append(
            f"The survey gives no gap for {blank.sum():,} of its {len(blank):,} spans, so gap_m "
            f"({case.gap_m:g}) stands in."
        )
    if survey.start_m is None and len(length_m) > 1:
        said.append("The survey does not say where its spans lie, so none is checked for a near neighbour.")
    return length_m, gap_m, [*(Doubt(note, ["the survey"]) for note in survey.notes), *said]


def _assess(given: FatigueCase, spans: pd.DataFrame) -> SpanFatigue:
    worst = spans.iloc[0]
    case = replace(given, span_m=float(worst.length_m), gap_m=float(worst.gap_m))
    ((_, lives),) = probability.lives(case, *_one(case.span_m, case.gap_m))
    years = np.unique(np.minimum(np.arange(1, np.ceil(case.years) + 1), case.years))
    pf = lives.pf(years[:, None])[:, 0]
    in_line_yr, cross_flow_yr = (float(ranking.life_yr(damage)) for damage in case.yearly_damage())
    buckling_m = float(seabed.buckling_length(case.pipe, soil=case.soil, axial_force_kn=case.axial_force_kn))
    # So that the limit holds for every surveyed span. From a gap of one diameter on, nothing changes.
    near_m = spans.gap_m.clip(upper=float(case.pipe.outer_mm) / 1000)
    at_gaps = [replace(case, gap_m=gap_m) for gap_m in np.unique(np.linspace(near_m.min(), near_m.max(), 6))]
    allowable_m, limited_by = min(_allowable(each, buckling_m) for each in at_gaps)
    covered_m, beyond = min(limits.covered(each, allowable_m) for each in at_gaps)
    of_the_line = limits.of_the_line(case)
    return SpanFatigue(
        case=case,
        buckles=bool(worst.buckles),
        in_line_hz=float(worst.in_line_hz),
        cross_flow_hz=float(worst.cross_flow_hz),
        in_line_life_yr=in_line_yr,
        cross_flow_life_yr=cross_flow_yr,
        life_yr=min(in_line_yr, cross_flow_yr),
        pf=float(worst.pf),
        target_reached_yr=float(lives.years_to(case.target_pf)[0]),
        allowable_span_m=allowable_m,
        limited_by=limited_by,
        buckling_span_m=buckling_m,
        out_of_range=(*of_the_line, *_reasons(worst.out_of_range)),
        covered_span_m=0.0 if of_the_line else covered_m,
        by_year=pd.DataFrame({"year": years, "pf": pf, "increase": np.diff(pf, prepend=0)}),
        spans=_with_the_line(spans, case),
        warnings=tuple(_warnings(case, spans, covered_m, beyond)),
    )


def _allowable(case: FatigueCase, buckling_m: float) -> tuple[float, str]:
    """Where the probability first passes the target. Far beyond, it falls again, as the model loses its hold."""
    longest_m, limited_by = min((0.999 * buckling_m, "buckling"), (limits.longest_m(case), "range"))
    if longest_m == 0:
        return 0.0, limited_by
    lengths_m = np.geomspace(longest_m / 200, longest_m, 60)
    misses = probability.fatigue_probability(case, lengths_m) > case.target_pf
    if not misses.any():
        return longest_m, limited_by
    first = int(np.argmax(misses))
    if first == 0:
        return 0.0, "fatigue"

    def excess(length_m: float) -> float:
        return float(
            np.log(max(float(probability.fatigue_probability(case, length_m)), 1e-300) / case.target_pf)
        )

    # A hair less than the root, so that a span of this very length meets the target.
    return optimize.brentq(excess, *lengths_m[first - 1 : first + 1], xtol=1e-7) * (1 - 1e-5), "fatigue"


def _reasons(words: str) -> list[str]:
    return [limits.OF_A_SPAN[word] for word in words.split(", ") if word]


def _with_the_line(spans: pd.DataFrame, case: FatigueCase) -> pd.DataFrame:
    """The table may be read without the report, so it must not clear a span of a line that the model does not cover."""
    if not limits.of_the_line(case):
        return spans
    word = "waves" if case.wave_m_s > 0 else "whole line"
    return spans.assign(
        action=spans.action.replace("none", "assess"),
        out_of_range=(spans.out_of_range + f", {word}").str.removeprefix(", "),
    )


def _warnings(case: FatigueCase, spans: pd.DataFrame, covered_m: float, beyond: str) -> list[str]:
    said = []
    if of_the_line := limits.of_the_line(case):
        said.append(f"Every result {_UNSAFE}: {'; '.join(of_the_line)}.")
    outside = spans.out_of_range[spans.out_of_range != ""]
    if len(spans) == 1 and len(outside):
        said.append(f"The result for this span {_UNSAFE}: {listed(_reasons(outside.iloc[0]))}.")
    elif len(outside):
        counts = outside.str.split(", ").explode().value_counts()
        parts = [f"for {counts[word]:,}, {why}" for word, why in limits.OF_A_SPAN.items() if word in counts]
        said.append(f"The results for {len(outside):,} of the spans {_UNSAFE}: {'; '.join(parts)}.")
    if beyond:
        where = f"beyond {np.floor(10 * covered_m) / 10:.1f} m" if covered_m else "at any length"
        said.append(f"The allowable span {_UNSAFE}: {where}, {listed(_reasons(beyond))}.")
    if case.axial_force_kn > 0:
        said.append(
            f"The results count on a tension of {case.axial_force_kn:,.0f} kN, which stiffens the span. If the line "
            "slides, or runs warmer, that is lost."
        )
    return said
