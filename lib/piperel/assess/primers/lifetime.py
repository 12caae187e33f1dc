"""The case of the primer `lifetime`."""

from dataclasses import dataclass

from piperel._checks import checked
from piperel._notices import blocking
from piperel._quantities import param
from piperel.assess.decisions import years_within
from piperel.assess.primers._pipes import GroovedPipe, Judgement, main, site, target
from piperel.reliability import Lifetime

# Narrower than elsewhere, since a rate in inches would pass for a slow one.
_ACTIVE_PITS = 0.02, 3, "active pits deepen by 0.02 to 3 mm a year"


@dataclass(frozen=True, kw_only=True)
class LifetimeCase(GroovedPipe):
    """The primer `lifetime`: a line whose grooves deepen year by year."""

    depth_sd_mm: float = main(0.5, "standard deviation of the true depth about the measured one")
    depth_rate_mm_yr: float = site(0.1, "mean growth rate in depth", plausible=_ACTIVE_PITS)
    defects: int = site(10, "number of defects in the line, all alike", at_most=1e6)
    years: int = param(25, "how far to look ahead", "main", at_least=2, at_most=100)
    target_pf: float = target(1e-3, help="maximum annual failure probability of the line", at_least=1e-9)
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
