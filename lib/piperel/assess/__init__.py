"""Assessments: the models of `physics` joined with probability."""

from piperel.assess import (
    corrosion,
    decisions,
    development_length,
    growth,
    hydrate_error,
    hydrate_line,
    hydrate_paths,
    hydrate_point,
    inspection,
    primers,
    span,
    span_fatigue,
    tails,
    wall,
    winterization,
)

__all__ = [
    "corrosion",
    "decisions",
    "development_length",
    "growth",
    "hydrate_error",
    "hydrate_line",
    "hydrate_paths",
    "hydrate_point",
    "inspection",
    "primers",
    "span",
    "span_fatigue",
    "tails",
    "wall",
    "winterization",
]
