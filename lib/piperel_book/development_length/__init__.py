"""The chapter `development_length`."""
