"""The chapter `form`."""
