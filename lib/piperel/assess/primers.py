"""The cases of the book's primers, and how each judges what its notebook has computed.

A primer teaches a calculation, so that calculation is in its notebook. The case holds the parameters, with the
notebook's values as defaults, and refuses impossible ones. Its `judge` gives the result a status and notices.
"""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

import numpy as np
from scipy import stats

from piperel import AccuracyWarning, InputError
from piperel._checks import Array, checked
from piperel._notices import Judged, Notice, Verdict, blocking, caution
from piperel._quantities import Seeded, confirmed_param, param
from piperel._quantities.case import declared
from piperel._quantities.unchanged_defaults import SPREADS
from piperel.assess._warnings import collected
from piperel.assess.decisions import judge, years_within
from piperel.assess.tails import TailCase
from piperel.physics import burst
from piperel.physics.span import MAX_SLENDERNESS
from piperel.reliability import ConvergenceError, Estimate, FormResult, Lifetime, SormResult, Update

__all__ = [
    "DecisionCase",
    "FormCase",
    "Judgement",
    "LifetimeCase",
    "RareEventCase",
    "SamplingCase",
    "SurrogateCase",
    "TailCase",
    "UpdatingCase",
]

LEAST_PF = 1e-10  # that the surrogate resolves
_FEWEST_FAILURES = 10
_LEAKS_FIRST = 0.25  # of the burst pressure of the intact pipe, of which 0.2 is left at a leak
_SURPRISE = 0.01
_DISAGREE = 1.25
# Narrower than elsewhere, since a rate in inches would pass for a slow one.
_ACTIVE_PITS = 0.02, 3, "active pits deepen by 0.02 to 3 mm a year"

_site = partial(param, role="site", above=0)
_main = partial(param, role="main", above=0)
_probability = partial(param, at_least=0, at_most=1)
_pressure_sd = partial(_main, help="standard deviation of the annual maximum pressure", basis="difference")
_target = partial(param, help="maximum allowable annual probability of failure", role="main", below=0.5)


@dataclass(frozen=True)
class Judgement(Judged):
    """What a primer's case makes of a result."""

    warnings: tuple[Notice, ...]  # those of the case and of the result; read them before acting
    numbers_verdict: Verdict = (
        "undecided"  # or "meets" or "misses", by the numbers alone; None if there is no target
    )


@dataclass(frozen=True, kw_only=True)
class _Pipe(Seeded):
    diameter_mm: float = param(610.0, "outside diameter", "pipe", above=0, basis="OD")
    confirmed: Sequence[str] | None = confirmed_param()

    def _judged(self, verdict: Any, notices: Sequence[Notice] = ()) -> Judgement:
        return Judgement((*self.review(), *notices), verdict)

    # Notebooks that were downloaded from version 2 hold their parameters in a dictionary, and call these three.

    @classmethod
    def _example(cls) -> dict[str, Any]:
        tied = "pipe", "site"
        return {n: each.example for n, _, each in declared(cls) if each.role in tied or n in SPREADS.values()}

    @classmethod
    def _reviewed(cls, show: Callable, given: Mapping[str, Any], seed: int, confirmed: Any) -> list[Notice]:
        notices = cls(**given, seed=seed, confirmed=confirmed).review()
        for notice in notices:
            show(notice)
        return notices

    @classmethod
    def _of(cls, given: Self | Mapping[str, Any]) -> Self:
        return cls(**given, confirmed=list(given)) if isinstance(given, Mapping) else given


@dataclass(frozen=True, kw_only=True)
class _UncertainPipe(_Pipe):
    strength_mpa: float = _site(450.0, "mean yield strength")
    strength_sd_mpa: float = _main(25.0, "standard deviation of the yield strength")
    pressure_mpa: float = _site(7.0, "mean of the annual maximum pressure", basis="gauge")


@dataclass(frozen=True, kw_only=True)
class _IntactPipe(_UncertainPipe):
    pressure_sd_mpa: float = _pressure_sd(0.7)
    wall_mm: float = _site(6.4, "mean wall thickness")
    wall_sd_mm: float = _main(0.25, "standard deviation of the wall thickness")

    def _check(self) -> None:
        checked("wall_mm", self.wall_mm, below=self.diameter_mm / 2)
        checked("wall_sd_mm", self.wall_sd_mm, at_most=self.wall_mm / 8)


@dataclass(frozen=True, kw_only=True)
class _GroovedPipe(_UncertainPipe):
    strength_mpa: float = _site(520.0, "mean tensile strength")
    strength_sd_mpa: float = _main(40.0, "standard deviation of the strength, with the burst formula's error")
    pressure_sd_mpa: float = _pressure_sd(0.4, at_most="pressure_mpa")
    wall_mm: float = _site(9.5, "wall thickness")
    depth_mm: float = param(1.5, "depth of each defect, as measured at the inspection", "site", at_least=0)

    def _check(self) -> None:
        checked("wall_mm", self.wall_mm, below=self.diameter_mm / 2)
        checked("depth_mm", self.depth_mm, below=self.wall_mm)
        checked("strength_sd_mpa", self.strength_sd_mpa, at_most=self.strength_mpa / 2)

    @property
    def _intact_mpa(self) -> float:
        return 2 * self.strength_mpa * self.wall_mm / self.diameter_mm

    def _leak(self) -> list[Notice]:
        text = (
            "At so low a pressure, a groove exceeds 80 % of the wall, which counts as a leak, about as soon as it "
            "bursts or sooner. A leak is likelier than any failure here; the chapter inspection counts both."
        )
        return [blocking(text, "pressure_mpa")] if self.pressure_mpa < _LEAKS_FIRST * self._intact_mpa else []


@dataclass(frozen=True, kw_only=True)
class SamplingCase(_IntactPipe):
    """The primer `sampling`: an intact pipe that may yield."""

    samples: int = param(100_000, "size of the main Monte Carlo run", at_least=1000, at_most=1e8)

    def judge(self, counted: Estimate) -> Judgement:
        """There is no target. Too few failures earn only a caution, as the primer's answer comes from integration.

        Args:
            counted: the result of `monte_carlo`

        Returns:
            a `Judgement`

        >>> SamplingCase().judge(Estimate("Monte Carlo", 3e-5, (6e-6, 9e-5), calls=100_000)).notices[0].level
        'caution'
        """
        text = "Fewer than ten samples failed, so only the interval means anything. Raise samples, or see rare_events."
        few = counted.pf * counted.calls < _FEWEST_FAILURES
        return self._judged(None, [caution(text, "samples")] if few else [])


@dataclass(frozen=True, kw_only=True)
class FormCase(_IntactPipe):
    """The primer `form`: an intact pipe that may yield, and a target."""

    strength_sd_mpa: float = _main(35.0, "standard deviation of the yield strength")
    pressure_sd_mpa: float = _pressure_sd(0.5)
    wall_mm: float = _site(8.7, "mean wall thickness")
    wall_sd_mm: float = _main(0.35, "standard deviation of the wall thickness")
    correlation: float = _main(0.0, "Pearson correlation of strength and wall thickness", above=-1, below=1)
    target_pf: float = _target(1e-6, at_least=1e-12)

    def _check(self) -> None:
        super()._check()
        checked("strength_sd_mpa", self.strength_sd_mpa, at_most=self.strength_mpa / 2)

    def judge(self, first: FormResult, second: SormResult, sampled: Estimate) -> Judgement:
        """The target is met, or missed, only if all three methods agree.

        Args:
            first: the result of `form`
            second: the result of `sorm`
            sampled: the result of a sampling method

        Returns:
            a `Judgement`

        >>> from piperel.reliability import importance_sampling, normal, sorm
        >>> problem = lambda u: 5 - u, {"u": normal(0, 1)}
        >>> second = sorm(*problem)
        >>> FormCase().judge(second.form, second, importance_sampling(*problem, rng=1)).status
        'meets target'
        """
        verdict, target_pf = judge(sampled, self.target_pf), self.target_pf
        agree = all(r.pf <= target_pf if verdict == "meets" else r.pf > target_pf for r in (first, second))
        return self._judged(verdict if agree else "undecided")


@dataclass(frozen=True, kw_only=True)
class RareEventCase(_Pipe):
    """The primer `rare_events`: one corrosion defect, which may leak or rupture."""

    wall_mm: float = _site(9.5, "wall thickness")
    strength_mpa: float = _site(520.0, "tensile strength")
    pressure_mpa: float = _site(7.0, "operating pressure", basis="gauge")
    length_mm: float = param(100.0, "axial length of the defect", "site", at_least=0)
    depth_mm: float = param(4.4, "measured depth of the defect", "site", at_least=0, at_most="wall_mm")
    depth_sd_mm: float = _main(0.75, "standard deviation of the true depth about the measured one")
    model_cov: float = param(0.16, "coefficient of variation of the burst model error", above=0, at_most=1)
    samples: int = param(2000, "points of importance sampling or a subset level", at_least=100, at_most=1e5)

    def _check(self) -> None:
        checked("wall_mm", self.wall_mm, below=self.diameter_mm / 2)
        least_sd_mm = (0.8 * self.wall_mm - self.depth_mm) / 36
        if self.depth_sd_mm < least_sd_mm:
            raise InputError(
                f"depth_sd_mm must be at least {least_sd_mm:.3g} for this defect; got {self.depth_sd_mm:g}. "
                "Its leak is too unlikely for FORM to find. The chapter inspection takes any defect.",
                names=["depth_sd_mm"],
            )

    def review(self) -> list[Notice]:
        """The notices of any case, and one for a defect outside the range of the burst formula."""
        sizes = "diameter_mm", "wall_mm", "strength_mpa", "length_mm", "depth_mm"
        with collected() as outside:
            burst.failure_pressure("dnv", **{name: getattr(self, name) for name in sizes})
        return [*super().review(), *(blocking(text, "depth_mm") for text in outside)]

    def judge(self, best: Estimate) -> Judgement:
        """There is no target, but an estimate that has not converged is inconclusive.

        Args:
            best: the result of `failure_probability`

        Returns:
            a `Judgement`

        >>> RareEventCase().judge(Estimate("counted", 0, (0, 4e-6), calls=10**6, converged=False)).status
        'inconclusive'
        """
        return self._judged(None if best.converged else "undecided")


@dataclass(frozen=True, kw_only=True)
class UpdatingCase(_GroovedPipe):
    """The primer `updating`: a groove of unknown depth, and three kinds of evidence about it."""

    depth_mm: float = param(3.5, "depth that the dig measures", "site", at_least=0)
    depth_mean_mm: float = _site(1.0, "prior mean depth of the corrosion", below="wall_mm")
    test_pressure_mpa: float = _site(8.75, "pressure that the pipe holds in the hydrotest", basis="gauge")
    depth_sd_mm: float = param(0.3, "standard deviation of the dig's measurement", above=0)
    detection_mm: float = param(2.5, "depth that the inspection tool finds nine times in ten", above=0)
    target_pf: float = _target(1e-4, role="advanced", at_least=1e-12)

    def _check(self) -> None:
        super()._check()
        checked("test_pressure_mpa", self.test_pressure_mpa, below=float(f"{self._intact_mpa:.4g}"))

    def judge(self, prior: Estimate, updates: Mapping[str, Update]) -> Judgement:
        """The verdict is that of the prior, since the case does not say which evidence has really been seen.

        For the same reason, the target is met only if it would still be met after each piece of evidence.

        Args:
            prior: the probability of failure with no evidence
            updates: the result of `updated_probability` for each piece of evidence; the hydrotest's is "test"

        Returns:
            a `Judgement`

        >>> from piperel.reliability import normal, updated_probability
        >>> tested = updated_probability(lambda r: r - 7, {"r": normal(10, 1)}, survived=[lambda r: r - 6], rng=1)
        >>> UpdatingCase().judge(Estimate("exact", 1.35e-3, (1.35e-3, 1.35e-3), calls=0), {"test": tested}).status
        'misses target'
        """
        verdict, notices = judge(prior, self.target_pf), self._leak()
        if verdict == "meets" and any(judge(each, self.target_pf) != "meets" for each in updates.values()):
            verdict = "undecided"
        # A reading is an exponential depth plus a normal error.
        reading = stats.exponnorm(self.depth_mean_mm / self.depth_sd_mm, scale=self.depth_sd_mm)
        if reading.sf(self.depth_mm) < _SURPRISE:
            text = (
                f"A depth_mm of {self.depth_mm:g} would be a surprise with a depth_mean_mm of "
                f"{self.depth_mean_mm:g}. If it was really measured, that prior is too hopeful, and all four "
                "probabilities are too low. Raise depth_mean_mm."
            )
            notices.append(blocking(text, "depth_mean_mm", "depth_mm"))
        if (survival := updates["test"].evidence) < 0.9:
            text = f"The test is likely to do harm: it bursts {1 - survival:.0%} of such pipes."
            notices.append(caution(text, "test_pressure_mpa"))
        return self._judged(verdict, notices)


@dataclass(frozen=True, kw_only=True)
class LifetimeCase(_GroovedPipe):
    """The primer `lifetime`: a line whose grooves deepen year by year."""

    depth_sd_mm: float = _main(0.5, "standard deviation of the true depth about the measured one")
    depth_rate_mm_yr: float = _site(0.1, "mean growth rate in depth", plausible=_ACTIVE_PITS)
    defects: int = _site(10, "number of defects in the line, all alike", at_most=1e6)
    years: int = param(25, "how far to look ahead", "main", at_least=2, at_most=100)
    target_pf: float = _target(1e-3, help="maximum annual failure probability of the line", at_least=1e-9)
    step_sd_mm: float = param(0.1, "standard deviation of one year's growth", above=0, plausible=_ACTIVE_PITS)
    rate_cov: float = param(0.3, "coefficient of variation of the mean growth rate", above=0, at_most=2)

    def _check(self) -> None:
        super()._check()
        rate = self.depth_rate_mm_yr
        checked("step_sd_mm", self.step_sd_mm, at_least=rate / 100, at_most=10 * rate)

    def judge(self, life: Lifetime) -> Judgement:
        """The target is met if it is in every year, and missed if it is in any. The defects share it equally.

        Args:
            life: the result of `lifetime` for one defect, for every year from 1

        Returns:
            a `Judgement`

        >>> from piperel.reliability import lifetime, normal
        >>> LifetimeCase().judge(lifetime(lambda r, t: r - t, {"r": normal(6, 1)}, [1, 2, 3], rng=1)).status
        'misses target'
        """
        allowed_pf, notices = self.target_pf / self.defects, self._leak()
        if not life.converged:
            notices.append(blocking("The sampling fell short of its accuracy, so the year may be too late."))
        within = years_within(life, allowed_pf) == len(life.times)
        exceeds = any(life.hazard_interval[:, 0] > allowed_pf)
        return self._judged("meets" if within else "misses" if exceeds else "undecided", notices)


@dataclass(frozen=True, kw_only=True)
class DecisionCase(_UncertainPipe):
    """The primer `decisions`: the wall of a new line, and the inspection of a suspected defect in an old one."""

    pressure_sd_mpa: float = _pressure_sd(0.35)
    wall_cov: float = _main(0.03, "coefficient of variation of the wall thickness", at_most=0.1)
    target_pf: float = _target(1e-6, help="maximum annual probability of failure per km", at_least=1e-10)
    steel_price_per_t: float = _main(1500.0, "price of the pipe, laid")
    failure_price: float = _site(2e7, "total cost of one failure")
    discount_rate: float = _probability(0.03, "annual discount rate of future costs")
    years: int = param(50, "service life", at_least=1, at_most=1000)
    defect_probability: float = _probability(0.01, "probability of the suspected defect, which fails if left")
    repair_price: float = param(150_000.0, "cost of repairing the suspected defect", at_least=0)
    inspection_price: float = param(30_000.0, "cost of inspecting the suspected defect first", at_least=0)
    detection_probability: float = _probability(0.9, "probability of an alarm if the defect is there")
    false_alarm_probability: float = _probability(0.1, "probability of an alarm if there is no defect")

    def _check(self) -> None:
        checked("strength_sd_mpa", self.strength_sd_mpa, at_most=self.strength_mpa / 4)
        checked("pressure_mpa", self.pressure_mpa, at_most=self.strength_mpa / 10)  # a thin wall
        checked("pressure_sd_mpa", self.pressure_sd_mpa, at_most=self.pressure_mpa / 2)

    def judge(self, wall_mm: float, sampled: Estimate, joints: int) -> Judgement:
        """Whether sampling confirms that the chosen wall meets the target.

        Args:
            wall_mm (mm): the mean wall thickness that was chosen
            sampled: the probability of failure of one pipe joint with that wall
            joints (whole number): pipe joints in a kilometre

        Returns:
            a `Judgement`

        >>> DecisionCase().judge(9.0, Estimate("counted", 9e-9, (8e-9, 1e-8), calls=10_000), joints=84).status
        'meets target'
        """
        notices = []
        if wall_mm < self.diameter_mm / 100:
            text = (
                "This wall is under a hundredth of the diameter. Handling, denting or collapse will ask for more than "
                "the pressure does."
            )
            notices.append(blocking(text, "pressure_mpa", "diameter_mm"))
        if self.failure_price < 10 * max(self.repair_price, self.steel_price_per_t):
            text = (
                "failure_price is less than ten times repair_price or steel_price_per_t. Are all prices in one "
                "currency, and none in thousands or millions?"
            )
            notices.append(blocking(text, "failure_price", "repair_price", "steel_price_per_t"))
        return self._judged(judge(sampled, self.target_pf / joints), notices)


@dataclass(frozen=True, kw_only=True)
class SurrogateCase(_Pipe):
    """The primer `surrogates`: a free span on elastic soil, which a current may set vibrating."""

    diameter_mm: float = param(406.4, "outside diameter of the steel", "pipe", above=0, basis="OD")
    wall_mm: float = _site(12.7, "wall thickness")
    concrete_mm: float = param(50.0, "thickness of the concrete coating", "site", at_least=0)
    contents_kg_m3: float = param(800.0, "density of the contents", "site", at_least=0)
    span_m: float = _site(19.0, "length of the span, as surveyed")
    span_sd_m: float = _main(1.2, "standard deviation of the true span length about the surveyed one")
    soil_mn_m2: float = _site(10.0, "mean soil stiffness: force per metre of pipe and metre of movement")
    soil_cov: float = _main(0.5, "coefficient of variation of the soil stiffness", at_most=2)
    current_m_s: float = _site(0.5, "mean of the annual maximum current across the pipe")
    current_cov: float = param(0.2, "coefficient of variation of the maximum current", above=0, at_most=1)
    in_line_onset: float = param(1.0, "reduced velocity at which in-line vibration starts", above=0)
    target_pf: float = param(1e-4, "maximum annual probability of vibration", at_least=1e-8, below=0.5)
    max_calls: int = param(100, "maximum number of model runs for the surrogate", at_least=10, at_most=300)

    def _check(self) -> None:
        checked("wall_mm", self.wall_mm, below=self.diameter_mm / 2)
        checked("span_sd_m", self.span_sd_m, at_most=self.span_m / 2)

    def judge(self, learned: Estimate, integrated_pf: float) -> Judgement:
        """The target is met only if the integration of the full model meets it too.

        Args:
            learned: the result of `active_learning`
            integrated_pf (no unit): the same probability, by integration of the full model

        Returns:
            a `Judgement`

        >>> SurrogateCase().judge(Estimate("learned", 9e-5, (8e-5, 9.9e-5), calls=30), 1.1e-4).status
        'inconclusive'
        """
        verdict, (low, high), notices = judge(learned, self.target_pf), learned.interval, []
        if verdict == "meets" and not integrated_pf <= self.target_pf:
            verdict = "undecided"
        agree = low / _DISAGREE <= integrated_pf <= high * _DISAGREE
        if max(high, integrated_pf) > LEAST_PF and not agree:
            text = "The surrogate and the integration of the full model disagree. Go by the higher."
            notices.append(caution(text) if integrated_pf < low else blocking(text))
        if not learned.converged:
            text = "The surrogate is not yet sure. Raise max_calls, or go by the integration."
            notices.append(blocking(text, "max_calls"))
        if self.span_m > MAX_SLENDERNESS * self.diameter_mm / 1000:
            text = f"A span_m of more than {MAX_SLENDERNESS:g} diameters hangs partly like a cable, unlike this model."
            notices.append(blocking(text, "span_m"))
        return self._judged(verdict, notices)


def within_range(depth_mm: Array, wall_mm: float) -> Array:
    """The burst formula ends at 85 % of the wall, so a deeper defect, which has leaked anyway, is held there."""
    deepest_mm, rounding_mm = 0.85 * wall_mm, 0.002 * wall_mm
    # The lesser of the two depths, with the corner rounded: the search of FORM cannot settle on a corner.
    held_mm = deepest_mm - rounding_mm * np.logaddexp(0, (deepest_mm - depth_mm) / rounding_mm)
    return np.maximum(held_mm, 0)


@contextmanager
def for_comparison() -> Iterator[None]:
    """Around a method that the answer does not rest on, so that its warnings are only cautions."""
    with collected("caution") as notices:
        yield
    for notice in notices:
        warnings.warn(AccuracyWarning(notice), stacklevel=3)


@contextmanager
def explaining_no_design_point(pressure_mpa: float, model_cov: float) -> Iterator[None]:
    try:
        with for_comparison():
            yield
    except ConvergenceError:
        raise InputError(
            f"FORM finds no design point for rupture at a pressure_mpa of {pressure_mpa:g} and a model_cov of "
            f"{model_cov:g}: it is all but impossible, or all but certain. Check the units of the pipe and the "
            "pressure. The chapter inspection takes any defect.",
            names=["pressure_mpa", "model_cov"],
        ) from None
