"""The chapter `wall_sizing`."""
