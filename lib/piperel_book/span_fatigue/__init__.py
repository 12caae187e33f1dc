"""The chapter `span_fatigue`."""
