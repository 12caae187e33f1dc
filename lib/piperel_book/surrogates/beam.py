"""A span as a finite-element beam, whose two shoulders rest on springs. No axial force acts on it."""

import numpy as np
from scipy import linalg

from piperel._checks import Array
from piperel.physics.span import Section

_ELEMENTS = 10  # in half of the span, and in a shoulder
_SHOULDER = 8  # lengths over which a deflection of the beam on springs dies away by e


def lowest_frequency_hz(pipe: Section, span_m: float, soil_mn_m2: float) -> float:
    """The lowest mode is symmetric, so half of the beam is enough. Its far end is clamped."""
    stiffness_n_m2, mass_kg_m = float(pipe.stiffness_n_m2), float(pipe.effective_kg_m)
    soil_n_m2 = soil_mn_m2 * 1e6
    decay_m = (4 * stiffness_n_m2 / soil_n_m2) ** 0.25
    free = [(span_m / 2 / _ELEMENTS, 0.0)] * _ELEMENTS
    resting = [(_SHOULDER * decay_m / _ELEMENTS, soil_n_m2)] * _ELEMENTS
    size = 2 * (2 * _ELEMENTS + 1)  # each node has a deflection and a slope
    stiffness, mass = np.zeros((size, size)), np.zeros((size, size))
    for number, (length_m, spring_n_m2) in enumerate(free + resting):
        bending, spread = _element(length_m)
        block = np.s_[2 * number : 2 * number + 4, 2 * number : 2 * number + 4]
        stiffness[block] += stiffness_n_m2 * bending + spring_n_m2 * spread
        mass[block] += mass_kg_m * spread
    moving = np.r_[0, 2 : size - 2]  # no slope at the middle
    kept = np.ix_(moving, moving)
    # The largest eigenvalue of the inverse problem keeps its digits where the elements differ greatly in length.
    inverse = linalg.eigvalsh(mass[kept], stiffness[kept])[-1]
    return float(1 / np.sqrt(inverse) / (2 * np.pi))


def _element(h: float) -> tuple[Array, Array]:
    """The integrals of the products of a cubic element's curvatures, and of its shapes."""
    bending = [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
    spread = [[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]
    lengths = np.outer([1, h, 1, h], [1, h, 1, h])
    return lengths * bending / h**3, lengths * spread * h / 420
