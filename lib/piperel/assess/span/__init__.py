"""The longest free span that keeps the yearly probability of vibration, yield or buckling below a target.

Each mode has a critical length, which is random. A span fails if it is longer than the least of them,
so the allowable span is a quantile of that least length. This is screening: it finds where vibration starts,
and leaves the fatigue that follows to `span_fatigue`. `screen_spans` answers; the rest are its steps.
"""

from piperel.assess.span.capacities import Capacity, capacity
from piperel.assess.span.case import SpanCase
from piperel.assess.span.lengths import MODES, Case
from piperel.assess.span.screening import SpanScreening, screen_spans

__all__ = ["MODES", "Capacity", "Case", "SpanCase", "SpanScreening", "capacity", "screen_spans"]
