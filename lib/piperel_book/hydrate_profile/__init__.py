"""The chapter `hydrate_profile`."""
