"""The chapter's parameters that are no part of its case."""

from piperel._quantities import Seeded

Settings = Seeded
