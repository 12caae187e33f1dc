"""The chapter `hydrate_paths`."""
