"""The chapter `rare_events`."""
