"""The standard sizes and steel grades of line pipe. It imports no numerics.

We have not read API 5L, ISO 3183 or ASME B36.10M. The grades are quoted from memory; the sizes are tested against
the tables of `fluids`.
"""

import re

from piperel._units import BY_SYMBOL

DEEP_DENT_PCT = 6  # of the diameter: the limit for a plain dent in ASME B31.8, from memory

# The outside diameter in inches, by nominal pipe size (NPS). From NPS 14 on, the two are equal.
OUTSIDE_IN: dict[float, float] = {0.5: 0.84, 0.75: 1.05, 1: 1.315, 1.25: 1.66, 1.5: 1.9, 2: 2.375, 2.5: 2.875}
OUTSIDE_IN |= {3: 3.5, 3.5: 4, 4: 4.5, 5: 5.563, 6: 6.625, 8: 8.625, 10: 10.75, 12: 12.75}
OUTSIDE_IN |= {size: size for size in range(14, 81, 2)}
NPS_OF_DN: dict[float, float] = {15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5, 80: 3, 90: 3.5}
NPS_OF_DN |= {25 * size: size for size in OUTSIDE_IN if size >= 4}

# The specified minimum yield and tensile strengths. A US grade has the round values in ksi that US listings state,
# which are up to 2 % below those of its metric twin.
_US_KSI = {"A25": (25, 45), "A": (30, 48), "B": (35, 60), "X42": (42, 60), "X46": (46, 63), "X52": (52, 66)}
_US_KSI |= {"X56": (56, 71), "X60": (60, 75), "X65": (65, 77), "X70": (70, 82), "X80": (80, 90)}
_US_KSI |= {"X90": (90, 100), "X100": (100, 110), "X120": (120, 132)}
_METRIC_UTS_MPA = {175: 310, 210: 335, 245: 415, 290: 415, 320: 435, 360: 460, 390: 490, 415: 520, 450: 535}
_METRIC_UTS_MPA |= {485: 570, 555: 625, 625: 695, 690: 760, 830: 915}

_KSI = BY_SYMBOL["ksi"].size
GRADES_MPA = {name: {"SMYS": smys * _KSI, "UTS": uts * _KSI} for name, (smys, uts) in _US_KSI.items()}
GRADES_MPA |= {f"L{smys}": {"SMYS": smys, "UTS": uts} for smys, uts in _METRIC_UTS_MPA.items()}

# The letters after a grade are its delivery condition, which changes neither minimum.
_GRADE = re.compile(r"(?:API(?:5L)?|ISO3183|5L)?(?:GRADE|GR)?([XL]\d+|A25|A|B)(?:[NQMR][BEOS]?)?(?:PSL[12])?")


def grade_named(text: str) -> str | None:
    """The grade that a text spells, be it in the table or not.

    >>> grade_named("API 5L X-65M"), grade_named("Gr. B"), grade_named("52")
    ('X65', 'B', None)
    """
    found = _GRADE.fullmatch(re.sub(r"[\s.-]", "", text.upper()))
    return found[1] if found else None
