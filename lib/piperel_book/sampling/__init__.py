"""The chapter `sampling`."""
