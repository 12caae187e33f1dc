"""The wall of a section of many tubes: by the coefficients of Bouali and others (2007), and from its probability.

Equation numbers are theirs; `physics.wall` gives the reference. The only failure is rupture of sound pipe.
`design_wall` answers; the rest are its steps.
"""

from piperel.assess.wall.case import WallCase
from piperel.assess.wall.design import WallDesign, design_wall
from piperel.assess.wall.limits import Stresses
from piperel.assess.wall.method import (
    Section,
    required_reserve,
    safety_characteristic,
    scale_coefficient,
    tolerance_factor,
    tube_target,
)
from piperel.assess.wall.probability import STRENGTH_MODELS, exact_wall, section_probability, tube_probability
from piperel.assess.wall.sizing import Sizing, size
from piperel.assess.wall.specimens import Steel, summarise_specimens

__all__ = [
    "STRENGTH_MODELS",
    "Section",
    "Sizing",
    "Steel",
    "Stresses",
    "WallCase",
    "WallDesign",
    "design_wall",
    "exact_wall",
    "required_reserve",
    "safety_characteristic",
    "scale_coefficient",
    "section_probability",
    "size",
    "summarise_specimens",
    "tolerance_factor",
    "tube_probability",
    "tube_target",
]
