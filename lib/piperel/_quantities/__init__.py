"""What an input can be, and what it is likely to be. The impossible is refused, and the implausible is questioned."""

from piperel._quantities.case import (
    REQUIRED,
    BaseCase,
    Seeded,
    assumed,
    confirmed_param,
    example_of,
    own_rows,
    param,
    questioned,
    values_of,
)
from piperel._quantities.replaced import replaced_by
from piperel._quantities.review import questioning, refusing, review, warn_of
from piperel._quantities.unchanged_defaults import unchanged

__all__ = [
    "REQUIRED",
    "BaseCase",
    "Seeded",
    "assumed",
    "confirmed_param",
    "example_of",
    "own_rows",
    "param",
    "questioned",
    "questioning",
    "refusing",
    "replaced_by",
    "review",
    "unchanged",
    "values_of",
    "warn_of",
]
