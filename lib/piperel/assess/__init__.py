"""Assessments: the models of `physics` joined with probability."""

from piperel.assess import (
    corrosion,
    development_length,
    hydrate_error,
    hydrate_line,
    hydrate_paths,
    hydrate_point,
    inspection,
    span,
    wall,
    winterization,
)

__all__ = [
    "corrosion",
    "development_length",
    "hydrate_error",
    "hydrate_line",
    "hydrate_paths",
    "hydrate_point",
    "inspection",
    "span",
    "wall",
    "winterization",
]
