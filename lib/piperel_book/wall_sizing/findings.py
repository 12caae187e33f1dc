"""What the paper gets right, and each cause of a difference."""

from piperel.report import Finding

HOLDS = (
    "Its central idea is sound: a section is weaker than a tube, and a tube weaker than a specimen. So is the chain "
    "from interference to coefficients, though it counts the steel's scatter twice, on the safe side. The scale "
    "coefficient and the safety characteristic recompute."
)

THINNEST_WALL = Finding(
    "The thinnest wall would seldom pass its pressure test",
    "unsafe",
    "In a cold test, and with the paper's own weakest-link strength, three of the four walls give their reliabilities. "
    "The thinnest does not: some tube of the 40 km would probably rupture. That is unsafe for the test only: it costs "
    "repairs, and does not reach service.",
)
RESERVE_OF_ONE = Finding(
    "A reserve of 1 is too little for a reliability of 0.90",
    "unsafe",
    "Eq. 21 asks for nearly as much reserve at 0.90 as at 0.99. The printed 1 may have lost its decimals. None of the "
    "four walls rests on it.",
)
SIGN = Finding(
    "A minus for a plus in the correction for few tests",
    "unsafe",
    "As printed, Eq. 15 gives too much credit to a steel that is known from few specimens. With a plus it is a good "
    "approximation. With many specimens it makes little difference.",
)
THERMAL_TERM = Finding(
    "A length for Young's modulus in the thermal stress",
    "none",
    "It seems a misprint: the term needs the modulus to be a stress.",
)
ROOT = Finding(
    "A lost index on a root",
    "none",
    "A tube's probability needs the N-th root. The paper's own safety characteristic uses it.",
)
DECIMAL_POINT = Finding(
    "A shifted decimal point in Table 1",
    "none",
    "The standard deviation of the strength is a tenth of what the rest of the paper uses.",
)
