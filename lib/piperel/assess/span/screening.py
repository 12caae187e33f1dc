"""From a line, and perhaps its survey, to a verdict on the operator's limit and a list of long spans."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np
import pandas as pd
from scipy import stats

from piperel import reliability
from piperel._checks import Array, checked, one_of
from piperel.assess import _warnings
from piperel.assess.span.lengths import MODES, Capacity, Case, capacity
from piperel.physics import span
from piperel.reliability.distributions import Distribution
from piperel.reliability.fitting import Fit
from piperel.reliability.space import Rng

_FEWEST_SPANS = 10


class Survey(Protocol):
    """What a screening needs of an `inputs.Survey`."""

    @property
    def length_m(self) -> Array: ...
    @property
    def start_m(self) -> Array | None: ...
    @property
    def lines(self) -> np.ndarray: ...


@dataclass(frozen=True, kw_only=True)
class SpanCase:
    """A subsea line: its limit, its spans, its pipe and its sea. The defaults are those of the chapter `free_span`.

    Each `_cov` is a coefficient of variation. See `physics.span.section` for the layers, and `Case` for the sea.
    """

    allowable_span_m: float = 14.0  # the operator's limit
    span_mean_m: float = 14.0  # this and the next two are not used with a survey
    span_sd_m: float = 5.91608
    span_distribution: str = "normal"  # or weibull
    target_pf: float = 1e-3  # yearly probability allowed for one span to vibrate or yield
    diameter_mm: float = 323.9  # outside the steel
    wall_mm: float = 7.3
    coating_mm: float = 5.5
    concrete_mm: float = 35.0
    growth_mm: float = 0.0
    steel_kg_m3: float = 7850.0
    coating_kg_m3: float = 1280.0
    concrete_kg_m3: float = 3044.0
    growth_kg_m3: float = 1025.0
    contents_kg_m3: float = 38.0
    water_kg_m3: float = 1025.0
    added_mass: float = 1.29  # water that moves with the pipe, over the water displaced
    modulus_mpa: float = 207_000.0
    strength_mpa: float = 359.0  # mean yield strength
    pressure_mpa: float = 7.7  # inside less outside
    current_m_s: float = 0.684  # design current across the pipe
    wave_m_s: float = 0.456  # what design waves add to it
    end_constant: float = 15.4  # 9.87 for pinned ends, 22.4 for clamped ones
    damping_ratio: float = 0.02
    in_line_reduced_velocity: float = 1.75
    cross_flow_reduced_velocity: float = 4.69
    onset: str = "dnv"  # reduced velocities for the span at the target: dnv, or given (the two above)
    return_years: float = 100.0  # of the design current and waves
    drag_coefficient: float = 1.0
    current_cov: float = 0.2
    end_constant_cov: float = 0.15
    mass_cov: float = 0.1
    load_cov: float = 0.15
    strength_cov: float = 0.05

    def __post_init__(self) -> None:
        one_of("span_distribution", self.span_distribution, ["normal", "weibull"])
        one_of("onset", self.onset, ["dnv", "given"])
        checked("target_pf", self.target_pf, at_least=1e-7, at_most=0.5)
        for name in ["allowable_span_m", "span_mean_m", "span_sd_m"]:
            checked(name, getattr(self, name), above=0)
        for name in ["in_line_reduced_velocity", "cross_flow_reduced_velocity"]:
            checked(name, getattr(self, name), above=0)
        _ = self.at_sea  # which checks the pipe and the sea

    @cached_property
    def pipe(self) -> span.Section:
        """Its diameters, stiffness and masses."""
        return span.section(
            diameter_mm=self.diameter_mm,
            wall_mm=self.wall_mm,
            coating_mm=self.coating_mm,
            concrete_mm=self.concrete_mm,
            growth_mm=self.growth_mm,
            steel_kg_m3=self.steel_kg_m3,
            coating_kg_m3=self.coating_kg_m3,
            concrete_kg_m3=self.concrete_kg_m3,
            growth_kg_m3=self.growth_kg_m3,
            contents_kg_m3=self.contents_kg_m3,
            water_kg_m3=self.water_kg_m3,
            added_mass=self.added_mass,
            modulus_mpa=self.modulus_mpa,
        )

    @property
    def stability(self) -> float:
        """The stability parameter, mass times damping."""
        return float(span.stability_parameter(self.pipe, damping_ratio=self.damping_ratio))

    @cached_property
    def at_sea(self) -> Case:
        """The pipe in its sea, with the reduced velocities that `onset` chooses."""
        in_line, cross_flow = float(span.in_line_onset(self.stability)), span.CROSS_FLOW_ONSET
        if self.onset == "given":
            in_line, cross_flow = self.in_line_reduced_velocity, self.cross_flow_reduced_velocity
        return Case(
            pipe=self.pipe,
            current_m_s=self.current_m_s,
            wave_m_s=self.wave_m_s,
            return_years=self.return_years,
            strength_mpa=self.strength_mpa,
            pressure_mpa=self.pressure_mpa,
            in_line_onset=in_line,
            cross_flow_onset=cross_flow,
            end_constant=self.end_constant,
            drag_coefficient=self.drag_coefficient,
            current_cov=self.current_cov,
            end_constant_cov=self.end_constant_cov,
            mass_cov=self.mass_cov,
            load_cov=self.load_cov,
            strength_cov=self.strength_cov,
        )


@dataclass(frozen=True, eq=False)
class SpanScreening:
    """How long a span may be, and how many are longer. The three tables are the CSV files of `free_span`.

    With no survey, `spans`, `fits` and `fitted` are empty.
    """

    case: SpanCase = field(repr=False)
    span_at_target_m: float  # the longest span that meets target_pf
    governing_mode: str  # the likeliest to fail at that length
    pf_at_allowable_span: float  # yearly, at the operator's limit; rough below 10⁻⁸, where it may be 0
    in_line_span_m: float  # where motion starts, at the design current and the case's reduced velocities
    cross_flow_span_m: float
    cross_flow_wave_span_m: float  # the same in current and waves together
    pf_span: float  # the share of spans over the operator's limit, by span_lengths
    span_family: str
    span_lengths: Distribution = field(repr=False)  # as given, or the best fit to the survey
    modes: pd.DataFrame = field(repr=False)  # each alone: its length at the design values, and at the target
    spans: pd.DataFrame = field(repr=False)  # the surveyed ones, in the file's order
    fits: pd.DataFrame = field(repr=False)  # to the survey, the best first
    fitted: tuple[Fit, ...] = field(repr=False)  # the same, with their distributions
    over_limit_interval: tuple[float, float] | None  # at 95 %, of the share counted in the survey
    capacity: Capacity = field(repr=False)  # gives the probability for any other length
    warnings: tuple[str, ...]  # read these before acting

    @property
    def meets_target(self) -> bool:
        """Whether a span as long as the operator's limit does. See `in_range` before relying on it."""
        return self.case.allowable_span_m <= self.span_at_target_m

    @property
    def longest_beam_m(self) -> float:
        """A longer span hangs partly like a cable, which the formulas leave out."""
        return span.MAX_SLENDERNESS * self.case.diameter_mm / 1000

    @property
    def in_range(self) -> bool:
        """Whether `span_at_target_m` is short enough to act as a beam."""
        return self.span_at_target_m <= self.longest_beam_m

    @property
    def long_spans(self) -> pd.DataFrame:
        """The rows of `spans` that are over the limit or miss the target, the longest first."""
        if self.spans.empty:
            return self.spans
        too_long = self.spans[self.spans.over_limit | self.spans.over_target]
        return too_long.sort_values("length_m", ascending=False, kind="stable")


def screen_spans(case: SpanCase, survey: Survey | None = None, *, rng: Rng = None) -> SpanScreening:
    """Find the longest span that meets the target, judge the operator's limit by it, and count the longer spans.

    A span fails if in-line or cross-flow vibration starts, or the steel yields. `span_at_target_m` is the length in
    metres at which the yearly probability of any of these is `target_pf`; it is sampled, and good to about 1 %.

    The share of spans over the limit comes from the case's distribution of lengths. Given a `survey` of at least 10
    spans from `inputs.read_survey`, it comes from the best fit to that instead, and each span is judged too.

    The result's `warnings` say where it cannot be trusted. None is raised as a Python warning. If pressure alone
    yields the steel too often for any span to meet the target, it raises `ValueError`.

    >>> screening = screen_spans(SpanCase(allowable_span_m=20), rng=1)
    >>> screening.meets_target, round(screening.span_at_target_m), screening.governing_mode
    (False, 16, 'in-line')
    """
    limit_m = case.allowable_span_m
    if survey is None:
        fitted: Sequence[Fit] = ()
        family = case.span_distribution
        lengths = reliability.from_moments(family, case.span_mean_m, case.span_sd_m)
    else:
        fitted = _fit(survey.length_m)
        family, lengths = fitted[0].family, fitted[0].distribution
    pf_span = float(lengths.sf(limit_m))
    onsets_m = _onsets_m(case)

    with _warnings.collected() as warnings:
        if case.pipe.weight_n_m <= 0:
            warnings.append("This pipe floats. The results take it as held down at both ends of the span.")
        span.warn_if_slender(case.pipe, onsets_m.min())
        if onsets_m.min() < limit_m:
            warnings.append(
                f"A span of the allowable {limit_m:g} m vibrates at the design speeds: motion starts at "
                f"{onsets_m.min():.1f} m."
            )
        found = capacity(case.at_sea, rng=rng)
        at_target_m, governing = found.allowable(case.target_pf)

    spans, fits, interval = pd.DataFrame(), pd.DataFrame(), None
    if survey is not None:
        spans, fits = (
            _spans(survey, found, limit_m, at_target_m),
            _ranking(fitted, len(survey.length_m), limit_m),
        )
        low, high = stats.binomtest(int(spans.over_limit.sum()), len(spans)).proportion_ci()
        interval = float(low), float(high)
        if not low <= pf_span <= high:
            warnings.append(
                "Even the best fit misses the share of spans over the limit. Trust the count, not pf_span."
            )

    modes = {
        "mode": list(MODES),
        "at_design_values_m": [float(length) for length in case.at_sea.critical_lengths().values()],
        "at_target_m": [float(found.length_m(case.target_pf, mode)) for mode in MODES],
    }
    return SpanScreening(
        case=case,
        span_at_target_m=at_target_m,
        governing_mode=governing,
        pf_at_allowable_span=float(found.pf(limit_m)),
        in_line_span_m=float(onsets_m[0]),
        cross_flow_span_m=float(onsets_m[1]),
        cross_flow_wave_span_m=float(onsets_m[2]),
        pf_span=pf_span,
        span_family=family,
        span_lengths=lengths,
        modes=pd.DataFrame(modes),
        spans=spans,
        fits=fits,
        fitted=tuple(fitted),
        over_limit_interval=interval,
        capacity=found,
        warnings=tuple(warnings),
    )


def _onsets_m(case: SpanCase) -> Array:
    """In-line and cross-flow in the current, and cross-flow in current and waves together."""
    in_line, cross_flow = case.in_line_reduced_velocity, case.cross_flow_reduced_velocity
    return span.critical_length(
        case.pipe,
        current_m_s=[case.current_m_s, case.current_m_s, case.current_m_s + case.wave_m_s],
        reduced_velocity=[in_line, cross_flow, cross_flow],
        end_constant=case.end_constant,
        warn=False,
    )


def _fit(length_m: Array) -> list[Fit]:
    if len(length_m) < _FEWEST_SPANS or np.ptp(length_m) < 0.01:
        extent = f", from {length_m.min():g} to {length_m.max():g} m" if len(length_m) else ""
        raise ValueError(
            f"survey must hold at least {_FEWEST_SPANS} spans, not all equally long, to fit a distribution; got "
            f"{len(length_m)}{extent}"
        )
    return reliability.fit(length_m)


def _ranking(fitted: Sequence[Fit], count: int, limit_m: float) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "family": [fit.family for fit in fitted],
            "AIC above the best": [fit.aic - fitted[0].aic for fit in fitted],
            "KS": [fit.ks for fit in fitted],
            "AD": [fit.anderson for fit in fitted],
            "expected over the limit": [count * fit.distribution.sf(limit_m) for fit in fitted],
        }
    )


def _spans(survey: Survey, found: Capacity, limit_m: float, at_target_m: float) -> pd.DataFrame:
    spans = pd.DataFrame(
        {
            "line": survey.lines,
            "length_m": survey.length_m,
            "pf": found.pf(survey.length_m),
            "over_limit": survey.length_m > limit_m,
            "over_target": survey.length_m > at_target_m,
        }
    )
    if survey.start_m is not None:
        spans.insert(1, "start_m", survey.start_m)
    return spans
