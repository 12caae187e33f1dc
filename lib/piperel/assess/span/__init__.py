"""The longest free span that keeps the yearly probability of vibration or yield below a target.

Each of three modes has a critical length, which is random. A span fails if it is longer than the least of them,
so the allowable span is a quantile of that least length. This is screening: it finds where vibration starts,
not the fatigue that follows. `screen_spans` answers; the rest are its steps.
"""

from piperel.assess.span.case import SpanCase
from piperel.assess.span.lengths import MODES, Capacity, Case, capacity
from piperel.assess.span.screening import SpanScreening, screen_spans

__all__ = ["MODES", "Capacity", "Case", "SpanCase", "SpanScreening", "capacity", "screen_spans"]
