"""The case of the primer `updating`."""

from collections.abc import Mapping
from dataclasses import dataclass

from scipy import stats

from piperel._checks import checked
from piperel._notices import blocking, caution
from piperel._quantities import param
from piperel.assess.decisions import judge
from piperel.assess.primers._pipes import GroovedPipe, Judgement, site, target
from piperel.reliability import Estimate, Update

_SURPRISE = 0.01


@dataclass(frozen=True, kw_only=True)
class UpdatingCase(GroovedPipe):
    """The primer `updating`: a groove of unknown depth, and three kinds of evidence about it."""

    depth_mm: float = param(3.5, "depth that the dig measures", "site", at_least=0)
    depth_mean_mm: float = site(1.0, "prior mean depth of the corrosion", below="wall_mm")
    test_pressure_mpa: float = site(8.75, "pressure that the pipe holds in the hydrotest", basis="gauge")
    depth_sd_mm: float = param(0.3, "standard deviation of the dig's measurement", above=0)
    detection_mm: float = param(2.5, "depth that the inspection tool finds nine times in ten", above=0)
    target_pf: float = target(1e-4, role="advanced", at_least=1e-12)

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
