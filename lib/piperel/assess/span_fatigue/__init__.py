"""How long a free span may stay: its fatigue from vortex shedding, and the probability that a weld has cracked.

It treats one span in its first mode, in a steady current, and leaves out waves. The form is that of DNV-RP-F105, which
was not opened: see `physics.seabed` and `physics.fatigue`. The scatter is assumed. `assess_fatigue` answers.
"""

from piperel.assess.span_fatigue.assessment import SpanFatigue, assess_fatigue
from piperel.assess.span_fatigue.case import FatigueCase
from piperel.assess.span_fatigue.probability import fatigue_probability

__all__ = ["FatigueCase", "SpanFatigue", "assess_fatigue", "fatigue_probability"]
