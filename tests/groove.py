"""The groove of the primer `lifetime`, and its probabilities by quadrature, which shares no code with the library."""

import numpy as np
from scipy import stats

from piperel import reliability


def problem(case):
    def margin(S, a_0, K, G, p):
        return 2 * S * (case.wall_mm - a_0 - K * G) / case.diameter_mm - p

    return margin, {
        "S": reliability.lognormal(case.strength_mpa, case.strength_sd_mpa),
        "a_0": reliability.normal(case.depth_mm, case.depth_sd_mm),
        "K": reliability.lognormal(1, case.rate_cov),
        "G": reliability.GammaProcess(case.depth_rate_mm_yr, case.step_sd_mm),
        "p": reliability.gumbel(case.pressure_mpa, case.pressure_sd_mpa),
    }


def _lognormal(mean, sd, points):
    z, sigma = np.linspace(-10, 10, points), np.sqrt(np.log1p((sd / mean) ** 2))
    return mean * np.exp(sigma * z - sigma**2 / 2), stats.norm.pdf(z) * (z[1] - z[0])


def failing(case, years):
    """For each year, the probability that the margin is negative, whatever came before.

    The hazard cannot exceed it. The probability of having failed lies between it and its running sum.
    """
    scale = case.pressure_sd_mpa * np.sqrt(6) / np.pi
    pressure = stats.gumbel_r(case.pressure_mpa - np.euler_gamma * scale, scale)
    (S, of_S), (K, of_K) = (
        _lognormal(case.strength_mpa, case.strength_sd_mpa, 401),
        _lognormal(1, case.rate_cov, 201),
    )
    step_mm = 0.01
    depth_mm = np.arange(-12 * case.depth_sd_mm, case.wall_mm + 12 * case.depth_sd_mm, step_mm)
    with np.errstate(over="ignore"):
        at_depth = pressure.sf(2 * np.outer(case.wall_mm - depth_mm, S) / case.diameter_mm) @ of_S
    edges_mm = np.append(0, np.arange(step_mm / 2, case.wall_mm, step_mm))
    grown_mm = step_mm * np.arange(len(edges_mm))
    after_growth = (
        stats.norm.pdf(depth_mm - grown_mm[:, None], case.depth_mm, case.depth_sd_mm) @ at_depth * step_mm
    )
    shape, scale = (case.depth_rate_mm_yr / case.step_sd_mm) ** 2, case.step_sd_mm**2 / case.depth_rate_mm_yr
    beyond = np.array(
        [stats.gamma.sf(edges_mm[:, None] / K, shape * year, scale=scale) @ of_K for year in years]
    )
    return -np.diff(beyond, append=0) @ after_growth
