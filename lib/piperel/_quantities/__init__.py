"""What an input can be, and what it is likely to be. The impossible is refused, and the implausible is questioned."""

from piperel._quantities.replaced import replaced_by
from piperel._quantities.review import fields_of, questioning, refusing, review, warn_of
from piperel._quantities.unchanged_defaults import left_behind, unchanged
from piperel._quantities.wording import Doubt, Leftover

__all__ = [
    "Doubt",
    "Leftover",
    "fields_of",
    "left_behind",
    "questioning",
    "refusing",
    "replaced_by",
    "review",
    "unchanged",
    "warn_of",
]
