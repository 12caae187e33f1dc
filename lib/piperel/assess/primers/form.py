"""The case of the primer `form`."""

from dataclasses import dataclass

from piperel._checks import checked
from piperel.assess.decisions import judge
from piperel.assess.primers._pipes import IntactPipe, Judgement, main, pressure_sd, site, target
from piperel.reliability import Estimate, FormResult, SormResult


@dataclass(frozen=True, kw_only=True)
class FormCase(IntactPipe):
    """The primer `form`: an intact pipe that may yield, and a target."""

    strength_sd_mpa: float = main(35.0, "standard deviation of the yield strength")
    pressure_sd_mpa: float = pressure_sd(0.5)
    wall_mm: float = site(8.7, "mean wall thickness")
    wall_sd_mm: float = main(0.35, "standard deviation of the wall thickness")
    correlation: float = main(0.0, "Pearson correlation of strength and wall thickness", above=-1, below=1)
    target_pf: float = target(1e-6, at_least=1e-12)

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
